#pragma once
// One step along a path: Newton's method with a line search, under a constraint on the step that is
// met by two solutions with the tangent (Batoz and Dhatt 1979).

#include <functional>

#include "model/step.hpp"
#include "solver/path/equations.hpp"

namespace stanchion::inline solver_path {

/// A move in the space of the unknowns and the load factor.
struct Increment {
  Vector u;
  double lambda = 0;

  [[nodiscard]] Increment times(double factor) const { return {factor * u, factor * lambda}; }
};

/// The measure of arc length. It counts movement only, including that which lambda drives.
class Metric {
 public:
  explicit Metric(const Equations& equations);

  [[nodiscard]] double dot(const Increment& a, const Increment& b) const;
  [[nodiscard]] double norm(const Increment& a) const { return std::sqrt(dot(a, a)); }
  /// The largest movement of any one freedom.
  [[nodiscard]] double largest(const Increment& a) const;

 private:
  Vector scales_;
  double driven_;
};

struct Constraint {
  Control control = Control::riks;
  int equation = 0;  ///< Under displacement control.
};

/// How closely the equations are solved. solver/analysis/tolerances.hpp has the rule for them.
struct Tolerances {
  double residual = 0;  ///< Against the forces in the model.
  /// One that will do once the predictor has been corrected, if the model as a whole `is_balanced`.
  double corrected_residual = 0;
  std::function<bool()> is_balanced = [] { return true; };
  double negligible_force = 0;  ///< A residual that will do even while nothing carries load.
  /// Of any freedom in one iteration, so that a loose body cannot jump through what should stop it.
  double largest_move = HUGE_VAL;
  /// In one iteration under load control. Where a metal flows, the tangent all but vanishes, and a
  /// whole correction could pass the next stable state, or turn an element inside out.
  double largest_strain = HUGE_VAL;
  bool seeks_stability = false;  ///< Under load control, corrections only lower the energy.
  double peak = 0;               ///< On the load factor at a limit point.

  /// For the state that a step ends at, which is often all that is read of it.
  [[nodiscard]] Tolerances at_end() const {
    Tolerances closer = *this;
    closer.corrected_residual = 0;
    return closer;
  }
};

enum class TangentUpdate {
  newton,   ///< Each iteration has a new tangent, which the end of the step has too.
  broyden,  ///< Factors are kept and updated while the residual falls. For load control only.
  /// The same, with the short cuts that suit friction and cracking: rough tangents, solved roughly
  /// with old factors (Dembo, Eisenstat and Steihaug 1982). The residual is always exact.
  inexact,
};

struct Corrected {
  Increment step;
  int iterations = 0;             ///< Broyden's updates do not count.
  bool factors_are_near = false;  ///< The last factorisation can stand for the one at the end.
};

/// The fraction of a change of the unknowns that keeps to `largest_strain`.
double allowed_fraction(Equations& equations, const Vector& du, const Tolerances& tolerances);

/// Moves the trial state from the committed one by the predictor, and then into equilibrium.
/// A `bend`, which must keep the constraint, is added to the predictor as a better first guess.
/// On failure the trial state is left where the iteration gave up.
std::optional<Corrected> correct(Equations& equations, const Increment& predictor,
                                 const Constraint& constraint, const Tolerances& tolerances,
                                 TangentUpdate update = TangentUpdate::newton,
                                 const Increment* bend = nullptr);

}  // namespace stanchion::inline solver_path
