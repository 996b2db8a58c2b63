#pragma once

#include "elements/shell/facet.hpp"

namespace stanchion {

/// Axes that follow a quadrilateral: z is normal to both diagonals, and x and y bisect them, so
/// that they do not depend on which node is first.
Matrix3 facet_axes(const Corners& corners);

/// Takes the rigid motion out of a shell's nodes, and carries forces and stiffness back.
class FacetFrame {
 public:
  /// `initial` holds the corners about their mean, in `initial_axes`.
  FacetFrame(const Matrix3& initial_axes, const Corners& initial,
             const std::array<const NodeState*, 4>& nodes, bool exact);

  [[nodiscard]] const ShellVector& deformation() const { return deformation_; }

  /// Turns the forces that work on the deformation into the nodes' own, in place, and so too the
  /// stiffness, if one is given. With `geometric`, that gains the symmetric part of what the
  /// frame's movement causes.
  void to_global(Eigen::Map<ShellVector> forces, double* stiffness, bool geometric) const;

 private:
  using Columns3 = Eigen::Matrix<double, 24, 3>;
  using Stiffness = Eigen::Map<ShellMatrix>;

  /// The frame turns by the sum over both diagonals of turn(d)^T times the diagonal's change.
  [[nodiscard]] Matrix3 turn(int d) const;
  [[nodiscard]] Matrix3 turn_change(const Vector3& moment, int d, int e) const;
  void add_frame_movement(Columns3 with_turn, const Vector3& moment, Stiffness stiffness) const;

  Matrix3 axes_;
  Corners corners_;  ///< As they now stand, in the frame.
  ShellVector deformation_;
  bool exact_;
};

}  // namespace stanchion
