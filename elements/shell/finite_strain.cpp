#include "elements/shell/finite_strain.hpp"

#include "core/simd_math.hpp"
#include "elements/thinning.hpp"

namespace stanchion::inline elements_shell {
namespace {

using namespace tensor_operators;

// Between xx, yy, xy and the mean and two deviatoric components. Both maps are symmetric, and they
// act on a tensor's rows.
template <class Entry>
Triple<Entry> to_mohr(const Triple<Entry>& a) {
  return {0.5 * (a[0] + a[1]), 0.5 * (a[0] - a[1]), 0.5 * a[2]};
}
template <class Entry>
Triple<Entry> from_mohr(const Triple<Entry>& a) {
  return {a[0] + a[1], a[0] - a[1], 2.0 * a[2]};
}

/// atanh(sqrt(x)) / sqrt(x), and its first two derivatives.
Triple<Four> atanh_ratio(const Four& x) {
  // The closed forms lose their digits near zero.
  Triple<Four> ratio = {1 + x * (1.0 / 3 + x * (1.0 / 5 + x * (1.0 / 7 + x * (1.0 / 9)))),
                        1.0 / 3 + x * (2.0 / 5 + x * (3.0 / 7 + x * (4.0 / 9))),
                        2.0 / 5 + x * (6.0 / 7)};
  for_each_index<4>([&](int g) {
    if (!(x[g] > 1e-3)) return;
    const double value = ratio[0][g] = std::atanh(std::sqrt(x[g])) / std::sqrt(x[g]);
    const double slope = ratio[1][g] = (1 / (1 - x[g]) - value) / (2 * x[g]);
    ratio[2][g] = (1 / ((1 - x[g]) * (1 - x[g])) - 3 * slope) / (2 * x[g]);
  });
  return ratio;
}

}  // namespace

FiniteStrain::FiniteStrain(const Resultants& linear, double exponent)
    : curvature_(linear.bending), thinning_{simd::all<Four>(1), Four{}, Four{}} {
  const Triple<Four> mohr = to_mohr(linear.membrane);
  w_ = 1 + mohr[0];
  d_ = {Four{}, mohr[1], mohr[2]};
  const Four rho = mohr[1] * mohr[1] + mohr[2] * mohr[2];
  const Four growth = mohr[0] * (2 + mohr[0]) - rho;  // Of the area.
  const Four a = inverse_area_ = 1 / (1 + growth);
  const Four inverse = 1 / w_;
  const Four inverse2 = inverse * inverse;
  const auto [value, slope, curvature] = atanh_ratio(rho * inverse2);
  const Four log_area = growth > -1 ? simd::log1p(growth) : simd::all<Four>(NAN);
  const Four q = value * inverse;
  q_rho_ = slope * inverse * inverse2;
  q_rho_rho_ = curvature * inverse * inverse2 * inverse2;
  for_each_index<4>([&](int g) {
    if (std::abs(log_area[g]) <= Thinning::onset) return;
    const Thinning own(log_area[g], exponent);
    thinning_[0][g] = own.factor;
    thinning_[1][g] = own.slope;
    thinning_[2][g] = own.curvature;
    thins_ = true;
  });
  strain_ = {from_mohr<Four>({0.5 * log_area, q * d_[1], q * d_[2]}), thinning_[0] * curvature_};

  const Tensor<Four> rate = tensor_of([&](int i, int j) {
    if (i == 0 || j == 0) return i == j ? w_ * a : -a * d_[i + j];
    return i == j ? q + 2 * q_rho_ * d_[i] * d_[j] : 2 * q_rho_ * d_[i] * d_[j];
  });
  rate_ = from_mohr(transposed(to_mohr(rate)));
}

Resultants FiniteStrain::forces(const Resultants& stress) const {
  const Four on_area = thinning_[1] * dot(stress.bending, curvature_);
  return {mapped(transposed(rate_), stress.membrane + Triple<Four>{on_area, on_area, Four{}}),
          thinning_[0] * stress.bending};
}

/// The material's part, and the second derivatives of n0 p + q n . d.
Tensor<Four> FiniteStrain::membrane_stiffness(const Triple<Four>& forces,
                                              const Tensor<Four>& material) const {
  const Triple<Four> n = from_mohr(forces);
  const Four along = n[1] * d_[1] + n[2] * d_[2];
  const Four a = inverse_area_;
  const Four excess = 2 * a * a * (n[0] * w_ - along);
  const Tensor<Four> second = tensor_of([&](int i, int j) {
    if (i == 0 || j == 0)
      return i == j ? n[0] * a - w_ * excess : excess * d_[i + j] - a * n[i + j];
    const Four own = (4 * q_rho_rho_ * along - 2 * n[0] * a * a) * d_[i] * d_[j] +
                     2 * q_rho_ * (n[i] * d_[j] + d_[i] * n[j]);
    return i == j ? own + (2 * q_rho_ * along - n[0] * a) : own;
  });
  return transposed_times(rate_, times(material, rate_)) + to_mohr(transposed(to_mohr(second)));
}

SectionStiffness FiniteStrain::stiffness(const Resultants& stress,
                                         const SectionStiffness& material) const {
  if (!thins_) {
    return {membrane_stiffness(stress.membrane, material.membrane), times(material.coupling, rate_),
            material.bending};
  }
  // First with the logarithmic membrane strain and the linear curvature.
  const auto& [factor, slope, second] = thinning_;
  constexpr Triple<double> trace{1, 1, 0};
  const Four work = dot(stress.bending, curvature_);
  const Tensor<Four> with_area = outer(slope * curvature_, trace);
  const Tensor<Four> mixed = material.coupling + times(material.bending, with_area);
  const Tensor<Four> membrane = material.membrane + transposed_times(material.coupling, with_area) +
                                transposed_times(with_area, mixed) +
                                second * work * outer(trace, trace);
  return {membrane_stiffness(stress.membrane + slope * work * trace, membrane),
          times(factor * mixed + outer(slope * stress.bending, trace), rate_),
          factor * factor * material.bending};
}

}  // namespace stanchion::inline elements_shell
