#pragma once

#include <span>
#include <vector>

#include "solver/assembly/discretisation.hpp"
#include "solver/assembly/loading.hpp"

namespace stanchion::inline solver_assembly {

/// Numbers the equations, and eliminates the constraints by the master-slave transformation.
///
/// Every freedom is a sum of independent ones. Those that are free come first, and are the
/// equations; those that are held follow, and carry the reactions.
class DofMap {
 public:
  struct Term {
    int independent = 0;
    double factor = 0;
  };

  /// Throws InputError for constraints that clash. The discretisation must outlive this object.
  DofMap(const Discretisation& discretisation, std::span<const Loading::Nodal> held);

  /// Whether an element or a constraint has it. The others are left out of the equations.
  [[nodiscard]] bool is_used(Dof dof) const { return used_[dof.index()]; }

  [[nodiscard]] int equations() const { return equations_; }
  [[nodiscard]] const std::vector<Dof>& independents() const { return independents_; }

  /// How a small change of a freedom follows from the independent ones. Empty if it is not in use.
  [[nodiscard]] std::span<const Term> terms(Dof dof) const { return terms_[dof.index()]; }

  /// Changes the independent freedoms, and moves the others with them. Unless `exact`, rigid
  /// bodies keep their first orientation.
  void move(std::span<const double> change, bool exact, std::vector<NodeState>& nodes);

  /// Brings terms() up to date with the rigid bodies' orientation.
  void turn_rigid_bodies(const std::vector<NodeState>& nodes);

  /// Adds the forces with which the model's given constraints act on their freedoms. `excess` is
  /// the internal less the applied force. Both are by Dof::index().
  void add_constraint_forces(std::vector<double> excess, std::vector<double>& forces) const;

  /// From a link's leader to its follower, as they now stand.
  [[nodiscard]] const Xyz& arm(std::size_t link) const { return arms_[link]; }

  /// The forces on the independent freedoms, from those by Dof::index().
  void reduce(std::span<const double> nodal, std::span<double> reduced) const;

 private:
  void number_independents(std::span<const Loading::Nodal> held,
                           const std::vector<bool>& dependent);
  void expand_constraints();
  void expand_link(std::size_t link);

  const ConnectedModel* model_;
  std::vector<bool> used_;
  int equations_ = 0;
  std::vector<int> dependents_;  ///< By Dof::index().
  std::vector<Dof> independents_;
  std::vector<std::vector<Term>> terms_;  ///< By Dof::index().
  std::vector<Xyz> arms_;
  std::vector<const LinearConstraint*> expanded_;  ///< Each after those that it depends on.
};

}  // namespace stanchion::inline solver_assembly
