#pragma once
// Buckling strength over yield strength. `squared` is the square of the relative slenderness.

#include <cmath>

namespace stanchion::inline design {

/// AISC 360-16, Eqs. E3-2 and E3-3. The Direct Strength Method has the same curve.
inline double american_column_curve(double squared) {
  return squared <= 2.25 ? std::pow(0.658, squared) : 0.877 / squared;
}

/// The Ayrton-Perry curve (EN 1993-1-1, Eq. 6.49). A negative imperfection takes it above 1.
inline double ayrton_perry_curve(double squared, double imperfection) {
  const double phi = (1 + imperfection + squared) / 2;
  return 1 / (phi + std::sqrt(phi * phi - squared));
}

}  // namespace stanchion::inline design
