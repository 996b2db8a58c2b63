#include "materials/solid_law.hpp"

namespace stanchion::inline materials {
namespace {

class ElasticSolid final : public SolidLaw {
 public:
  using SolidLaw::SolidLaw;

  bool update(SolidPoint& point) const override {
    respond_elastically(point);
    return true;
  }
};

/// J2 radial return mapping with its consistent tangent (Simo and Hughes 1998, section 3.3).
class MisesSolid final : public SolidLaw {
 public:
  MisesSolid(const Backbone& curve, double nu)
      : SolidLaw(curve.landmarks().modulus, nu), flow_(curve) {}

  [[nodiscard]] const FlowCurve* flow() const override { return &flow_; }

  bool update(SolidPoint& point) const override {
    respond_elastically(point);
    const double mean = (point.stress[0] + point.stress[1] + point.stress[2]) / 3;
    const Principal s{point.stress[0] - mean, point.stress[1] - mean, point.stress[2] - mean};
    const double q2 = 1.5 * (s[0] * s[0] + s[1] * s[1] + s[2] * s[2]);
    const double accumulated = point.trial[0] = point.committed[0];
    // A point that the last step left on the yield surface is taken to go on flowing.
    const double limit = (1 - 1e-10) * flow_.at(accumulated).stress;
    if (q2 < limit * limit) return true;

    const double q = std::sqrt(q2);
    const double G = shear_modulus();
    const double dgamma = plastic_multiplier(q, accumulated);
    const double shrink = 3 * G * dgamma / q;
    const double along = 3 * G / (3 * G + flow_.at(accumulated + dgamma).tangent) - shrink;
    const double on_direction = 1.5 * along / q2;
    const double compliance = 1 / (2 * G);
    point.trial[0] += dgamma;
#pragma GCC unroll 3
    for (int a = 0; a < 3; ++a) {
      point.stress[a] -= shrink * s[a];
      point.elastic_strain[a] -= shrink * s[a] * compliance;
#pragma GCC unroll 3
      for (int b = 0; b < 3; ++b) {
        point.tangent[a][b] -=
            2 * G * (shrink * ((a == b ? 1 : 0) - 1.0 / 3) + on_direction * s[a] * s[b]);
      }
    }
    return true;
  }

 private:
  /// The root of q - 3 G x = flow stress(accumulated + x), by safeguarded Newton.
  [[nodiscard]] double plastic_multiplier(double q, double accumulated) const {
    const double stiffness = 3 * shear_modulus();
    double low = 0;
    double high = q / stiffness;
    double x = 0;
    for (int i = 0; i < 60; ++i) {
      const Response surface = flow_.at(accumulated + x);
      const double yield_function = q - stiffness * x - surface.stress;
      if (std::abs(yield_function) < 1e-13 * q || (x == 0 && yield_function < 0)) break;
      (yield_function > 0 ? low : high) = x;
      x += yield_function / (stiffness + surface.tangent);
      if (!(x > low && x < high)) x = (low + high) / 2;
    }
    return x;
  }

  FlowCurve flow_;
};

}  // namespace

void SolidLaw::respond_elastically(SolidPoint& point) const {
  const double G = shear_modulus();
  const double lambda = bulk_modulus() - 2.0 / 3 * G;
  const Principal& strain = point.elastic_strain;
#pragma GCC unroll 3
  for (int a = 0; a < 3; ++a) {
    point.stress[a] = lambda * (strain[0] + strain[1] + strain[2]) + 2 * G * strain[a];
    point.tangent[a] = {lambda, lambda, lambda};
    point.tangent[a][a] = lambda + 2 * G;
  }
}

SolidLawPtr elastic_solid(double E, double nu) { return std::make_shared<ElasticSolid>(E, nu); }

SolidLawPtr mises_solid(const Backbone& curve, double nu) {
  return std::make_shared<MisesSolid>(curve, nu);
}

}  // namespace stanchion::inline materials
