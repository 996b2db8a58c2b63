#pragma once
// Finite rotations. A spin w changes a rotation R to exp(w) R (Nour-Omid and Rankin 1991).

#include <Eigen/Core>
#include <Eigen/Geometry>

#include "elements/element.hpp"

namespace stanchion::inline elements {

using Vector3 = Eigen::Vector3d;
using Matrix3 = Eigen::Matrix3d;

inline Vector3 vector_of(const Xyz& v) { return {v[0], v[1], v[2]}; }
inline Xyz xyz_of(const Vector3& v) { return {v.x(), v.y(), v.z()}; }
inline Vector3 translation_of(const NodeState& node) {
  return {node.u[ux], node.u[uy], node.u[uz]};
}
inline Vector3 small_rotation_of(const NodeState& node) {
  return {node.u[rx], node.u[ry], node.u[rz]};
}
inline Matrix3 rotation_of(const NodeState& node) { return Matrix3::Map(node.rotation.data()); }

/// spin(a) b = a x b.
inline Matrix3 spin(const Vector3& a) {
  Matrix3 matrix;
  matrix << 0, -a.z(), a.y(), a.z(), 0, -a.x(), -a.y(), a.x(), 0;
  return matrix;
}

/// The symmetric stiffness that a force gives to the rotation of an arm on whose end it works.
inline Matrix3 arm_stiffness(const Vector3& arm, const Vector3& force) {
  return (arm * force.transpose() + force * arm.transpose()) / 2 -
         arm.dot(force) * Matrix3::Identity();
}

Matrix3 rotation_matrix(const Vector3& rotation_vector);
Vector3 rotation_vector(const Matrix3& rotation_matrix);

/// Right-handed axes, as columns: x along `along`, and y as near to `towards` as it can be.
Matrix3 axes_from(const Vector3& along, const Vector3& towards);

}  // namespace stanchion::inline elements
