#include "elements/rotations.hpp"

#include <cmath>

namespace stanchion::inline elements {

Matrix3 rotation_matrix(const Vector3& rotation_vector) {
  const double angle = rotation_vector.norm();
  if (angle == 0) return Matrix3::Identity();
  return Eigen::AngleAxisd(angle, rotation_vector / angle).toRotationMatrix();
}

Vector3 rotation_vector(const Matrix3& rotation_matrix) {
  const Eigen::AngleAxisd angle_axis(rotation_matrix);
  return angle_axis.angle() * angle_axis.axis();
}

Matrix3 axes_from(const Vector3& along, const Vector3& towards) {
  Matrix3 axes;
  axes.col(0) = along.normalized();
  axes.col(2) = along.cross(towards).normalized();
  axes.col(1) = axes.col(2).cross(axes.col(0));
  return axes;
}

}  // namespace stanchion::inline elements
