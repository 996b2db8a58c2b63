#include "materials/metal/ramberg_osgood.hpp"

#include <algorithm>
#include <cmath>

#include "core/roots.hpp"

namespace stanchion::inline materials {
namespace {

constexpr double proof_offset = 0.002;
constexpr double least_plastic_strain = 1e-7;
constexpr double most_plastic_strain = 1;

/// Adds points up to the stress `last`, halving each chord until it lies within 0.01 % of the
/// curve.
template <class Strain>
void tabulate(Points& points, const Strain& strain, double last) {
  std::vector<double> pending{last};
  while (!pending.empty() && points.back().x < most_plastic_strain) {
    const Point from = points.back();
    const Point to{strain(pending.back()), pending.back()};
    const double middle = (from.y + to.y) / 2;
    const double on_chord = std::lerp(from.y, to.y, (strain(middle) - from.x) / (to.x - from.x));
    if (std::abs(on_chord - middle) > 1e-4 * middle) {
      pending.push_back(middle);
    } else {
      if (to.y > from.y) points.push_back(to);
      pending.pop_back();
    }
  }
}

struct FirstStage {
  double E;
  double fy;
  double n;

  double operator()(double stress) const {
    return stress / E + proof_offset * std::pow(stress / fy, n);
  }

  /// Up to fy. The first piece is exactly elastic, so that the modulus is E.
  [[nodiscard]] Points points() const {
    const double proportional = fy * std::pow(least_plastic_strain / proof_offset, 1 / n);
    Points list{{0, 0}, {proportional / E, proportional}};
    tabulate(list, *this, fy);
    return list;
  }
};

enum class Microstructure { austenitic, ferritic, duplex };

/// The curve that the Design Manual for Structural Stainless Steel (4th edition, 2017, Annex C)
/// gives for two nominal strengths, after Arrayago, Real and Gardner (2015).
Stainless nominal_grade(std::string name, Microstructure structure, double fy, double fu) {
  constexpr double E = 200e3;
  const bool is_ferritic = structure == Microstructure::ferritic;
  const double n = is_ferritic ? 14 : (structure == Microstructure::duplex ? 8 : 7);
  const double m = 1 + 2.8 * fy / fu;
  const double ultimate_strain = (is_ferritic ? 0.6 : 1) * (1 - fy / fu);
  // Its second stage is that of stainless_curve(), once f1 is where it has 1 % of plastic strain.
  const auto excess_strain = [&](double stress) {
    const double rise = stress - fy;
    return proof_offset * (1 + n * rise / fy) + ultimate_strain * std::pow(rise / (fu - fy), m) -
           0.01;
  };
  const Bracket bracket{{fy, excess_strain(fy)}, {fu, excess_strain(fu)}};
  const double f1 = muller(excess_strain, bracket, 1e-16).x;
  return {std::move(name), E, fy, f1, fu, n, m};
}

}  // namespace

const std::vector<Stainless>& stainless_grades() {
  using enum Microstructure;
  static const std::vector<Stainless> grades = {
      // The least strengths of cold-rolled strip (EN 10088-2; EN 1993-1-4, Table 2.1).
      nominal_grade("1.4301", austenitic, 230, 540),
      nominal_grade("1.4306", austenitic, 220, 520),
      nominal_grade("1.4307", austenitic, 220, 520),
      nominal_grade("1.4318", austenitic, 350, 650),
      nominal_grade("1.4401", austenitic, 240, 530),
      nominal_grade("1.4541", austenitic, 220, 520),
      nominal_grade("1.4571", austenitic, 240, 540),
      nominal_grade("1.4016", ferritic, 260, 450),
      nominal_grade("1.4512", ferritic, 210, 380),
      nominal_grade("1.4362", duplex, 450, 650),
      // Measured.
      {"1.4003", 198300, 326.7, 357.1, 492.3, 8.4, 1.8},
      {"1.4003-T", 211900, 343.7, 374.5, 512.3, 8.5, 1.9},
      {"1.4404", 191000, 257.2, 307.7, 620.6, 3.9, 2.2},
      {"1.4404-T", 199800, 279.0, 322.0, 635.1, 8.8, 2.3},
      {"1.4162", 193300, 551.6, 623.7, 785.9, 7.3, 3.0},
      {"1.4162-T", 195500, 556.5, 624.8, 765.6, 7.5, 3.1},
      {"1.4462", 195800, 600.1, 676.6, 843.0, 6.9, 2.9},
      {"1.4462-T", 210700, 637.6, 722.7, 863.7, 5.6, 3.4},
  };
  return grades;
}

BackbonePtr stainless_curve(const Stainless& steel) {
  const FirstStage first{steel.E, steel.fy, steel.n};
  // The second stage leaves fy on the first one's slope, and has 1 % of plastic strain at f1.
  const double compliance = 1 / steel.E + proof_offset * steel.n / steel.fy;
  const double rise = steel.f1 - steel.fy;
  const double curved = std::max(0.0, 0.01 - proof_offset - rise * (compliance - 1 / steel.E));
  const auto second = [&](double stress) {
    return first(steel.fy) + (stress - steel.fy) * compliance +
           curved * std::pow((stress - steel.fy) / rise, steel.m);
  };
  Points points = first.points();
  tabulate(points, second, std::min(steel.f1, steel.fu));
  tabulate(points, second, steel.fu);
  return multilinear_backbone(std::move(points), steel.fy, first(steel.fy));
}

BackbonePtr aluminium_curve(double E, double fy, double fu, double n) {
  const FirstStage strain{E, fy, n};
  Points points = strain.points();
  tabulate(points, strain, std::min(fu, fy * std::pow(most_plastic_strain / proof_offset, 1 / n)));
  return multilinear_backbone(std::move(points), fy, strain(fy));
}

}  // namespace stanchion::inline materials
