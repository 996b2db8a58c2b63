#include "design/eurocode4.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "design/column_curves.hpp"

namespace stanchion::inline design {
namespace {

using enum CompositeLayer::Material;

/// The polygon ACDB of the section's strength (Liang, Figure 10.4), and the member's stability.
struct PlaneDesign {
  double cosine = 0;
  double Npl = 0;  ///< Point A, without confinement.
  double NA = 0;   ///< With it.
  double NC = 0;
  double Mpl = 0;
  double M_max = 0;
  double slenderness = 0;
  double second_order_load = 0;
  double imperfection_factor = 0;
  double bow = 0;

  [[nodiscard]] double moment_under(double N) const {
    if (N >= NC) return Mpl * std::max(NA - N, 0.0) / (NA - NC);
    return std::lerp(M_max, Mpl, std::abs(2 * N / NC - 1));
  }

  /// Eqs. 10.63-10.65.
  [[nodiscard]] double buckling_load() const {
    const double imperfection = imperfection_factor * (slenderness - 0.2);
    return NA * std::min(1.0, ayrton_perry_curve(slenderness * slenderness, imperfection));
  }
};

/// What a circular tube adds to Npl (Eqs. 10.8-10.10). It fades to nothing at e = D / 10.
double confinement(const CompositeColumn& column, const BendingPlane& plane, double slenderness) {
  if (column.form != CompositeColumn::circular_tube || slenderness > 0.5) return 0;
  const double eta_s = 0.25 * (3 + 2 * slenderness);
  const double eta_c = std::max(0.0, 4.9 - 18.5 * slenderness + 17 * slenderness * slenderness);
  return std::max(0.0, 1 - 10 * column.e_major / column.depth) *
         (eta_c * column.t / column.depth * column.fy * plane.area(concrete) -
          (1 - eta_s) * plane.force(steel));
}

PlaneDesign design_of(const CompositeColumn& column, const BendingPlane& plane) {
  const bool encased = column.form == CompositeColumn::encased;
  const double block = encased ? 0.85 : 1;
  const double Ecm = column.Ec.value_or(eurocode_concrete_modulus(column.fc + 8));
  PlaneDesign design{.cosine = plane.cosine, .NC = block * plane.force(concrete)};
  design.Npl = plane.force(steel) + plane.force(bars) + design.NC;
  design.Mpl = plane.pure_moment([&](double axis) { return plane.plastic(axis, block); });
  design.M_max = plane.plastic(0, block).M;
  design.slenderness = std::sqrt(design.Npl / column.euler_load(plane.stiffness(0.6 * Ecm)));
  design.NA = design.Npl + confinement(column, plane, design.slenderness);
  design.second_order_load = column.euler_load(0.9 * plane.stiffness(0.5 * Ecm));  // Eq. 10.62

  // Table 10.1.
  const bool curve_c = encased && plane.turned;
  const bool curve_b = encased || plane.area(bars) > 0.03 * plane.area(concrete);
  const auto by_curve = [&](double a, double b, double c) {
    if (curve_c) return c;
    return curve_b ? b : a;
  };
  design.imperfection_factor = by_curve(0.21, 0.34, 0.49);
  design.bow = column.L / by_curve(300, 200, 150);
  return design;
}

/// Eqs. 10.66-10.72. The bow is taken in one plane at a time.
double bending_utilisation(const CompositeColumn& column, const std::vector<PlaneDesign>& designs,
                           double N) {
  const double alpha_M = column.fy <= 355 ? 0.9 : 0.8;
  const double beta = std::max(0.44, 0.66 + 0.44 * column.end_ratio());
  double worst = 0;
  for (const PlaneDesign& bowed : designs) {
    double sum = 0;
    for (const PlaneDesign& design : designs) {
      if (N >= design.second_order_load) return HUGE_VAL;
      const double e = design.cosine * column.e_major;
      const double bow = &design == &bowed ? design.bow : 0;
      const double lever = std::max(e, (beta * e + bow) / (1 - N / design.second_order_load));
      const double utilisation = N * lever / design.moment_under(N);
      worst = std::max(worst, utilisation / alpha_M);
      sum += utilisation;
    }
    worst = std::max(worst, sum);
  }
  return worst;
}

std::vector<std::string> limits_passed(const CompositeColumn& column, const PlaneDesign& design) {
  std::vector<std::string> passed = column.unusual;
  const auto check = [&](bool holds, const char* name) {
    if (!holds) passed.emplace_back(name);
  };
  const BendingPlane& plane = column.planes.front();
  const double contribution = plane.force(steel) / design.Npl;
  const double bar_ratio = plane.area(bars) / plane.area(concrete);
  const double side = std::max(column.width, column.depth);
  check(column.fc >= 20 && column.fc <= 50, "fc");
  check(column.fy >= 235 && column.fy <= 460, "fy");
  check(contribution >= 0.2 && contribution <= 0.9, "steel contribution");
  check(design.slenderness <= 2, "slenderness");
  check(side <= 5 * std::min(column.width, column.depth), "aspect ratio");
  if (column.form == CompositeColumn::encased) {
    check(bar_ratio >= 0.003 && bar_ratio <= 0.06, "bars");
    check(column.width <= 1.8 * column.steel_width && column.depth <= 1.6 * column.steel_depth,
          "cover");
  } else {
    const double grade = 235 / column.fy;
    const bool circular = column.form == CompositeColumn::circular_tube;
    check(bar_ratio <= 0.06, "bars");
    check(side / column.t <= (circular ? 90 * grade : 52 * std::sqrt(grade)), "wall slenderness");
  }
  return passed;
}

}  // namespace

double eurocode_concrete_modulus(double fc) { return 22000 * std::pow(fc / 10, 0.3); }

CodeValues eurocode4_values(const CompositeColumn& column, double P) {
  assert(!column.planes.empty() && P >= 0);
  std::vector<PlaneDesign> designs;
  double concentric = HUGE_VAL;
  double compliance = 0;  // The utilisation under a unit moment.
  for (const BendingPlane& plane : column.planes) {
    PlaneDesign design = designs.emplace_back(design_of(column, plane));
    concentric = std::min(concentric, design.buckling_load());
    design.NA = design.Npl;  // A section in bending is beyond e = D / 10.
    compliance += plane.cosine / design.moment_under(P);
  }
  const auto utilisation = [&](double N) { return bending_utilisation(column, designs, N); };
  return {column.e_major > 0 ? resistance(utilisation, designs.front().NA) : concentric,
          1 / compliance,
          limits_passed(column, std::ranges::max(designs, {}, &PlaneDesign::slenderness))};
}

}  // namespace stanchion::inline design
