// In the components s = ((xx + yy) / 2, (xx - yy) / 2, xy), both elasticity and von Mises' stress
// are diagonal: q^2 = s0^2 + 3 (s1^2 + s2^2). Backward Euler then takes c[i] dk n[i] off each
// component, where dk is the plastic strain of the step, c = (K, 3 G, 3 G), and
// n[i] = trial[i] / (Y(dk) + c[i] dk). The one unknown dk makes n a unit stress.

#include "materials/metal/plane_stress_metal.hpp"

#include <algorithm>

namespace stanchion::inline materials {
namespace {

using Components = PlaneStressMetal::Components;

Components cartesian(const Components& s) { return {s[0] + s[1], s[0] - s[1], s[2]}; }

}  // namespace

PlaneStressMetal::PlaneStressMetal(const Backbone& backbone, double nu, bool kinematic,
                                   StressMeasure given)
    : flow_(backbone, given),
      strength_(backbone.landmarks().strength),
      isotropic_limit_(kinematic ? strength_ : HUGE_VAL),
      K_(backbone.landmarks().modulus / (2 * (1 - nu))),
      G_(backbone.landmarks().modulus / (2 * (1 + nu))) {}

STANCHION_WITH_AVX2 bool PlaneStressMetal::return_mapping(const Components& relative, Response flow,
                                                          State& state, Update& result) const {
  const double kinematic_part = std::max(flow.stress - isotropic_limit_, 0.0);
  const double q = von_mises(relative);
  const Components s = {(relative[0] + relative[1]) / 2, (relative[0] - relative[1]) / 2,
                        relative[2]};
  const double c0 = K_;
  const double c1 = 3 * G_;
  // The first guess is exact if the stress keeps its direction and the hardening its slope.
  const double mean_part = s[0] * s[0] / (q * q);
  const double slope = c1 + (c0 - c1) * mean_part + std::max(flow.tangent, 0.0);
  double dk = std::max(0.0, q - (flow.stress - kinematic_part)) / slope;
  double low = 0;
  double high = q / std::min(c0, c1);
  double d0 = 0;
  double d1 = 0;
  double stiffness = 0;  // Minus half the rate of |n|^2 with dk.
  for (int iteration = 0;; ++iteration) {
    flow = flow_.at(state.accumulated + dk);
    d0 = 1 / (flow.stress - kinematic_part + c0 * dk);
    d1 = 1 / (flow.stress - kinematic_part + c1 * dk);
    const double mean = s[0] * s[0] * d0 * d0;
    const double deviatoric = 3 * (s[1] * s[1] + s[2] * s[2]) * d1 * d1;
    stiffness = mean * (flow.tangent + c0) * d0 + deviatoric * (flow.tangent + c1) * d1;
    const double size = std::sqrt(mean + deviatoric);
    if (std::abs(size - 1) < 1e-10) break;
    if (iteration == 60) return false;
    (size > 1 ? low : high) = dk;
    dk += size * size * (size - 1) / stiffness;  // Newton on 1 / |n|, which is nearly linear.
    if (!(dk > low && dk < high)) dk = (low + high) / 2;
  }

  const Components n = {s[0] * d0, s[1] * d1, s[2] * d1};
  const Components plastic_stress = cartesian({c0 * dk * n[0], c1 * dk * n[1], c1 * dk * n[2]});
  const Components direction = cartesian(n);
  const double back_stress_step = std::max(flow.stress - isotropic_limit_, 0.0) - kinematic_part;
  for (std::size_t i = 0; i < 3; ++i) {
    result.stress[i] -= plastic_stress[i];
    state.plastic_stress[i] += plastic_stress[i];
    state.back_stress[i] += back_stress_step * direction[i];
  }
  state.accumulated += dk;

  const double lost_mean = K_ * c0 * dk * d0;
  const double lost_shear = G_ * c1 * dk * d1;
  result.softening = {{{lost_mean + lost_shear, lost_mean - lost_shear, 0},
                       {lost_mean - lost_shear, lost_mean + lost_shear, 0},
                       {0, 0, lost_shear}}};
  const Components normal = cartesian({c0 * n[0] * d0, c1 * n[1] * d1, c1 * n[2] * d1});
  // A millionth of the stiffness is left, so that a plate that has yielded through is not singular.
  const double factor = (1 - 1e-6) * (flow.stress - kinematic_part - flow.tangent * dk) / stiffness;
  for (std::size_t i = 0; i < 3; ++i) {
    for (std::size_t j = 0; j < 3; ++j) result.softening[i][j] += factor * normal[i] * normal[j];
  }
  result.yielding = true;
  return true;
}

}  // namespace stanchion::inline materials
