#include <numbers>

#include "core/simd.hpp"
#include "elements/beam/beam_body.hpp"

namespace stanchion::inline elements_beam {
namespace {

using Vector6 = Eigen::Vector<double, 6>;
using Matrix6 = Eigen::Matrix<double, 6, 6>;

/// Follows its chord. Within the chord's frame, the axis also shortens as it bends, which brings in
/// the second-order moment along the element.
class PlaneBeam final : public BeamElement<2> {
 public:
  explicit PlaneBeam(const BeamSpec& spec)
      : BeamElement<2>(dofs_of(spec.nodes, {ux, uy, rz}), spec),
        span_(spec.ends[1][0] - spec.ends[0][0], spec.ends[1][1] - spec.ends[0][1]),
        L_(span_.norm()) {
    // Half the squared slope, integrated over a cubic; shear flattens its antisymmetric part.
    const double phi =
        12 * spec.section->stiffness[1][1] * spec.section->shear_flexibility[0] / (L_ * L_);
    const double symmetric = L_ / 12;
    const double antisymmetric = L_ / 20 / ((1 + phi) * (1 + phi));
    bowing_ << 0, 0, 0, 0, antisymmetric + symmetric, antisymmetric - symmetric, 0,
        antisymmetric - symmetric, antisymmetric + symmetric;
    axes_ << span_.x() / L_, -span_.y() / L_, 0, span_.y() / L_, span_.x() / L_, 0, 0, 0, 0;
  }

  [[nodiscard]] bool evaluate(const ElementCall& call) const override { return respond(call); }

 private:
  STANCHION_WITH_AVX2 bool respond(const ElementCall& call) const {
    const auto& a = call.nodes[ends()[0]].u;
    const auto& b = call.nodes[ends()[1]].u;
    const bool exact = call.kinematics == Kinematics::exact;
    const Eigen::Vector2d moved(b[ux] - a[ux], b[uy] - a[uy]);
    const Eigen::Vector2d chord = exact ? Eigen::Vector2d(span_ + moved) : span_;
    const double length = chord.norm();
    const double sideways = span_.x() * moved.y() - span_.y() * moved.x();
    const double turn = exact ? std::atan2(sideways, span_.dot(chord)) : sideways / (L_ * L_);
    const auto against_chord = [&](double rotation) {
      const double angle = turn - rotation;
      return exact && std::abs(angle) > std::numbers::pi
                 ? std::remainder(angle, 2 * std::numbers::pi)
                 : angle;
    };
    // Clockwise end rotations, since a positive e[1] stretches the fibres at positive y.
    const Eigen::Vector3d local((span_ + chord).dot(moved) / (length + L_), against_chord(a[rz]),
                                against_chord(b[rz]));

    Eigen::Matrix3d to_basic = Eigen::Matrix3d::Identity();
    Eigen::Vector3d basic = local;
    if (exact) {
      to_basic.row(0) += (bowing_ * local).transpose();
      basic[0] += local.dot(bowing_ * local) / 2;
    }
    const auto load = span_load<2>(axes_, call);
    BeamBasis<2>::Response body;
    if (!beam_body().respond(basic, load, call, body)) return false;
    const Eigen::Vector3d forces = to_basic.transpose() * body.force;
    *reinterpret_cast<BeamRecord*>(call.trial) = {
        L_, forces[0], 0, {-forces[1], forces[2]}, {}, {load.now.x(), load.now.y(), 0}};

    const double c = chord.x() / length;
    const double s = chord.y() / length;
    const Vector6 along(-c, -s, 0, c, s, 0);
    const Vector6 across = Vector6(s, -c, 0, -s, c, 0) / length;  // The chord's turn.
    Eigen::Matrix<double, 3, 6> B;
    B << along.transpose(), (across - Vector6::Unit(2)).transpose(),
        (across - Vector6::Unit(5)).transpose();
    Vector6::Map(call.force) = B.transpose() * forces;
    Vector6::Map(call.force_rate) = B.transpose() * (to_basic.transpose() * body.force_rate);

    Eigen::Matrix3d stiffness = Eigen::Matrix3d::Zero();
    auto tangent = Matrix6::Map(call.tangent);
    if (call.kinematics != Kinematics::stress_stiffness)
      stiffness = to_basic.transpose() * body.stiffness * to_basic;
    if (call.kinematics != Kinematics::first_order) {
      stiffness += forces[0] * bowing_;
      tangent = forces[0] * length * across * across.transpose() -
                (forces[1] + forces[2]) / length *
                    (along * across.transpose() + across * along.transpose());
    }
    tangent += B.transpose() * stiffness * B;
    return true;
  }

  Eigen::Vector2d span_;
  double L_;
  Eigen::Matrix3d bowing_;
  Eigen::Matrix3d axes_;  ///< A load out of the plane has no local part.
};

}  // namespace

std::unique_ptr<Element> make_plane_beam(const BeamSpec& spec) {
  return std::make_unique<PlaneBeam>(spec);
}

}  // namespace stanchion::inline elements_beam
