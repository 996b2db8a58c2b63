#pragma once

#include <Eigen/Core>
#include <optional>
#include <string>

namespace stanchion::inline solver_path {

using Vector = Eigen::VectorXd;

/// A start for an iteration that has some of every shape in it, and is the same on every run.
inline Vector pseudorandom_vector(Eigen::Index size, std::size_t seed) {
  return Vector::NullaryExpr(size, [seed](Eigen::Index i) {
    const double x = static_cast<double>(i + 1) + 0.37 * static_cast<double>(seed);
    return std::sin(1e3 * x + 0.7 * x * x);
  });
}

/// All that the path follower knows of a model: r(u, lambda) = 0, with a committed state to which
/// it can return.
class Equations {
 public:
  virtual ~Equations() = default;

  /// The length that a unit of each unknown stands for, so that rotations and translations can be
  /// measured together in any system of units.
  [[nodiscard]] virtual const Vector& scales() const = 0;
  /// The size of the whole model, on that scale.
  [[nodiscard]] virtual double extent() const = 0;
  /// How far a unit of lambda moves the freedoms that it drives, as the root of the sum of squares.
  [[nodiscard]] virtual double driven_length() const = 0;

  /// The largest strain that a change of the unknowns causes, to first order. Zero will do for any
  /// below `negligible`.
  [[nodiscard]] virtual double largest_strain(const Vector& /*du*/, double /*negligible*/) {
    return 0;
  }

  [[nodiscard]] virtual double load_factor() const = 0;

  /// Moves the trial state.
  virtual void advance(const Vector& du, double dlambda) = 0;

  /// From now on, resists each step with this fraction of the elastic stiffness.
  virtual void set_viscosity(double viscosity) = 0;
  /// From now on, softening is extrapolated over a step of this length. Zero ends that.
  virtual void set_extrapolation(double /*step*/) {}

  /// Finds what follows at the trial state. False if that is impossible.
  virtual bool evaluate() = 0;
  /// The same, but only the residual is then up to date.
  virtual bool evaluate_residual() { return evaluate(); }

  /// Adds a rough tangent to the last evaluate_residual(). What changes slowly may stay as
  /// evaluate() found it, and load() is out of date.
  virtual bool update_tangent() { return evaluate(); }

  /// Applied less internal forces.
  [[nodiscard]] virtual const Vector& residual() const = 0;
  /// The residual's rate with lambda.
  [[nodiscard]] virtual const Vector& load() const = 0;
  /// The residual against the forces in the model.
  [[nodiscard]] virtual double relative_residual() const = 0;

  /// Factorises the last tangent and counts its negative pivots; nothing if it is singular.
  virtual std::optional<int> factorise() = 0;
  /// A rough solution with the last tangent, which has not been factorised. Nothing if factorising
  /// it would be better.
  [[nodiscard]] virtual std::optional<Vector> solve_with_old_factors(const Vector& /*right_side*/) {
    return std::nullopt;
  }
  /// What factorise() last returned.
  [[nodiscard]] virtual std::optional<int> negative_pivots() const = 0;
  [[nodiscard]] virtual Vector solve(Vector right_side) = 0;

  virtual void commit() = 0;
  virtual void revert() = 0;

  /// Where the last evaluation failed, or was furthest from equilibrium.
  [[nodiscard]] virtual std::string trouble() const = 0;
};

}  // namespace stanchion::inline solver_path
