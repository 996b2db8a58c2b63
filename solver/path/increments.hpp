#pragma once
// Steps of the load factor itself, for models with contact. Each node that touches or slips puts a
// corner in their path, so they have no limit points worth locating, and no smooth arc to follow.

#include "core/checkpoint.hpp"
#include "solver/path/equations.hpp"
#include "solver/path/path_settings.hpp"

namespace stanchion {

struct IncrementSettings {
  double final_load = 1;
  double first_step = 0.1;
  double longest_step = 1;
  double tolerance = 1e-5;      ///< On the residual, against the forces in the model.
  double negligible_force = 0;  ///< A residual that will do even while nothing carries load.
  /// Of any freedom in one iteration, so that a loose body cannot jump through what should stop it.
  double largest_move = HUGE_VAL;
  /// The path also ends where this measure of the trial state reaches one, within 1 %.
  std::function<double()> usage;
  /// For concrete that softens: its viscous stress dies away over this much of the load factor. Its
  /// softening is then also carried forward from step to step.
  double relaxation = 0;
  /// Of the trial step: its length over that which would be accurate enough.
  std::function<double()> error;
  int most_steps = 3000;
  /// With a checkpoint, `gathered` must name the equations' state and all that the caller collects.
  Checkpoint* checkpoint = nullptr;
  LoopState gathered;
};

/// Raises the load factor from its committed value. Steps lengthen while Newton's method finds
/// them easy. `on_step` gets each one after it is committed; false stops the path.
PathEnd follow_in_increments(Equations& equations, const IncrementSettings& settings,
                             const std::function<bool(const PathStep&)>& on_step);

}  // namespace stanchion
