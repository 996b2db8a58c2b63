#include "solver/path/corrector.hpp"

#include <algorithm>
#include <cmath>

namespace stanchion {
namespace {

constexpr double tolerance = 1e-7;
constexpr int most_corrections = 25;

/// The change of lambda in the correction (balancing + change * per_load).
std::optional<double> load_change(const Constraint& constraint, const Metric& metric,
                                  const Increment& predictor, const Increment& so_far,
                                  const Increment& balancing, const Increment& per_load) {
  switch (constraint.control) {
    case Control::load:
      return 0;
    case Control::displacement:
      return -balancing.u[constraint.equation] / per_load.u[constraint.equation];
    case Control::riks:  // Stay on the plane normal to the predictor.
      return -metric.dot(predictor, balancing) / metric.dot(predictor, per_load);
    case Control::minimum_residual:  // Make the correction as short as it can be.
      return -metric.dot(per_load, balancing) / metric.dot(per_load, per_load);
    case Control::crisfield:
      break;
  }
  // Keep the step's length; of the two roots, take the one that turns it least.
  const Increment base{so_far.u + balancing.u, so_far.lambda};
  const double a = metric.dot(per_load, per_load);
  const double b = metric.dot(per_load, base);
  const double discriminant =
      b * b - a * (metric.dot(base, base) - metric.dot(predictor, predictor));
  if (discriminant < 0) return std::nullopt;
  return (-b + std::copysign(std::sqrt(discriminant), metric.dot(per_load, so_far))) / a;
}

/// Takes a correction, and goes back along it while the residual's work on it shows that it went
/// well past the balance. Returns the share that was kept, or nothing if no share can be evaluated.
std::optional<double> search_line(Equations& equations, const Increment& correction, bool wary) {
  const double before = correction.u.dot(equations.residual());
  double share = 1;
  equations.advance(correction.u, correction.lambda);
  for (int trial = 0;; ++trial) {
    const bool evaluated = equations.evaluate();
    const double ratio = evaluated ? correction.u.dot(equations.residual()) / before : -1;
    if (evaluated && (!wary || !(ratio < -0.7) || trial == 3)) return share;
    if (trial == 3) return std::nullopt;
    const double shorter = share * std::max(0.2, 1 / (1 - ratio));
    equations.advance((shorter - share) * correction.u, (shorter - share) * correction.lambda);
    share = shorter;
  }
}

}  // namespace

Metric::Metric(const Equations& equations)
    : scales_(equations.scales()), driven_(equations.driven_length()) {}

double Metric::dot(const Increment& a, const Increment& b) const {
  return a.u.cwiseProduct(scales_).dot(b.u.cwiseProduct(scales_)) +
         driven_ * driven_ * a.lambda * b.lambda;
}

double Metric::largest(const Increment& a) const {
  return std::max(a.u.cwiseProduct(scales_).lpNorm<Eigen::Infinity>(),
                  driven_ * std::abs(a.lambda));
}

std::optional<Corrected> correct(Equations& equations, const Increment& predictor,
                                 const Constraint& constraint) {
  const Metric metric(equations);
  Corrected result{predictor};
  equations.advance(predictor.u, predictor.lambda);
  if (!equations.evaluate()) return std::nullopt;
  double best = HUGE_VAL;
  int since_best = 0;
  // Factors of a large system are kept once the iteration is close and closing fast.
  const bool thrifty = equations.scales().size() > 1000;
  double previous = 0;
  double since_factors = HUGE_VAL;
  for (; equations.relative_residual() > tolerance; ++result.iterations) {
    const double residual = equations.relative_residual();
    since_best = residual < best ? 0 : since_best + 1;
    best = std::min(best, residual);
    if (result.iterations == most_corrections || since_best == 6) return std::nullopt;
    if (!thrifty || residual > 1e-4 || residual > 0.1 * previous) {
      if (!equations.factorise()) return std::nullopt;
      // The predictor stretches a thin shell, so its factors would give a false heading.
      if (result.iterations > 0) since_factors = 0;
    }
    previous = residual;

    const Increment balancing{equations.solve(equations.residual())};
    Increment correction = balancing;
    if (constraint.control != Control::load) {
      const Increment per_load{equations.solve(equations.load()), 1};
      const auto change =
          load_change(constraint, metric, predictor, result.step, balancing, per_load);
      if (!change) return std::nullopt;
      correction = {balancing.u + *change * per_load.u, *change};
    }
    // Round-off, in a very stiff part or without any load, can hold the residual up when nothing is
    // left to correct.
    if (metric.largest(balancing) < 1e-14 * equations.extent()) break;
    if (!(metric.largest(correction) < equations.extent())) return std::nullopt;

    const auto share = search_line(equations, correction, result.iterations > 0);
    if (!share) return std::nullopt;
    result.step.u += *share * correction.u;
    result.step.lambda += *share * correction.lambda;
    since_factors += *share * metric.norm(correction);
  }
  result.factors_are_near = thrifty && since_factors < 0.003 * metric.norm(result.step);
  return std::isfinite(equations.relative_residual()) ? std::optional(result) : std::nullopt;
}

}  // namespace stanchion
