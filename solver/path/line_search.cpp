// "Work" here is that of the residual on the correction, over its value at the start.

#include "solver/path/line_search.hpp"

#include <algorithm>
#include <cmath>

namespace stanchion::inline solver_path {
namespace {

constexpr double work_tolerance = 0.5;
constexpr int most_trials = 6;
/// Each trial keeps this fraction of the bracket from its ends.
constexpr double bracket_margin = 0.2;
/// Friction's tangent is unsymmetric, so an overshoot can also show as more work than this.
constexpr double overshooting_work = 4;

/// While the tangent holds, the work is 1 - x. Surfaces that close and points that unload take
/// about c x^2 more off it. This is the root of that parabola through one trial.
double quadratic_root(Point trial) {
  const double c = (1 - trial.x - trial.y) / (trial.x * trial.x);
  return std::max(0.02 * trial.x, 2 / (1 + std::sqrt(1 + 4 * c)));
}

double regula_falsi(Point low, Point high) {
  return std::lerp(low.x, high.x,
                   std::clamp(low.y / (low.y - high.y), bracket_margin, 1 - bracket_margin));
}

}  // namespace

std::optional<double> search_line(Equations& equations, const Increment& correction,
                                  const LineSearch& search) {
  const double at_start = correction.u.dot(equations.residual());
  Point low{0, 1};  // A step length, and the work there.
  Point high{1, -1};
  double length = 0;
  const auto move_to = [&](double next) {
    equations.advance((next - length) * correction.u, (next - length) * correction.lambda);
    length = next;
    return search.wants_tangent ? equations.evaluate() : equations.evaluate_residual();
  };
  bool evaluated = move_to(1);
  for (int trial = 0;; ++trial) {
    // Where no state exists, the work is put so low that the next trial is the shortest allowed.
    double work =
        evaluated ? correction.u.dot(equations.residual()) / at_start : 1 - 1 / bracket_margin;
    if (search.is_rough && work > overshooting_work) work = -work;
    const bool is_near =
        search.takes_whole || !(std::abs(work) >= work_tolerance) || (trial == 0 && work > 0);
    if (evaluated && (is_near || trial >= most_trials)) return length;
    if (search.may_refuse) return move_to(0) ? std::optional(0.0) : std::nullopt;
    if (trial == most_trials + 2) return std::nullopt;
    (work > 0 ? low : high) = {length, work};
    evaluated = move_to(search.is_rough && evaluated && low.x == 0 ? quadratic_root(high)
                                                                   : regula_falsi(low, high));
  }
}

}  // namespace stanchion::inline solver_path
