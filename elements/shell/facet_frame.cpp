// A movement d of the nodes turns the frame by G^T d. What is left, (I - S G^T) d, deforms the
// element, where S gives the nodes' movement in a rigid turn.

#include "elements/shell/facet_frame.hpp"

namespace stanchion {
namespace {

Vector3 diagonal(const Corners& corners, int first) {
  return corners.col(first + 2) - corners.col(first);
}

}  // namespace

Matrix3 facet_axes(const Corners& corners) {
  const Vector3 p = diagonal(corners, 0).normalized();
  const Vector3 q = diagonal(corners, 1).normalized();
  return axes_from(p - q, p + q);
}

FacetFrame::FacetFrame(const Matrix3& initial_axes, const Corners& initial,
                       const std::array<const NodeState*, 4>& nodes, bool exact)
    : axes_(initial_axes), corners_(initial), exact_(exact) {
  Corners moved;
  for (int i = 0; i < 4; ++i)
    moved.col(i) =
        initial_axes.transpose() * (translation_of(*nodes[i]) - translation_of(*nodes[0]));
  if (exact) {
    const Corners now = initial + (moved.colwise() - moved.rowwise().mean());
    const Matrix3 turned = facet_axes(now);
    axes_ = initial_axes * turned;
    corners_ = turned.transpose() * now;
    moved = corners_ - initial;
  }
  for (int i = 0; i < 4; ++i) {
    deformation_.segment<3>(6 * i) = moved.col(i);
    deformation_.segment<3>(6 * i + 3) =
        exact ? rotation_vector(axes_.transpose() * rotation_of(*nodes[i]) * initial_axes)
              : Vector3(axes_.transpose() * turns_of(*nodes[i]));
  }
}

FacetFrame::Columns3 FacetFrame::frame_turn() const {
  const Vector3 p = diagonal(corners_, 0);
  const Vector3 q = diagonal(corners_, 1);
  const double twice_area = p.cross(q).z();
  Columns3 G = Columns3::Zero();
  for (int d = 0; d < 2; ++d) {
    const Vector3& own = d == 0 ? p : q;
    const Vector3 other = (d == 0 ? Vector3(-q) : p) / twice_area;
    Matrix3 block;
    block << 0, 0, -own.y() / (2 * own.squaredNorm()), 0, 0, own.x() / (2 * own.squaredNorm()),
        other.x(), other.y(), 0;
    G.middleRows<3>(6 * d + 12) = block;
    G.middleRows<3>(6 * d) = -block;
  }
  return G;
}

/// The forces hold the term -G moment, and G changes as the diagonals do.
void FacetFrame::add_frame_change(const Vector3& moment, const Columns3& turn,
                                  Eigen::Ref<ShellMatrix> stiffness) const {
  using Row = Eigen::RowVector<double, 24>;
  const std::array<Vector3, 2> diagonals = {diagonal(corners_, 0), diagonal(corners_, 1)};
  std::array<Eigen::Matrix<double, 3, 24>, 2> change;
  for (int d = 0; d < 2; ++d) {
    change[d] = spin(diagonals[d]).lazyProduct(turn.transpose());
    change[d].middleCols<3>(6 * d + 12) += Matrix3::Identity();
    change[d].middleCols<3>(6 * d) -= Matrix3::Identity();
  }
  const auto& [p, q] = diagonals;
  const double twice_area = p.cross(q).z();
  const Row area_change = (q.y() * change[0].row(0) - q.x() * change[0].row(1) +
                           p.x() * change[1].row(1) - p.y() * change[1].row(0)) /
                          twice_area;
  const Vector3 tilting(moment.x(), moment.y(), 0);
  for (int d = 0; d < 2; ++d) {
    const Vector3& own = diagonals[d];
    const double length2 = own.squaredNorm();
    const Row stretch = 2 / length2 * own.transpose() * change[d];
    Eigen::Matrix<double, 3, 24> force;
    force << -moment.z() / (2 * length2) * (change[d].row(1) - own.y() * stretch),
        moment.z() / (2 * length2) * (change[d].row(0) - own.x() * stretch),
        (d == 0 ? -1 : 1) / twice_area *
            (tilting.transpose() * change[1 - d] - tilting.dot(diagonals[1 - d]) * area_change);
    stiffness.middleRows<3>(6 * d + 12) -= force;
    stiffness.middleRows<3>(6 * d) += force;
  }
}

void FacetFrame::to_global(Eigen::Ref<ShellVector> forces, Eigen::Ref<ShellMatrix> stiffness,
                           bool geometric) const {
  if (geometric) {
    Columns3 S;
    for (int i = 0; i < 4; ++i) {
      const int r = 6 * i + 3;
      const TurnMap map(exact_ ? Vector3(deformation_.segment<3>(r)) : Vector3::Zero());
      stiffness.middleCols<3>(r) = stiffness.middleCols<3>(r).lazyProduct(map.matrix()).eval();
      stiffness.middleRows<3>(r) =
          map.matrix().transpose().lazyProduct(stiffness.middleRows<3>(r)).eval();
      stiffness.block<3, 3>(r, r) += map.stiffness(forces.segment<3>(r));
      forces.segment<3>(r) = (map.matrix().transpose() * forces.segment<3>(r)).eval();
      S.middleRows<3>(6 * i) = -spin(corners_.col(i));
      S.middleRows<3>(r).setIdentity();
    }
    const Columns3 G = frame_turn();
    const Vector3 moment = S.transpose() * forces;  // What the forces lack of being in balance.
    Columns3 levers = Columns3::Zero();             // Its change with the corners' places.
    for (int i = 0; i < 4; ++i) levers.middleRows<3>(6 * i) = spin(forces.segment<3>(6 * i));
    forces -= G * moment;
    Columns3 carried;  // The forces turn with the frame.
    for (int block = 0; block < 24; block += 3)
      carried.middleRows<3>(block) = spin(forces.segment<3>(block));

    // All the terms in G are summed first, since only the symmetric part is wanted.
    const Columns3 left = stiffness.transpose().lazyProduct(S) + levers;
    const Matrix3 middle = left.transpose().lazyProduct(S);
    const Columns3 sum = stiffness.lazyProduct(S) + left + carried - G.lazyProduct(middle);
    stiffness -= sum.lazyProduct(G.transpose());
    add_frame_change(moment, G, stiffness);
  }
  for (int j = 0; j < 24; j += 3) {
    forces.segment<3>(j) = (axes_ * forces.segment<3>(j)).eval();
    for (int i = j; i < 24; i += 3) {
      const Matrix3 local =
          (stiffness.block<3, 3>(i, j) + stiffness.block<3, 3>(j, i).transpose()) / 2;
      const Matrix3 global = axes_ * local * axes_.transpose();
      stiffness.block<3, 3>(i, j) = global;
      stiffness.block<3, 3>(j, i) = global.transpose();
    }
  }
}

}  // namespace stanchion
