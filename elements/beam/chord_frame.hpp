#pragma once

#include "elements/spin_map.hpp"

namespace stanchion::inline elements_beam {

/// The co-rotational frame of a space beam (Battini and Pacoste 2002): x along the chord, and y
/// nearest the mean of the two end sections' y axes. It removes the rigid-body motion from the
/// nodes' state, and transforms local forces and stiffness to global ones.
class ChordFrame {
 public:
  /// Elongation, the start's rotation vector, the end's, and the two rates of twist.
  using Local = Eigen::Vector<double, 9>;
  using LocalMatrix = Eigen::Matrix<double, 9, 9>;
  /// Six freedoms at each end, and the two rates of twist.
  using Global = Eigen::Vector<double, 14>;
  using GlobalMatrix = Eigen::Matrix<double, 14, 14>;

  ChordFrame(const Matrix3& initial_axes, double L, const NodeState& start, const NodeState& end,
             bool exact);

  /// Its last two entries are zero: twist rates pass straight through.
  [[nodiscard]] const Local& deformation() const { return deformation_; }

  [[nodiscard]] Global forces(const Local& local) const;

  /// With `geometric`, adds the symmetric part of the geometric stiffness.
  [[nodiscard]] GlobalMatrix tangent(const Local& forces, const LocalMatrix& stiffness,
                                     bool geometric) const;

 private:
  /// Transposed derivatives of three local quantities by the ends' displacements and spins.
  using Jacobian3 = Eigen::Matrix<double, 12, 3>;
  using EndsMatrix = Eigen::Matrix<double, 12, 12>;

  [[nodiscard]] EndsMatrix geometric_stiffness(const Local& forces) const;

  Matrix3 axes_;
  double length_;
  Local deformation_ = Local::Zero();
  std::array<Vector3, 2> y_axis_;  ///< Each end's y axis in the frame, over the mean y component.
  Jacobian3 frame_spin_ = Jacobian3::Zero();
  std::array<Jacobian3, 2> end_spin_;  ///< Of each end, relative to the frame.
  std::array<SpinJacobian, 2> maps_{SpinJacobian(Vector3::Zero()), SpinJacobian(Vector3::Zero())};
  Eigen::Matrix<double, 12, 7> jacobian_;  ///< Of the deformation, but for the rates of twist.
};

}  // namespace stanchion::inline elements_beam
