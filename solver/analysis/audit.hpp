#pragma once

#include "solver/analysis/history.hpp"
#include "solver/assembly/structure.hpp"

namespace stanchion::inline solver_analysis {

/// Checks each converged state against what must hold for any model. Newton's method only balances
/// the equations that it is given: an element or a constraint that is itself out of balance leaves
/// no residual, but shows in the sum of the loads and reactions.
class Auditor {
 public:
  /// After each commit. `viscous` is true of an arc-length step that needed viscosity.
  void add(const Step& step, Structure& structure, bool viscous = false);

  /// Of the step that has just ended, which is judged at the state `at`. Records the audit in the
  /// result, marks a broken balance unconverged, and warns of a state beyond the formulation.
  void conclude(const Step& step, const State& at, const SofteningWork& softening,
                Result& result) const;

  friend void keep_in(Archive& archive, Auditor& auditor) {
    archive(auditor.audit_, auditor.sums_, auditor.moved_, auditor.applied_, auditor.left_over_);
  }

  /// Whether the trial state's loads and reactions would pass with room to spare.
  [[nodiscard]] bool finds_balance(const Structure& structure);

 private:
  void add_balance(const State& state, bool exact, double size, double least_force);
  void add_work(Structure& structure, bool viscous);

  Audit audit_;
  struct {
    double forces = 0;  ///< Their sizes, at the highest so far.
    double moments = 0;
    double round_off = 0;  ///< A force that is too small to judge.
    double work = 0;       ///< Of the applied forces, summed without its signs.
    double left_over = 0;
    double quadrature = 0;  ///< What the trapezoidal rule may miss of it, as the nodes turn.
    double viscous = 0;
    double stabilising = 0;
  } sums_;
  NodalForces forces_;
  // At the last increment, by Dof::index().
  std::vector<double> moved_;
  std::vector<double> applied_;
  std::vector<double> left_over_;
};

}  // namespace stanchion::inline solver_analysis
