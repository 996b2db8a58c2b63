#pragma once
// The eigenvalues and eigenvectors of symmetric tensors, one to each lane of a vector.
//
// The closed form for all three loses half its digits at a repeated eigenvalue, as in uniaxial
// tension. So it gives only the one that lies furthest from the others, and one rotation in the
// plane normal to that one's axis gives the rest (Scherzinger and Dohrmann 2008).

#include "core/simd_math.hpp"
#include "elements/small_tensors.hpp"

namespace stanchion::inline elements_solid {

template <class V>
struct Eigensystem {
  Triple<V> values;
  Tensor<V> axes;  ///< By rows. They are the tensor's own if it is diagonal.
};

/// The eigenvalue of largest size, of a deviator whose eigenvalues y meet y^3 - 3 y = determinant.
template <class V>
V outer_root(const V& determinant) {
  const V d = simd::abs(determinant);
  // A parabola through the roots for 0, 1 and 2, and then Newton's method.
  V y = simd::polynomial(d, std::array{1.7320508, 0.1606943, -0.0133598});
  for_each_index<2>([&](int) { y = (2 * y * y * y + d) / (3 * y * y - 3); });
  return determinant < 0 ? -y : y;
}

/// The unit vector that a tensor of rank two takes to zero. All rows of its cofactors lie along it.
template <class V>
Triple<V> null_vector(const Tensor<V>& a) {
  const Tensor<V> rows = cofactors_of(a);
  const V larger = simd::max(rows[0][0], rows[1][1]);
  const Triple<V> longest = array_of<3>([&](int i) {
    const V either = rows[0][0] < rows[1][1] ? rows[1][i] : rows[0][i];
    return larger < rows[2][2] ? rows[2][i] : either;
  });
  const V scale = 1 / simd::sqrt(dot(longest, longest));
  return {scale * longest[0], scale * longest[1], scale * longest[2]};
}

/// Two unit vectors that are normal to n and to each other (Duff et al. 2017).
template <class V>
std::array<Triple<V>, 2> plane_normal_to(const Triple<V>& n) {
  const V sign = n[2] < 0 ? simd::all<V>(-1) : simd::all<V>(1);
  const V a = -1 / (sign + n[2]);
  const V b = n[0] * n[1] * a;
  return {
      {{1 + sign * n[0] * n[0] * a, sign * b, -sign * n[0]}, {b, sign + n[1] * n[1] * a, -n[1]}}};
}

template <class V>
Eigensystem<V> eigensystem_of(const Tensor<V>& m) {
  const V mean = mean_of<V>({m[0][0], m[1][1], m[2][2]});
  const Tensor<V> deviator =
      tensor_of([&](int i, int j) { return i == j ? m[i][i] - mean : m[i][j]; });
  const V size =
      simd::sqrt(sum_over<3>([&](int i) { return dot(deviator[i], deviator[i]); }) * (1.0 / 6));
  // Round-off is not let turn the axes, since they decide the width of a crack band.
  const V negligible = 1e-13 * (size + simd::abs(mean)) + 1e-100;
  const V scale = size > negligible ? 1 / size : V{};
  Tensor<V> unit = tensor_of([&](int i, int j) { return scale * deviator[i][j]; });
  const V root = outer_root(dot(unit[0], cross(unit[1], unit[2])));
  for_each_index<3>([&](int i) { unit[i][i] -= root; });
  const Triple<V> outer = null_vector(unit);

  // Jacobi's rotation.
  const auto plane = plane_normal_to(outer);
  const Triple<V> image = mapped(deviator, plane[0]);
  const V first = dot(plane[0], image);
  const V second = dot(plane[1], mapped(deviator, plane[1]));
  V off = dot(plane[1], image);
  off = simd::abs(off) > negligible ? off : V{};
  const V half = (second - first) * 0.5;
  const V radius = simd::sqrt(half * half + off * off) + 1e-150;
  const V sum = simd::abs(half) + radius;
  const V t = (half < 0 ? -off : off) / sum;
  const V c = 1 / simd::sqrt(1 + t * t);
  return {{mean + (first - t * off), mean + (second + t * off), mean - (first + second)},
          {array_of<3>([&](int i) { return c * (plane[0][i] - t * plane[1][i]); }),
           array_of<3>([&](int i) { return c * (plane[1][i] + t * plane[0][i]); }), outer}};
}

}  // namespace stanchion::inline elements_solid
