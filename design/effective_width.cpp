#include "design/effective_width.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "design/column_curves.hpp"

namespace stanchion::inline design {

double plate_buckling_stress(double k, double E, double nu, double b_over_t) {
  using std::numbers::pi;
  return k * pi * pi * E / (12 * (1 - nu * nu) * b_over_t * b_over_t);
}

double von_karman_width(double slenderness) { return std::min(1.0, 1 / slenderness); }

double as4100_width(double slenderness) { return std::min(1.0, 0.65 / slenderness); }

double winter_width(double slenderness) { return en1993_width(slenderness); }

double en1993_width(double slenderness, double stress_ratio) {
  const double c = 0.055 * (3 + stress_ratio);
  // The curve leaves 1 at the larger root of its quadratic: 0.673 in uniform compression.
  if (slenderness <= 0.5 + std::sqrt(0.25 - c)) return 1;
  return (slenderness - c) / (slenderness * slenderness);
}

double en1993_annex_b_width(double slenderness, bool welded) {
  constexpr double plateau = 0.7;
  if (slenderness <= plateau) return 1;
  // Annex B has the slenderness itself where a column has its square.
  return ayrton_perry_curve(slenderness, (welded ? 0.34 : 0.13) * (slenderness - plateau));
}

double filled_wall_width(double slenderness) {
  const double squared = slenderness * slenderness;
  return slenderness >= 1 ? 0.675 / std::cbrt(squared) : 0.915 / std::cbrt(1 + squared);
}

double filled_wall_edge_width(double b_over_t) {
  const double s = b_over_t;
  return 0.2777 + s * (0.01019 + s * (-1.972e-4 + s * 9.605e-7));
}

double filled_wall_gradient_width(double b_over_t, double stress_ratio) {
  const double s = b_over_t;
  const double be1 = stress_ratio > 0 ? filled_wall_edge_width(s)
                                      : 0.4186 + s * (-0.002047 + s * (5.355e-5 - s * 4.685e-7));
  return std::min(1.0, (3 - stress_ratio) * be1);
}

}  // namespace stanchion::inline design
