#pragma once

#include <cmath>
#include <tuple>

#include "core/simd_math.hpp"
#include "elements/rotations.hpp"
#include "elements/small_tensors.hpp"

namespace stanchion::inline elements {

/// How a rotation vector changes with a spin: the inverse of the exponential map's tangent, with
/// eta and mu as in Nour-Omid and Rankin (1991). `Number` is a double or a simd::Vector.
template <class Number>
class SpinMap {
 public:
  explicit SpinMap(const Triple<Number>& theta) : theta_(theta) {
    using namespace tensor_operators;
    // The closed forms lose their digits at small angles.
    const Number a2 = dot(theta, theta);
    eta_ = 1.0 / 12 + a2 * (1.0 / 720 + a2 * (1.0 / 30240 + a2 * (1.0 / 1209600)));
    mu_ = 1.0 / 360 + a2 * (1.0 / 7560 + a2 * (1.0 / 201600));
    if constexpr (simd::IsVector<Number>) {
      for_each_index<simd::lanes<Number>>([&](int i) {
        if (!(a2[i] > series_limit)) return;
        const auto [eta, mu] = closed_forms(a2[i]);
        eta_[i] = eta;
        mu_[i] = mu;
      });
    } else if (a2 > series_limit) {
      std::tie(eta_, mu_) = closed_forms(a2);
    }
    matrix_ =
        identity_times<Number>(1 - eta_ * a2) - spin_of(0.5 * theta) + outer(eta_ * theta, theta);
  }

  /// d theta = matrix() w. A moment m that works on theta is matrix()^T m on the spin.
  [[nodiscard]] const Tensor<Number>& matrix() const { return matrix_; }

  /// The change of matrix()^T m with the spin, at constant m.
  [[nodiscard]] Tensor<Number> stiffness(const Triple<Number>& m) const {
    using namespace tensor_operators;
    const Triple<Number> scaled = eta_ * m;
    return times(outer(theta_, scaled) + identity_times(dot(theta_, scaled)) - spin_of(0.5 * m) +
                     outer(mu_ * cross(theta_, cross(theta_, m)) - 2.0 * scaled, theta_),
                 matrix_);
  }

 private:
  static constexpr double series_limit = 0.04;  // On the squared angle.

  [[gnu::noinline]] static std::pair<double, double> closed_forms(double a2) {
    const double a = std::sqrt(a2);
    const double half_sine2 = std::pow(std::sin(a / 2), 2);
    return {(1 - a / 2 / std::tan(a / 2)) / a2,
            (a * (a + std::sin(a)) - 8 * half_sine2) / (4 * a2 * a2 * half_sine2)};
  }

  Triple<Number> theta_;
  Number eta_;  ///< matrix = I - spin(theta) / 2 + eta spin(theta)^2
  Number mu_;   ///< d eta / d angle, over the angle.
  Tensor<Number> matrix_;
};

/// A SpinMap of one rotation, in Eigen's types.
class SpinJacobian {
 public:
  explicit SpinJacobian(const Vector3& rotation_vector) : map_(xyz_of(rotation_vector)) {}

  [[nodiscard]] Matrix3 matrix() const { return matrix_of(map_.matrix()); }
  [[nodiscard]] Matrix3 stiffness(const Vector3& m) const {
    return matrix_of(map_.stiffness(xyz_of(m)));
  }

 private:
  static Matrix3 matrix_of(const Tensor<double>& a) {
    return Matrix3::Map(a[0].data()).transpose();
  }

  SpinMap<double> map_;
};

/// The rotation vector of a rotation matrix, short of half a turn, from its Gibbs vector.
template <simd::IsVector V>
Triple<V> rotation_vectors(const Tensor<V>& R) {
  using namespace tensor_operators;
  const Triple<V> gibbs = 1 / (1 + R[0][0] + R[1][1] + R[2][2]) *
                          Triple<V>{R[2][1] - R[1][2], R[0][2] - R[2][0], R[1][0] - R[0][1]};
  const V x2 = dot(gibbs, gibbs);  // The squared tangent of half the angle.
  V ratio = simd::polynomial(
      x2, std::array{2.0, -2.0 / 3, 2.0 / 5, -2.0 / 7, 2.0 / 9, -2.0 / 11, 2.0 / 13, -2.0 / 15});
  for_each_index<simd::lanes<V>>([&](int i) {
    if (x2[i] > 0.01) ratio[i] = 2 * std::atan(std::sqrt(x2[i])) / std::sqrt(x2[i]);
  });
  return ratio * gibbs;
}

}  // namespace stanchion::inline elements
