#pragma once

#include <span>
#include <vector>

#include "solver/assembly/dof_map.hpp"
#include "solver/linear/sparse_matrix.hpp"

namespace stanchion::inline solver_assembly {

/// Where each entry of a matrix on some freedoms goes in the tangent, through any constraints. It
/// is searched for once, not at each assembly.
class Placement {
 public:
  Placement(std::span<const Dof> dofs, const DofMap& map);

  /// Those that the freedoms depend on, in order.
  [[nodiscard]] std::vector<int> equations() const;

  /// Unless it has them. False if the tangent has no room for some entry.
  bool find_places(const SparseMatrix& tangent);
  /// Takes the places that another has found, if it has the same equations.
  void take_places(Placement& other);
  /// Follows a change of the pattern, given the new place for each old one.
  void move_places(std::span<const int> moved);

  /// Asks for the memory that add() will read, so that it arrives while the element is evaluated.
  void prefetch() const;

  /// Adds T^T matrix T, where T gives the freedoms from the equations. `matrix` is by columns.
  void add(std::span<const Dof> dofs, const DofMap& map, const double* matrix,
           SparseMatrix& tangent) const;

 private:
  /// An entry of T. Its value is looked up when needed, since it turns with a rigid body.
  struct Link {
    int equation = 0;
    int freedom = 0;
    int term = 0;
    int count = 1;  ///< Of the rows in the piece that starts here.
  };

  /// Calls visit(column, row, count) for the links of each stored piece of a column: three rows
  /// that lie together in both matrices, or else one.
  template <class Visit>
  void for_each_piece(bool symmetric, Visit visit) const;

  std::vector<Link> links_;  ///< In the order of the equations.
  std::vector<int> places_;  ///< Of each piece.
  bool is_constrained_ = false;
};

}  // namespace stanchion::inline solver_assembly
