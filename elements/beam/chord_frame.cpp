#include "elements/beam/chord_frame.hpp"

namespace stanchion {

ChordFrame::ChordFrame(const Matrix3& initial_axes, double L, const NodeState& start,
                       const NodeState& end, bool exact)
    : axes_(initial_axes), length_(L), depth_{Vector3::UnitY(), Vector3::UnitY()} {
  const Vector3 moved = translation_of(end) - translation_of(start);
  if (exact) {
    const std::array<Matrix3, 2> ends = {rotation_of(start) * initial_axes,
                                         rotation_of(end) * initial_axes};
    const Vector3 span = L * initial_axes.col(0);
    const Vector3 mean_depth = (ends[0].col(1) + ends[1].col(1)) / 2;
    axes_ = axes_from(span + moved, mean_depth);
    length_ = (span + moved).norm();
    deformation_[0] = (2 * span + moved).dot(moved) / (length_ + L);
    for (int i = 0; i < 2; ++i) {
      const Matrix3 relative = axes_.transpose() * ends[i];
      const Vector3 theta = rotation_vector(relative);
      deformation_.segment<3>(1 + 3 * i) = theta;
      maps_[i] = TurnMap(theta);
      depth_[i] = relative.col(1) / axes_.col(1).dot(mean_depth);
    }
  }

  // The frame turns about y and z with the chord, and about x so that z stays normal to the mean
  // of the ends' y axes.
  frame_turn_(1, 2) = frame_turn_(2, 7) = 1 / length_;
  frame_turn_(1, 8) = frame_turn_(2, 1) = -1 / length_;
  frame_turn_.row(0) = (depth_[0].x() + depth_[1].x()) / 2 * frame_turn_.row(1);
  for (int i = 0; i < 2; ++i) {
    frame_turn_(0, 6 * i + 3) = depth_[i].y() / 2;
    frame_turn_(0, 6 * i + 4) = -depth_[i].x() / 2;
  }
  for (int i = 0; i < 2; ++i) {
    end_turn_[i] = -frame_turn_;
    end_turn_[i].middleCols<3>(6 * i + 3) += Matrix3::Identity();
    to_local_.middleRows<3>(1 + 3 * i) = maps_[i].matrix().lazyProduct(end_turn_[i]);
  }
  to_local_(0, 0) = -1;
  to_local_(0, 6) = to_local_(7, 12) = to_local_(8, 13) = 1;

  if (!exact) {
    Global movement;
    movement << Vector3::Zero(), axes_.transpose() * turns_of(start), axes_.transpose() * moved,
        axes_.transpose() * turns_of(end), 0, 0;
    deformation_ = to_local_.lazyProduct(movement);
  }
}

ChordFrame::Global ChordFrame::forces(const Local& local) const {
  Global global = to_local_.transpose().lazyProduct(local);
  for (int block = 0; block < 12; block += 3)
    global.segment<3>(block) = (axes_ * global.segment<3>(block)).eval();
  return global;
}

ChordFrame::GlobalMatrix ChordFrame::geometric_stiffness(const Local& forces) const {
  GlobalMatrix k = GlobalMatrix::Zero();
  Vector3 moment = Vector3::Zero();  // Of both ends, on their turns.
  std::array<Rows3, 2> depth_change;
  for (int i = 0; i < 2; ++i) {
    const Vector3 m = forces.segment<3>(1 + 3 * i);
    moment += maps_[i].matrix().transpose() * m;
    const Rows3 change = maps_[i].stiffness(m).lazyProduct(end_turn_[i]);
    k += end_turn_[i].transpose().lazyProduct(change);
    depth_change[i] = (-spin(depth_[i])).lazyProduct(end_turn_[i]);
  }

  // The nodal forces turn with the frame.
  const Global nodal = to_local_.transpose().lazyProduct(forces);
  for (int block = 0; block < 12; block += 3)
    k.middleRows<3>(block) -= spin(nodal.segment<3>(block)).lazyProduct(frame_turn_);

  // They hold the term -frame_turn^T moment, which changes with the length and the ends' y axes.
  using Row = Eigen::RowVector<double, 14>;
  const Row mean_change = (depth_change[0].row(1) + depth_change[1].row(1)) / 2;
  for (int i = 0; i < 2; ++i) {
    const Rows3 change = depth_change[i] - depth_[i] * mean_change;
    k.row(6 * i + 3) -= moment.x() / 2 * change.row(1);
    k.row(6 * i + 4) += moment.x() / 2 * change.row(0);
    k.row(2) -= moment.x() / (2 * length_) * change.row(0);
    k.row(8) += moment.x() / (2 * length_) * change.row(0);
  }
  const Global shear = frame_turn_.transpose() * moment;
  for (const int row : {1, 2, 7, 8}) k.row(row) += shear[row] / length_ * to_local_.row(0);
  return (k + k.transpose()) / 2;
}

ChordFrame::GlobalMatrix ChordFrame::tangent(const Local& forces, const LocalMatrix& stiffness,
                                             bool geometric) const {
  const Eigen::Matrix<double, 14, 9> to_global = to_local_.transpose();
  const Eigen::Matrix<double, 14, 9> half = to_global.lazyProduct(stiffness);
  GlobalMatrix k = half.lazyProduct(to_local_);
  if (geometric) k += geometric_stiffness(forces);
  for (int block = 0; block < 12; block += 3) {
    k.middleRows<3>(block) = axes_.lazyProduct(k.middleRows<3>(block)).eval();
    k.middleCols<3>(block) = k.middleCols<3>(block).lazyProduct(axes_.transpose()).eval();
  }
  return k;
}

}  // namespace stanchion
