#include "solver/path/increments.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace stanchion::inline solver_path {
namespace {

constexpr int most_increments = 3000;
constexpr double limit_tolerance = 0.01;  // On the utilisation.

// Fractions of the first increment: the shortest for the sake of accuracy, and of convergence.
constexpr double shortest_accurate = 0.1;
constexpr double shortest_converging = 1e-4;

// An increment with a larger error is tried again, but shortened by at most that factor.
constexpr double rejected_error = 2.5;
constexpr double most_shortening = 4;
constexpr double cut_back_factor = 0.3;  // After Newton's method has failed.

/// An increment is a jump if it moves so many times further than either slope would take it.
constexpr double jump_ratio = 2.5;

bool jumped(Equations& equations, const Increment& predictor, const Increment& step) {
  const Metric metric(equations);
  const double reach = metric.norm(step) / jump_ratio;
  return metric.norm(predictor) < reach && reach > 1e-6 * equations.extent() &&
         equations.evaluate() && equations.factorise() &&
         metric.norm({step.lambda * equations.solve(equations.load()), step.lambda}) < reach;
}

/// Moves a very little the way that the load pushes, so that the next tangent knows which points
/// unload.
void probe_ahead(Equations& equations) {
  constexpr double probe_length = 1e-8;  // Of the model's size.
  const Vector& load = equations.load();
  Increment ahead{equations.factorise()
                      ? equations.solve(load)
                      : Vector(load.cwiseQuotient(equations.scales().cwiseAbs2())),
                  1};
  if (equations.driven_length() == 0 && ahead.u.dot(load) < 0) ahead.u = -ahead.u;
  const double factor = probe_length * equations.extent() / Metric(equations).largest(ahead);
  if (std::isfinite(factor))
    equations.advance(factor * ahead.u, equations.driven_length() > 0 ? factor : 0);
}

/// The factor on the next increment, after so many factorisations.
double growth_after(int iterations) { return iterations <= 6 ? 1.5 : (iterations <= 12 ? 1 : 0.7); }

}  // namespace

PathEnd follow_in_increments(Equations& equations, const IncrementSettings& settings,
                             const Tolerances& tolerances, const PathObserver& observer) {
  // After the first increment the last one shows the way, better than a tangent at a corner would.
  Increment rate{.lambda = 1};
  double length = settings.first;
  double utilisation = 0;
  int count = 0;
  bool starts_balanced = true;  // Initial stresses need not be, and move the first increment.
  const ResumableLoop loop(observer.checkpoint, [&](Archive& archive) {
    observer.state(archive);
    archive(rate.u, length, utilisation, count);
  });
  if (!loop.resumed()) {
    bool evaluated = equations.evaluate();
    starts_balanced = equations.relative_residual() < 1e-3;
    if (evaluated && settings.may_unload) {
      probe_ahead(equations);
      evaluated = equations.evaluate();
    }
    if (!evaluated || !equations.factorise()) return {.trouble = "the tangent is singular"};
    rate.u = equations.solve(equations.load());
    equations.revert();
    const bool is_loose = length * rate.u.lpNorm<Eigen::Infinity>() > tolerances.largest_move;
    if (is_loose && equations.driven_length() == 0) rate.u.setZero();
  }
  const double shortest = shortest_accurate * settings.first;
  bool has_failed = false;
  while (count < most_increments) {
    const double left = 1 - equations.load_factor();
    const bool is_last = left < 1.001 * length;
    if (is_last) length = left;
    if (settings.relaxation > 0) {
      equations.set_viscosity(settings.relaxation / (settings.relaxation + length));
      equations.set_extrapolation(length);
    }
    Increment predictor = rate.times(length);
    if (equations.driven_length() == 0)
      predictor.u *= allowed_fraction(equations, predictor.u, tolerances);
    // After a failure, no short cuts are taken.
    const auto step =
        correct(equations, predictor, {Control::load}, is_last ? tolerances.at_end() : tolerances,
                settings.is_rough && !has_failed ? TangentUpdate::inexact : TangentUpdate::broyden);
    has_failed = !step;
    const double reached = step ? observer.utilisation() : 0;
    if (!step || reached > 1 + limit_tolerance) {
      const std::string trouble = equations.trouble();
      equations.revert();
      length *= step ? (1 - utilisation) / (reached - utilisation) : cut_back_factor;
      if (length > shortest_converging * settings.first) continue;
      return {.trouble = "no step converges, however short; " + trouble};
    }
    // Where a crack runs, no increment is short enough. Viscosity carries the shortest ones across.
    const double error = settings.error();
    if (error > rejected_error && length > 1.01 * shortest) {
      equations.revert();
      length = std::max(shortest, length / std::min(error, most_shortening));
      continue;
    }
    // The last factors are those of an iterate, which can be unstable where the solution is not.
    // On a rough path, they may also be several increments old.
    if ((equations.negative_pivots() > 0 || (is_last && settings.is_rough)) && equations.evaluate())
      equations.factorise();
    const bool jumps = settings.finds_jumps && (count > 0 || starts_balanced) &&
                       jumped(equations, rate.times(length), step->step);
    equations.commit();
    ++count;
    utilisation = reached;
    rate.u = step->step.u * (1 / length);
    if (!observer.on_point({equations.negative_pivots().value_or(0), step->iterations,
                            jumps ? PathPoint::Event::jump : PathPoint::Event::none}))
      return {PathEnd::Reason::stopped};
    if (utilisation > 1 - limit_tolerance) return {PathEnd::Reason::limit};
    if (is_last) return {PathEnd::Reason::arrived};
    length = std::min({settings.longest, length * growth_after(step->iterations),
                       error > 0 ? std::max(shortest, length / error) : HUGE_VAL});
    loop.after_step();
  }
  return {.trouble = fmt::format("the end was not reached in {} steps", most_increments)};
}

}  // namespace stanchion::inline solver_path
