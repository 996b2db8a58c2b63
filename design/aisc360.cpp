#include "design/aisc360.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "design/column_curves.hpp"

namespace stanchion::inline design {
namespace {

using enum CompositeLayer::Material;

/// A wall's slenderness, and its limits in Tables I1.1a and I1.1b.
struct WallClass {
  double slenderness = 0;
  double compact = 1;
  double noncompact = 2;
  double most = 2;

  /// From zero for a compact wall to one at the limit of a noncompact one.
  [[nodiscard]] double progress() const {
    return std::max(0.0, (slenderness - compact) / (noncompact - compact));
  }
};

/// A tube's wall of this outer size, in uniform compression.
WallClass compressed_wall(const CompositeColumn& column, double side) {
  if (column.form == CompositeColumn::encased) return {};
  const double r = column.E / column.fy;
  if (column.form == CompositeColumn::circular_tube)
    return {side / column.t, 0.15 * r, 0.19 * r, 0.31 * r};
  const double root = std::sqrt(r);
  return {(side - 2 * std::max(column.t, column.corner_radius)) / column.t, 2.26 * root, 3 * root,
          5 * root};
}

/// Eqs. I2-10 and I2-11.
double buckling_stress(const CompositeColumn& column, double slenderness) {
  return std::min(column.fy,
                  column.form == CompositeColumn::circular_tube
                      ? 0.72 * column.fy / std::pow(slenderness * column.fy / column.E, 0.2)
                      : 9 * column.E / (slenderness * slenderness));
}

double stress_block(const CompositeColumn& column) {
  return column.form == CompositeColumn::circular_tube ? 0.95 : 0.85;
}

/// Pno, by Eq. I2-4 or Eqs. I2-9.
double section_strength(const CompositeColumn& column, const WallClass& wall, double Ec) {
  const BendingPlane& plane = column.planes.front();
  if (column.form == CompositeColumn::encased)
    return plane.force(steel) + plane.force(bars) + 0.85 * plane.force(concrete);
  const double core = plane.force(concrete) + column.fc * plane.area(bars) * column.E / Ec;
  const double progress = wall.progress();
  if (progress > 1)
    return buckling_stress(column, wall.slenderness) * plane.area(steel) + 0.7 * core;
  return plane.force(steel) + std::lerp(stress_block(column), 0.7, progress * progress) * core;
}

/// Stresses that grow linearly to `top_stress` in the steel and to 0.7 fc in the concrete.
double elastic_moment(const BendingPlane& plane, double top_stress) {
  const double top = plane.reach(steel);
  return plane.pure_moment([&](double axis) {
    BendingPlane::Resultant total;
    for (const CompositeLayer& layer : plane.layers) {
      const double height = (layer.y - axis) / (top - axis);
      const double stress = layer.material == concrete
                                ? 0.7 * layer.strength * std::max(height, 0.0)
                                : std::clamp(top_stress * height, -layer.strength, layer.strength);
      total = {total.P + stress * layer.area, total.M + stress * layer.area * layer.y};
    }
    return total;
  });
}

/// Mn, by sections I3.3 and I3.4b.
double bending_strength(const CompositeColumn& column, const BendingPlane& plane) {
  WallClass flange = compressed_wall(column, plane.turned ? column.depth : column.width);
  WallClass web = compressed_wall(column, plane.turned ? column.width : column.depth);
  const double r = column.E / column.fy;
  if (column.form == CompositeColumn::circular_tube)
    flange = web = {flange.slenderness, 0.09 * r, 0.31 * r};
  if (column.form == CompositeColumn::rectangular_tube)
    web = {web.slenderness, 3 * std::sqrt(r), 5.7 * std::sqrt(r)};
  if (flange.progress() > 1)
    return elastic_moment(plane, buckling_stress(column, flange.slenderness));
  const double Mp =
      plane.pure_moment([&](double axis) { return plane.plastic(axis, stress_block(column)); });
  const double progress = std::min(1.0, std::max(flange.progress(), web.progress()));
  return progress > 0 ? std::lerp(Mp, elastic_moment(plane, column.fy), progress) : Mp;
}

/// Two straight lines through (0, 1), (cp, cm) and (1, 0), of M / Mn against P / Pn.
struct Interaction {
  double cp = 0.2;  ///< These two give Eqs. H1-1.
  double cm = 0.9;

  [[nodiscard]] double moment_ratio(double load_ratio) const {
    return load_ratio < cp ? std::lerp(1.0, cm, load_ratio / cp)
                           : cm * std::max(0.0, 1 - load_ratio) / (1 - cp);
  }
};

/// Table I5.1, for a tube that is not compact.
Interaction thin_tube_interaction(const CompositeColumn& column) {
  const BendingPlane& plane = column.planes.front();
  const double csr = (plane.force(steel) + plane.force(bars)) / plane.force(concrete);
  const bool circular = column.form == CompositeColumn::circular_tube;
  const double cp = (circular ? 0.27 : 0.17) / std::pow(csr, 0.4);
  const double heavy = circular ? 1.1 / std::pow(csr, 0.08) : 1.06 / std::pow(csr, 0.11);
  const double light = circular ? 0.95 / std::pow(csr, 0.32) : 0.9 / std::pow(csr, 0.36);
  return {std::min(cp, 0.9), csr >= 0.5 ? std::max(heavy, 1.0) : std::min(light, 1.67)};
}

std::vector<std::string> limits_passed(const CompositeColumn& column, const WallClass& wall,
                                       double gross) {
  // Section I1.3 gives each limit in ksi and, rounded, in MPa. The wider of the two holds here.
  constexpr double ksi = 6.894757;
  std::vector<std::string> passed = column.unusual;
  const BendingPlane& plane = column.planes.front();
  const bool few_bars = column.form == CompositeColumn::encased && plane.area(bars) < 0.004 * gross;
  if (column.fc < 3 * ksi || column.fc > 69) passed.emplace_back("fc");
  if (column.fy > 525) passed.emplace_back("fy");
  if (plane.area(steel) < 0.01 * gross) passed.emplace_back("steel contribution");
  if (few_bars || plane.force(bars) > 80 * ksi * plane.area(bars)) passed.emplace_back("bars");
  if (wall.slenderness > wall.most) passed.emplace_back("wall slenderness");
  return passed;
}

}  // namespace

CodeValues aisc360_values(const CompositeColumn& column, double P) {
  assert(!column.planes.empty() && P >= 0);
  const BendingPlane& first = column.planes.front();
  const double Ec = column.Ec.value_or(0.043 * std::pow(2320, 1.5) * std::sqrt(column.fc));
  const double metal = first.area(steel) + first.area(bars);
  const double gross = metal + first.area(concrete);
  const double C = column.form == CompositeColumn::encased
                       ? std::min(0.25 + 3 * metal / gross, 0.7)   // Eq. I2-7
                       : std::min(0.45 + 3 * metal / gross, 0.9);  // Eq. I2-13
  const WallClass wall = compressed_wall(column, std::max(column.width, column.depth));
  const double Pno = section_strength(column, wall, Ec);
  const Interaction interaction =
      wall.progress() > 0 ? thin_tube_interaction(column) : Interaction{};

  std::vector<double> Pe;
  std::vector<double> compliance;  // Each plane's utilisation under a unit moment.
  for (const BendingPlane& plane : column.planes) {
    Pe.push_back(column.euler_load(plane.stiffness(C * Ec)));
    compliance.push_back(plane.cosine / bending_strength(column, plane));
  }
  const double ratio = Pno / std::ranges::min(Pe);
  const double Pn = Pno * american_column_curve(ratio);  // I2-2, I2-3

  // With B1 of Appendix 8.
  const auto amplified_compliance = [&](double N) {
    double sum = 0;
    for (std::size_t i = 0; i < Pe.size(); ++i)
      sum += compliance[i] * std::max(1.0, (0.6 + 0.4 * column.end_ratio()) / (1 - N / Pe[i]));
    return sum;
  };
  const auto utilisation = [&](double N) {
    return N * column.e_major * amplified_compliance(N) / interaction.moment_ratio(N / Pn);
  };
  return {column.e_major > 0 ? resistance(utilisation, Pn) : Pn,
          interaction.moment_ratio(P / Pno) / amplified_compliance(0),
          limits_passed(column, wall, gross)};
}

}  // namespace stanchion::inline design
