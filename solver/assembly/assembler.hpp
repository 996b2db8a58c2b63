#pragma once

#include <optional>
#include <span>
#include <vector>

#include "solver/assembly/contacts.hpp"
#include "solver/assembly/dof_map.hpp"
#include "solver/assembly/placement.hpp"
#include "solver/linear/sparse_matrix.hpp"
#include "solver/linear/task_board.hpp"

namespace stanchion::inline solver_assembly {

/// Evaluates every element and sums the results. Elements run in parallel, and each sum is taken
/// in a fixed order, so the thread count cannot change the answer.
class Assembler {
 public:
  /// Finds the pattern. The elements, and the map, must outlive this object.
  Assembler(std::vector<PlacedElement> elements, std::size_t nodes, const DofMap& dofs,
            bool symmetric, bool has_contact);

  /// Those that it was made with.
  [[nodiscard]] std::span<PlacedElement> elements() { return {elements_.data(), lasting_}; }
  [[nodiscard]] std::span<const PlacedElement> elements() const {
    return {elements_.data(), lasting_};
  }

  /// These follow the other elements, in place of the last such list. Returns whether the
  /// tangent's pattern had to change.
  bool set_contact_points(std::span<const PlacedElement> points);

  /// `call` holds the whole buffers, and no outputs. `driven` is the rate at which each freedom is
  /// moved by the load factor, or is empty. Returns an element that failed, if one did.
  std::optional<int> assemble(const ElementCall& call, std::span<const double> driven);

  /// Marks the elements whose tangents change so slowly that reassemble() may keep them.
  void set_steady(std::vector<bool> steady) { steady_ = std::move(steady); }
  [[nodiscard]] bool has_steady_part() const { return !steady_values_.empty(); }
  /// Brings the tangent alone up to date, but for the part that assemble() last found steady.
  std::optional<int> reassemble(const ElementCall& call);

  /// Adds a 3 x 3 matrix, by columns, on a node's rotations.
  void add_on_rotations(int node, const double* block);

  SparseMatrix tangent;
  // By Dof::index():
  std::vector<double> force;
  std::vector<double> force_rate;
  std::vector<double> load_force;     ///< The part of `force` from elements of Role::load,
  std::vector<double> support_force;  ///< and of Role::support.
  std::vector<double> force_size;     ///< The elements' forces summed without their signs.

 private:
  /// Consecutive elements that one thread evaluates, and then adds to the sums.
  struct Chunk {
    std::size_t first = 0;
    std::size_t end = 0;
    int colour = 0;
    std::vector<int> after;  ///< Earlier chunks that add to the same places.
  };

  /// One sweep over the steady elements, or over the others.
  struct Pass {
    const ElementCall& call;
    std::span<const double> driven;
    bool with_forces = true;
    bool steady = false;
  };

  [[nodiscard]] std::vector<Chunk> chunks_from(std::size_t first_element) const;
  /// Returns the first element that failed, or the count of all.
  std::size_t take_chunks(std::span<const Chunk> chunks, const Pass& pass);
  /// One thread's part of that.
  std::size_t take_chunks(std::span<const Chunk> chunks, const Pass& pass, TaskBoard& board);
  std::optional<int> add_unsteady(const Pass& pass, std::size_t failed);
  void make_room_for(std::span<const Placement> points);
  void add(std::size_t element, const double* outputs, const Pass& pass);

  const DofMap* dofs_;
  std::vector<PlacedElement> elements_;
  std::size_t lasting_;                ///< So many come before the contact points.
  std::vector<Placement> placements_;  ///< Of each element.
  std::vector<Chunk> chunks_;
  std::vector<Chunk> contact_chunks_;
  std::vector<bool> steady_;
  std::vector<double> steady_values_;  ///< Their part of the tangent's.
  SparseMatrix without_contact_;       ///< The pattern alone, if the model has contact.
};

}  // namespace stanchion::inline solver_assembly
