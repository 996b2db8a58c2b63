#include "materials/metal/steel_curves.hpp"

#include <algorithm>
#include "core/simd_math.hpp"

namespace stanchion::inline materials {
namespace {

constexpr double never = 1e6;  // A strain that no analysis reaches.

/// What a straight piece of a curve adds to the stress.
struct Ramp {
  double from = 0;
  double to = 0;
  double slope = 0;

  static Ramp between(Point a, Point b) { return {a.x, b.x, (b.y - a.y) / (b.x - a.x)}; }

  [[nodiscard]] double stress(double strain) const {
    return slope * (simd::clamp(strain, from, to) - from);
  }
  [[nodiscard]] double tangent(double strain) const {
    return (strain >= from ? slope : 0) - (strain >= to ? slope : 0);
  }
};

struct ThreeRamps {
  Ramp elastic;
  Ramp knee;
  Ramp hardening;

  [[nodiscard]] Response at(double strain) const {
    return {elastic.stress(strain) + knee.stress(strain) + hardening.stress(strain),
            elastic.tangent(strain) + knee.tangent(strain) + hardening.tangent(strain)};
  }
};

/// Liang (2015), Eq. 10.32. As printed it starts from zero stress at 0.9 ey, so its argument is
/// made to run from 0.9^45 instead of 0, which starts it from 0.9 fy.
struct RoundedKnee {
  static constexpr double exponent = 1.0 / 45;
  static constexpr double start = 0.008727963568087712;  // 0.9^45

  double E = 0;
  double fy = 0;
  Ramp argument;
  Ramp hardening;

  [[nodiscard]] Response at(double strain) const {
    const double x = start + argument.stress(strain);
    const double knee = fy * simd::power(x, exponent);
    const double stress = knee + hardening.stress(strain);
    const double tangent =
        exponent * knee / x * argument.tangent(strain) + hardening.tangent(strain);
    return {simd::min(E * strain, stress), E * strain < stress ? E : tangent};
  }
};

/// From fy at `start` to fu at `end`, or further on if that would be too steep for a metal.
Ramp hardening_ramp(const Steel& steel, double start, double end) {
  end = std::max({end, 2 * start, start + 2 * (steel.fu - steel.fy) / steel.E});
  return Ramp::between({start, steel.fy}, {end, steel.fu});
}

/// The book's 0.005, which a steel above about 900 MPa would reach while still elastic.
double end_of_knee(const Steel& steel) { return std::max(0.005, 1.1 * steel.fy / steel.E); }

}  // namespace

BackbonePtr elastic_curve(double E) {
  return make_backbone(ThreeRamps{{0, never, E}}, {E, E * never, never});
}

BackbonePtr elastic_plastic_curve(double E, double fy, double hardening_strain, double slope) {
  const double ey = fy / E;
  return make_backbone(ThreeRamps{{0, ey, E}, {}, {std::max(ey, hardening_strain), never, slope}},
                       {E, fy, ey});
}

BackbonePtr mild_steel_curve(const Steel& steel) {
  const double ey = steel.fy / steel.E;
  return make_backbone(ThreeRamps{{0, ey, steel.E}, {}, hardening_ramp(steel, 10 * ey, 0.2)},
                       {steel.E, steel.fy, ey});
}

BackbonePtr cold_formed_steel_curve(const Steel& steel) {
  const double end = end_of_knee(steel);
  const Ramp argument = Ramp::between({0.9 * steel.fy / steel.E, RoundedKnee::start}, {end, 1});
  return make_backbone(RoundedKnee{steel.E, steel.fy, argument, hardening_ramp(steel, end, 0.1)},
                       {steel.E, steel.fy, end});
}

BackbonePtr high_strength_steel_curve(const Steel& steel) {
  const double end = end_of_knee(steel);
  const Point proportional{0.9 * steel.fy / steel.E, 0.9 * steel.fy};
  return make_backbone(ThreeRamps{{0, proportional.x, steel.E},
                                  Ramp::between(proportional, {end, steel.fy}),
                                  hardening_ramp(steel, end, 0.1)},
                       {steel.E, steel.fy, end});
}

}  // namespace stanchion::inline materials
