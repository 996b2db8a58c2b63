#include "solver/path/newton.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <span>

#include "solver/path/line_search.hpp"

namespace stanchion::inline solver_path {
namespace {

constexpr int most_iterations = 30;
/// Newton's method has stalled if so many corrections have not lowered the residual.
constexpr int most_idle_iterations = 6;
/// A correction below this fraction of the model's size is round-off.
constexpr double negligible_correction = 1e-13;

// The factors of a system of so many equations are worth keeping, once the residual is this small
// and has just fallen by this ratio. Those from within this fraction of the step stand for its end.
constexpr Eigen::Index large_system = 1000;
constexpr double reuse_residual = 1e-4;
constexpr double reuse_contraction = 0.1;
constexpr double reuse_distance = 0.02;

/// Broyden's updates go on while each lowers the residual by this ratio.
constexpr double broyden_contraction = 0.6;
/// An update may lengthen a correction by at most this factor.
constexpr double broyden_growth = 5;

/// So many rough tangents follow each whole one.
constexpr int rough_tangents = 7;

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

/// Broyden's update of the last factorisation, from the whole corrections that have been taken
/// with it (Kelley 1995, section 7.3).
Vector broyden_update(Vector correction, std::span<const Vector> taken) {
  if (taken.empty()) return correction;
  for (std::size_t i = 1; i < taken.size(); ++i)
    correction += taken[i - 1].dot(correction) / taken[i - 1].squaredNorm() * taken[i];
  return correction / std::max(1 / broyden_growth,
                               1 - taken.back().dot(correction) / taken.back().squaredNorm());
}

/// Newton's method for one step.
class Corrector {
 public:
  Corrector(Equations& equations, const Increment& predictor, const Constraint& constraint,
            const Tolerances& tolerances, TangentUpdate update)
      : equations_(equations),
        predictor_(predictor),
        constraint_(constraint),
        tolerances_(tolerances),
        metric_(equations),
        broyden_(update != TangentUpdate::newton),
        inexact_(update == TangentUpdate::inexact),
        reuses_(equations.scales().size() > large_system) {
    assert(!broyden_ || constraint.control == Control::load);
  }

  std::optional<Corrected> run(Increment first_guess) {
    result_.step = std::move(first_guess);
    equations_.advance(result_.step.u, result_.step.lambda);
    if (!equations_.evaluate()) return std::nullopt;
    for (double previous = 0; !has_converged();) {
      const double residual = equations_.relative_residual();
      const bool is_first = result_.iterations == 0;
      if (has_stalled(residual)) return std::nullopt;
      const bool keeps_factors =
          broyden_ ? !taken_.empty()
                   : reuses_ && residual <= std::min(reuse_residual, reuse_contraction * previous);
      previous = residual;
      const std::optional<Vector> balancing =
          keeps_factors ? broyden_update(equations_.solve(equations_.residual()), taken_)
                        : solve_with_new_tangent(is_first);
      if (!balancing) return std::nullopt;
      // Round-off, in a very stiff part or without any load, can hold the residual up.
      if (metric_.largest({*balancing}) < negligible_correction * equations_.extent()) break;
      // The predictor stretches a thin shell, so its first correction is taken whole.
      if (!take({*balancing}, {.takes_whole = is_first && !broyden_,
                               .is_rough = inexact_,
                               .may_refuse = inexact_ && keeps_factors}))
        return std::nullopt;
      if (!(equations_.relative_residual() <= broyden_contraction * residual)) taken_.clear();
    }
    result_.factors_are_near = factors_serve_after(0) || (!broyden_ && !has_tangent_);
    return std::move(result_);
  }

 private:
  [[nodiscard]] bool has_converged() const {
    const double residual = equations_.relative_residual();
    return residual <= tolerances_.residual ||
           equations_.residual().norm() <= tolerances_.negligible_force ||
           (result_.iterations > 0 && residual <= tolerances_.corrected_residual &&
            tolerances_.is_balanced());
  }

  /// Whether the last factors could stand for those at the step's end, after moving so far.
  [[nodiscard]] bool factors_serve_after(double distance) const {
    return reuses_ && since_factors_ + distance < reuse_distance * metric_.norm(result_.step);
  }

  /// Counts one more iteration.
  bool has_stalled(double residual) {
    since_best_ = residual < best_ ? 0 : since_best_ + 1;
    best_ = std::min(best_, residual);
    // An unstrained model has no forces to measure its first residual against.
    return std::isnan(residual) || (std::isinf(residual) && result_.iterations > 0) ||
           (!broyden_ && since_best_ == most_idle_iterations) ||
           (taken_.empty() && ++result_.iterations > most_iterations);
  }

  std::optional<Vector> solve_with_new_tangent(bool is_first) {
    if (!has_tangent_) {
      const bool is_rough = inexact_ && result_.iterations % (rough_tangents + 1) != 1;
      if (!(is_rough ? equations_.update_tangent() : equations_.evaluate())) return std::nullopt;
    }
    std::optional<Vector> solution =
        inexact_ ? equations_.solve_with_old_factors(equations_.residual()) : std::nullopt;
    factors_are_old_ = solution.has_value();
    if (solution) return solution;
    if (!equations_.factorise()) return std::nullopt;
    // The factors at a predictor that stretches a thin shell would give a false direction.
    if (!is_first) since_factors_ = 0;
    return equations_.solve(equations_.residual());
  }

  /// Adds the change of load that keeps the constraint, and moves along the sum.
  bool take(Increment correction, LineSearch search) {
    if (constraint_.control != Control::load) {
      const Increment per_load{equations_.solve(equations_.load()), 1};
      const auto change =
          load_change(constraint_, metric_, predictor_, result_.step, correction, per_load);
      if (!change) return false;
      correction = {correction.u + *change * per_load.u, *change};
    }
    const double move = metric_.largest(correction);
    if (!broyden_ && !(move < equations_.extent())) return false;
    double factor =
        std::min(largest_move() / move, allowed_fraction(equations_, correction.u, tolerances_));
    // Against the residual, it would climb to an unstable state. The next stable one lies downhill.
    if (tolerances_.seeks_stability && equations_.negative_pivots() > 0 &&
        correction.u.dot(equations_.residual()) < 0)
      factor = -factor;
    if (factor != 1) correction = correction.times(factor);

    search.wants_tangent = has_tangent_ =
        !broyden_ && !factors_serve_after(metric_.norm(correction));
    const std::optional<double> length = search_line(equations_, correction, search);
    if (!length) return false;
    result_.step.u += *length * correction.u;
    result_.step.lambda += *length * correction.lambda;
    since_factors_ += *length * metric_.norm(correction);
    if (broyden_ && !factors_are_old_ && *length == 1 && factor == 1) {
      taken_.push_back(std::move(correction.u));
    } else {
      taken_.clear();
    }
    return true;
  }

  /// A body that has lost its contacts for one iteration would fly off. Where supports drive the
  /// model, nothing is likely to move further than they do.
  [[nodiscard]] double largest_move() const {
    const bool is_driven = inexact_ && equations_.driven_length() > 0;
    return std::min(tolerances_.largest_move, is_driven ? metric_.largest(predictor_) : HUGE_VAL);
  }

  Equations& equations_;
  const Increment& predictor_;
  const Constraint& constraint_;
  const Tolerances& tolerances_;
  const Metric metric_;
  bool broyden_;
  bool inexact_;
  bool reuses_;

  Corrected result_;
  std::vector<Vector> taken_;  ///< Broyden's corrections since the last factorisation.
  double best_ = HUGE_VAL;     ///< The least residual so far.
  int since_best_ = 0;
  bool has_tangent_ = true;          ///< The last evaluation found it.
  bool factors_are_old_ = false;     ///< The last tangent was not factorised.
  double since_factors_ = HUGE_VAL;  ///< The distance moved.
};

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

double allowed_fraction(Equations& equations, const Vector& du, const Tolerances& tolerances) {
  const double limit = tolerances.largest_strain;
  return limit == HUGE_VAL ? 1 : limit / std::max(limit, equations.largest_strain(du, limit));
}

std::optional<Corrected> correct(Equations& equations, const Increment& predictor,
                                 const Constraint& constraint, const Tolerances& tolerances,
                                 TangentUpdate update, const Increment* bend) {
  return Corrector(equations, predictor, constraint, tolerances, update)
      .run(bend != nullptr ? Increment{predictor.u + bend->u, predictor.lambda + bend->lambda}
                           : predictor);
}

}  // namespace stanchion::inline solver_path
