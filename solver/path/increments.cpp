#include "solver/path/increments.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "solver/path/corrector.hpp"

namespace stanchion {
namespace {

constexpr int most_iterations = 30;
constexpr double limit_tolerance = 0.01;
constexpr double shortest_share = 0.1;  // Of the first step, for the sake of accuracy.

/// Moves along a correction to about where the residual does no more work on it. Returns the share
/// that was taken, or nothing if no share can be evaluated.
std::optional<double> search_along(Equations& equations, const Vector& correction) {
  const double at_start = correction.dot(equations.residual());
  double low = 0;
  double at_low = 1;
  double high = 1;
  double at_high = -1;
  double share = 1;
  equations.advance(correction, 0);
  for (int trial = 0;; ++trial) {
    const bool evaluated = equations.evaluate_residual();
    const double work = evaluated ? correction.dot(equations.residual()) / at_start : -4;
    const bool is_near = std::abs(work) < 0.5 || (trial == 0 && work > 0);
    if (evaluated && (is_near || trial >= 6)) return share;
    if (trial == 8) return std::nullopt;
    (work > 0 ? low : high) = share;
    (work > 0 ? at_low : at_high) = work;
    const double next = std::lerp(low, high, std::clamp(at_low / (at_low - at_high), 0.2, 0.8));
    equations.advance((next - share) * correction, 0);
    share = next;
  }
}

/// Broyden's update of the last factorisation, from the whole corrections that have been taken
/// with it (Kelley 1995, section 7.3).
Vector updated_correction(Vector correction, std::span<const Vector> taken) {
  if (taken.empty()) return correction;
  for (std::size_t i = 1; i < taken.size(); ++i)
    correction += taken[i - 1].dot(correction) / taken[i - 1].squaredNorm() * taken[i];
  return correction / std::max(0.2, 1 - taken.back().dot(correction) / taken.back().squaredNorm());
}

/// Newton's method at a fixed load factor, from the committed state moved by the predictor. Factors
/// are kept while they go on lowering the residual. The iterations counted are the factorisations.
std::optional<Corrected> balance(Equations& equations, const Increment& predictor,
                                 const IncrementSettings& settings) {
  Corrected result{predictor};
  equations.advance(predictor.u, predictor.lambda);
  if (!equations.evaluate_residual()) return std::nullopt;
  std::vector<Vector> taken;
  while (!(equations.relative_residual() <= settings.tolerance ||
           equations.residual().norm() <= settings.negligible_force)) {
    if (taken.empty() &&
        (++result.iterations > most_iterations || !equations.evaluate() || !equations.factorise()))
      return std::nullopt;
    const double before = equations.relative_residual();
    taken.push_back(updated_correction(equations.solve(equations.residual()), taken));
    const double move = taken.back().lpNorm<Eigen::Infinity>();
    // Round-off can hold the residual up when nothing is left to correct.
    if (move < 1e-13 * equations.extent()) break;
    taken.back() *= std::min(1.0, settings.largest_move / move);
    const std::optional<double> share = search_along(equations, taken.back());
    if (!share) return std::nullopt;
    result.step.u += *share * taken.back();
    if (*share != 1 || move > settings.largest_move || equations.relative_residual() > 0.6 * before)
      taken.clear();
  }
  return result;
}

}  // namespace

PathEnd follow_in_increments(Equations& equations, const IncrementSettings& settings,
                             const std::function<bool(const PathStep&)>& on_step) {
  // After the first step the last one shows the way, better than a tangent at a corner would.
  Increment heading{.lambda = 1};
  double length = settings.first_step;
  double usage = 0;
  int count = 0;
  const ResumableLoop loop(settings.checkpoint, [&](Archive& archive) {
    settings.gathered(archive);
    archive(heading.u, heading.lambda, length, usage, count);
  });
  if (!loop.resumed()) {
    if (!equations.evaluate() || !equations.factorise())
      return {.trouble = "the tangent is singular"};
    heading.u = equations.solve(equations.load());
    const bool is_loose = length * heading.u.lpNorm<Eigen::Infinity>() > settings.largest_move;
    if (is_loose && equations.driven_length() == 0) heading.u.setZero();
  }
  while (count < settings.most_steps) {
    const double left = settings.final_load - equations.load_factor();
    const bool is_last = left < 1.001 * length;
    if (is_last) length = left;
    if (settings.relaxation > 0) {
      equations.set_viscosity(settings.relaxation / (settings.relaxation + length));
      equations.set_extrapolation(length);
    }
    const auto step = balance(equations, heading.times(length), settings);
    const double reached = step && settings.usage ? settings.usage() : 0;
    if (!step || reached > 1 + limit_tolerance) {
      const std::string trouble = equations.trouble();
      equations.revert();
      length *= step ? (1 - usage) / (reached - usage) : 0.3;
      if (length > 1e-4 * settings.first_step) continue;
      equations.evaluate();
      return {.trouble = "no step converges, however short; " + trouble};
    }
    // Where a crack runs, no step is short enough. Viscosity carries the shortest ones across.
    const double shortest = shortest_share * settings.first_step;
    const double error = settings.error ? settings.error() : 0;
    if (error > 2.5 && length > 1.01 * shortest) {
      equations.revert();
      length = std::max(shortest, length / std::min(error, 4.0));
      continue;
    }
    equations.commit();
    ++count;
    usage = reached;
    heading = step->step.times(1 / length);
    if (!on_step(
            {equations.load_factor(), equations.negative_pivots().value_or(0), step->iterations}))
      return {PathEnd::Reason::stopped};
    if (usage > 1 - limit_tolerance) return {PathEnd::Reason::limit};
    if (is_last) return {PathEnd::Reason::arrived};
    const double easy = length * (step->iterations <= 6 ? 1.5 : (step->iterations <= 12 ? 1 : 0.7));
    length = std::min(
        {settings.longest_step, easy, error > 0 ? std::max(shortest, length / error) : HUGE_VAL});
    loop.after_step();
  }
  return {.trouble = fmt::format("the end was not reached in {} steps", settings.most_steps)};
}

}  // namespace stanchion
