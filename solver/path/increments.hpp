#pragma once
// Increments of the load factor itself, for contact and cracking. Each node that touches or slips
// puts a corner in their path, so they have no smooth arc to follow.

#include "solver/path/newton.hpp"
#include "solver/path/path_point.hpp"

namespace stanchion::inline solver_path {

/// In terms of the load factor.
struct IncrementSettings {
  double first = 0.1;
  double longest = 1;
  /// For concrete that softens: the relaxation time of its viscosity (Duvaut and Lions). Its
  /// softening is then also extrapolated from step to step.
  double relaxation = 0;
  /// Points that flow at the start may unload, which their tangents do not foresee.
  bool may_unload = false;
  bool is_rough = false;  ///< Nodes touch or slip, or concrete cracks.
  /// Marks an increment that goes far beyond the slopes at both its ends. Only for a smooth path.
  bool finds_jumps = false;
  /// Of the trial increment: its length over that which would be accurate enough.
  std::function<double()> error = [] { return 0.0; };
};

/// Raises the load factor from its committed value to one, with a secant predictor. Increments
/// lengthen while Newton's method finds them easy.
PathEnd follow_in_increments(Equations& equations, const IncrementSettings& settings,
                             const Tolerances& tolerances, const PathObserver& observer);

}  // namespace stanchion::inline solver_path
