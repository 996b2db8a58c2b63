#include "elements/springs.hpp"

#include "elements/spin_map.hpp"

namespace stanchion::inline elements {
namespace {

Response respond(const UniaxialLaw& law, double movement, const ElementCall& call,
                 std::size_t offset) {
  Response r;
  law.update({{&movement, 1},
              {&r.stress, 1},
              {&r.tangent, 1},
              call.committed + offset,
              call.trial + offset});
  if (call.kinematics == Kinematics::stress_stiffness) r.tangent = 0;
  return r;
}

}  // namespace

Spring::Spring(std::span<const int> nodes, const SpringSection& section)
    : Element(nodes.size() == 1 ? std::vector<Dof>{{nodes[0], section.freedoms[0]}}
                                : std::vector<Dof>{{nodes[0], section.freedoms[0]},
                                                   {nodes[1], section.freedoms[1]}}),
      law_(section.law) {}

bool Spring::evaluate(const ElementCall& call) const {
  constexpr std::array<double, 2> sign = {1, -1};
  const std::size_t n = dofs().size();
  double movement = 0;
  for (std::size_t i = 0; i < n; ++i)
    movement += sign[i] * call.nodes[dofs()[i].node].u[dofs()[i].freedom];
  const Response response = respond(*law_, movement, call, 0);
  for (std::size_t i = 0; i < n; ++i) {
    call.force[i] = sign[i] * response.stress;
    for (std::size_t j = 0; j < n; ++j)
      call.tangent[i * n + j] = sign[i] * sign[j] * response.tangent;
  }
  return true;
}

RotationalJoint::RotationalJoint(std::span<const int> nodes, const HingeSection& section)
    : Element(dofs_of(nodes, {rx, ry, rz})),
      x_axis_(section.x_axis),
      y_axis_(section.y_axis),
      laws_(section.laws) {}

std::size_t RotationalJoint::state_size() const {
  return laws_[0]->state_size() + laws_[1]->state_size() + laws_[2]->state_size();
}

bool RotationalJoint::evaluate(const ElementCall& call) const {
  const NodeState& moving = call.nodes[dofs().front().node];
  const NodeState& base = call.nodes[dofs().back().node];
  const bool exact = call.kinematics == Kinematics::exact;
  const Matrix3 initial = axes_from(vector_of(x_axis_), vector_of(y_axis_));
  const Matrix3 axes = exact ? Matrix3(rotation_of(base) * initial) : initial;
  const Vector3 theta =
      exact ? rotation_vector(axes.transpose() * rotation_of(moving) * initial)
            : Vector3(axes.transpose() * (small_rotation_of(moving) - small_rotation_of(base)));
  Vector3 moment;
  Vector3 slope;
  std::size_t offset = 0;
  for (int i = 0; i < 3; ++i) {
    const Response response = respond(*laws_[i], theta[i], call, offset);
    moment[i] = response.stress;
    slope[i] = response.tangent;
    offset += laws_[i]->state_size();
  }

  const SpinJacobian map(exact ? theta : Vector3::Zero());
  const Vector3 m = axes * map.matrix().transpose() * moment;
  Matrix3 local = map.matrix().transpose() * slope.asDiagonal() * map.matrix();
  Matrix3 carried = Matrix3::Zero();  // The moment turns with the base.
  if (call.kinematics != Kinematics::first_order) {
    local += map.stiffness(moment);
    carried = -spin(m);
  }
  const Matrix3 k = axes * local * axes.transpose();
  Eigen::Matrix<double, 6, 6> tangent;
  tangent << k, carried - k, -k, k - carried;
  Eigen::Vector<double, 6>::Map(call.force) << m, -m;
  Eigen::Matrix<double, 6, 6>::Map(call.tangent) = (tangent + tangent.transpose()) / 2;
  return true;
}

}  // namespace stanchion::inline elements
