#pragma once
// One step along a path: Newton's method under a constraint on the step.

#include "solver/path/equations.hpp"
#include "solver/path/path_settings.hpp"

namespace stanchion {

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

struct Corrected {
  Increment step;
  int iterations = 0;
  bool factors_are_near = false;  ///< The last factorisation can stand for the one at the end.
};

/// Moves the trial state from the committed one by the predictor, and then into equilibrium.
/// On failure the trial state is left where the iteration gave up.
std::optional<Corrected> correct(Equations& equations, const Increment& predictor,
                                 const Constraint& constraint);

}  // namespace stanchion
