#include "elements/solid/brick_shape.hpp"

#include <Eigen/LU>
#include <cassert>
#include <numbers>

#include "elements/rotations.hpp"
#include "elements/solid/material_point.hpp"

namespace stanchion::inline elements_solid {
namespace {

std::array<Triple<double>, 6> bending_about(const Matrix3& axes, int k, double nu) {
  assert(k >= 0 && k < 3);
  const Vector3 gi = axes.col((k + 1) % 3);
  const Vector3 gj = axes.col((k + 2) % 3);
  const Vector3 normal = gi.cross(gj).normalized();
  const Matrix3 dual = (Matrix3() << gi, gj, normal).finished().inverse();
  const Matrix3 mixed = dual.row(0).transpose() * dual.row(1);
  const std::array<Matrix3, 3> in_plane = {dual.row(0).transpose() * dual.row(0),
                                           dual.row(1).transpose() * dual.row(1),
                                           (mixed + mixed.transpose()) / 2};
  // The deviator of (m, m, -2 c m) stores E m^2 / (1 - nu) with this c. It is 1 at nu = 1/2.
  const double contraction = (std::sqrt(3 * (1 + nu) / (1 - nu)) - 1) / 2;
  std::array<Triple<double>, 6> map{};
  for (int from = 0; from < 3; ++from) {
    const Matrix3 strain =
        in_plane[from] - contraction * in_plane[from].trace() * normal * normal.transpose();
    const Matrix3 on_axes = axes.transpose() * strain * axes;
    for (int to = 0; to < 6; ++to) {
      const auto [a, b] = voigt_axes[to];
      map[to][from] = (a == b ? 1 : 2) * std::numbers::inv_sqrt3 * on_axes(a, b);
    }
  }
  return map;
}

}  // namespace

BrickShape::BrickShape(const CornerMatrix& X, double nu) : warping(std::sqrt(1.5 * (1 + nu)) / 3) {
  const Matrix3 g = X * Trilinear(Vector3::Zero()).dN;
  const Matrix3 dual = g.inverse();
  Eigen::Matrix<double, 8, 3> mean_gradient = Eigen::Matrix<double, 8, 3>::Zero();
  Eigen::Matrix<double, 8, 4> hourglass;
  for (int i = 0; i < 8; ++i) {
    const Vector3 c = Eigen::Vector3i::Map(cube_corners[i].data()).cast<double>();
    hourglass.row(i) << c[1] * c[2], c[2] * c[0], c[0] * c[1], c.prod();
    const Trilinear gauss(c * std::numbers::inv_sqrt3);
    const Matrix3 J = X * gauss.dN;
    volume += J.determinant() > 0 ? J.determinant() : -HUGE_VAL;
    mean_gradient += J.determinant() * gauss.dN * J.inverse();
  }
  mean_gradient /= volume;
  Eigen::Matrix<double, 8, 8, Eigen::RowMajor>::Map(weights[0].data()).leftCols<7>()
      << mean_gradient * g,
      (hourglass - mean_gradient * (X * hourglass)) / 8;
  for (int k = 0; k < 3; ++k) {
    axes[k] = xyz_of(g.col(k));
    dual_axes[k] = xyz_of(dual.row(k));
    inverse_squares[k] = 1 / g.col(k).squaredNorm();
    bending[k] = bending_about(g, k, nu);
  }
}

}  // namespace stanchion::inline elements_solid
