#pragma once

#include <functional>
#include <optional>
#include <string>

namespace stanchion {

/// What a step holds constant while it iterates.
enum class Control {
  load,
  displacement,
  riks,              ///< Arc length, on the plane normal to the predictor.
  crisfield,         ///< Arc length, on a cylinder about the last point.
  minimum_residual,  ///< Arc length, with Chan's minimum residual displacement.
};

struct PathSettings {
  Control control = Control::riks;
  int equation = 0;  ///< Under displacement control, and for `final_movement`.

  /// The path ends exactly at the first of these that it reaches.
  std::optional<double> final_load;
  std::optional<double> final_movement;
  /// It also ends where this measure of the trial state reaches one, within 0.1 %.
  std::function<double()> usage;

  /// Leave the path for the buckled branch when it loses stability at a bifurcation.
  bool switch_branch = true;

  // The largest movement of any freedom in a step, over the model's size.
  double first_step = 1e-4;
  double longest_step = 5e-3;
  double step_scale = 1;         ///< On these, and on the accuracy that sets the steps between.
  int fixed_steps = 0;           ///< So many equal steps to the end, and more at events and turns.
  double peak_tolerance = 1e-5;  ///< On the load factor at a limit point.
  int most_steps = 3000;
};

/// A converged point.
struct PathStep {
  enum class Event { none, maximum, minimum, bifurcation };

  double load_factor = 0;
  int negative_pivots = 0;
  int iterations = 0;
  Event event = Event::none;  ///< What was passed since the point before.
  bool viscous = false;       ///< It needed viscosity, so its load is slightly too high.
};

struct PathEnd {
  enum class Reason {
    arrived,  ///< At the final load or movement.
    limit,    ///< The usage reached one.
    stopped,  ///< By the caller.
    failed,
  };

  Reason reason = Reason::failed;
  std::string trouble;                ///< Where and why it failed.
  std::optional<double> bifurcation;  ///< The load factor at which a stable path first branched.
  bool switched = false;              ///< Whether the branch was taken.
};

}  // namespace stanchion
