// Which effective-width formulas apply to a plate.

#include <algorithm>

#include "design/effective_width.hpp"
#include "specimens/plate/analyses.hpp"

namespace stanchion::plate {

void add_formulas(const Panel& panel, double slenderness, Result& result) {
  const auto [first_end, second_end, lesser_side, greater_side] = panel.supports;
  const int sides =
      (lesser_side == Support::free ? 0 : 1) + (greater_side == Support::free ? 0 : 1);
  if (panel.stresses.shear != 0 || sides == 0 || first_end == Support::free ||
      second_end == Support::free) {
    return;
  }
  const double ratio = panel.stresses.lesser;
  const bool uniform = !panel.stresses.has_gradient();
  if (uniform) {
    result.set("rho_winter", winter_width(slenderness));
    result.set("rho_von_karman", von_karman_width(slenderness));
    result.set("rho_as4100", as4100_width(slenderness));
  }
  if (sides == 2) {
    result.set("rho_en1993", en1993_width(slenderness, ratio));
    if (ratio >= 0) result.set("rho_en1993_annex_b", en1993_annex_b_width(slenderness, true));
  }
  if (std::ranges::count(panel.supports, Support::clamped) < 4) return;
  const double b_over_t = panel.B / panel.t;
  if (uniform) {
    result.set("rho_liang", filled_wall_width(slenderness));
  } else if (ratio >= 0 && b_over_t >= 30 && b_over_t <= 100) {
    result.set("rho_liang", filled_wall_gradient_width(b_over_t, ratio));
  }
}

}  // namespace stanchion::plate
