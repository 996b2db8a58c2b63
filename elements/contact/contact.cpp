#include "elements/contact/contact.hpp"

#include "elements/rotations.hpp"
#include "materials/uniaxial_law.hpp"

namespace stanchion::inline elements_contact {
namespace {

constexpr double penalty_factor = 5;        // On E / h.
constexpr double stiffening_ratio = 0.004;  // Of h.
constexpr double stiffening_factor = 20;    // On the normal penalty.
constexpr double tangential_ratio = 0.2;    // Of the normal penalty.

std::vector<Dof> dofs_in(const MortarNode& mortar) {
  std::vector<int> nodes;
  nodes.reserve(mortar.terms.size());
  for (const MortarNode::Term& term : mortar.terms) nodes.push_back(term.node);
  return dofs_of(nodes, {ux, uy, uz});
}

/// The master's movement less the slave's.
Vector3 relative_movement(const MortarNode& mortar, std::span<const NodeState> nodes) {
  Vector3 sum = Vector3::Zero();
  for (const MortarNode::Term& term : mortar.terms)
    sum += term.weight * translation_of(nodes[term.node]);
  return sum;
}

/// The stresses at a node, and their derivatives with the gap and the relative movement.
struct Traction {
  double pressure = 0;
  Vector3 shear = Vector3::Zero();
  double closing = 0;
  Vector3 shear_with_gap = Vector3::Zero();
  Matrix3 shear_with_slip = Matrix3::Zero();
  ContactState::Slip slip;
};

void spread(const MortarNode& mortar, const Traction& t, const ElementCall& call) {
  const auto n = static_cast<Eigen::Index>(mortar.terms.size());
  auto force = Eigen::Matrix3Xd::Map(call.force, 3, n);
  auto tangent = Eigen::MatrixXd::Map(call.tangent, 3 * n, 3 * n);
  const bool stiff = call.tangent_wanted && call.kinematics != Kinematics::stress_stiffness;
  for (Eigen::Index i = 0; i < n; ++i) {
    const double weight = mortar.area * mortar.terms[i].weight;
    const Vector3 opening = mortar.area * vector_of(mortar.terms[i].gap_gradient);
    force.col(i) = weight * t.shear - t.pressure * opening;
    const Vector3 with_gap = weight * t.shear_with_gap + t.closing * opening;
    for (Eigen::Index j = 0; stiff && j < n; ++j) {
      tangent.block<3, 3>(3 * i, 3 * j) =
          with_gap * vector_of(mortar.terms[j].gap_gradient).transpose() +
          weight * mortar.terms[j].weight * t.shear_with_slip;
    }
  }
}

/// The direction of slip that the last tangent foretold. Where the true one has reversed, it gives
/// a tangent that brings the node to rest, in place of one that throws it to and fro (the
/// primal-dual Newton method: Chan, Golub and Mulet 1999; Hüeber, Stadler and Wohlmuth 2008). At
/// convergence the two are the same.
Vector3 dual_direction(const Vector3& trial_shear, const ContactState::Slip& last) {
  const double size = vector_of(last.trial_shear).norm();
  if (size == 0) return trial_shear.normalized();
  const Vector3 along = vector_of(last.trial_shear) / size;
  const Vector3 change = trial_shear / size - along;
  const Vector3 dual = along + change - along.dot(change) * vector_of(last.direction);
  return dual / std::max(1.0, dual.norm());
}

class ContactPoint final : public Element {
 public:
  ContactPoint(MortarNode mortar, const ContactSetting& setting)
      : Element(dofs_in(mortar)),
        mortar_(std::move(mortar)),
        stiffness_(setting.penalty.stiffness),
        stiffening_depth_(setting.penalty.stiffening_depth),
        sticking_(setting.penalty.sticking),
        friction_(setting.friction),
        first_gap_(mortar_.gap(setting.positions)),
        start_(relative_movement(mortar_, setting.committed)) {}

  [[nodiscard]] std::size_t state_size() const override { return doubles_in<ContactState>; }
  [[nodiscard]] bool has_symmetric_tangent() const override { return friction_ == 0; }

  [[nodiscard]] bool evaluate(const ElementCall& call) const override {
    double gap = first_gap_;
    for (const MortarNode::Term& term : mortar_.terms)
      gap += vector_of(term.gap_gradient).dot(translation_of(call.nodes[term.node]));
    Traction t;
    // Surfaces that just touch carry nothing, but already hold the bodies together.
    if (gap < 1e-9 * std::sqrt(mortar_.area)) {
      t.closing = -gap > stiffening_depth_ ? stiffening_factor * stiffness_ : stiffness_;
      t.pressure =
          stiffness_ * std::max(0.0, -gap) + (t.closing - stiffness_) * (-gap - stiffening_depth_);
      if (friction_ > 0) add_friction(call, t);
      spread(mortar_, t, call);
    }
    auto& state = *reinterpret_cast<ContactState*>(call.trial);
    state = {xyz_of(t.shear), t.pressure,     std::max(0.0, -gap),
             mortar_.area,    mortar_.normal, call.tangent_wanted ? t.slip : state.slip};
    return true;
  }

 private:
  /// An elastic trial, returned to Coulomb's cone.
  void add_friction(const ElementCall& call, Traction& t) const {
    const Vector3 normal = vector_of(mortar_.normal);
    const Matrix3 in_plane = Matrix3::Identity() - normal * normal.transpose();

    const Vector3 before = vector_of(reinterpret_cast<const ContactState*>(call.committed)->shear);
    t.shear = in_plane * (before + sticking_ * (relative_movement(mortar_, call.nodes) - start_));
    t.shear_with_slip = sticking_ * in_plane;
    const double size = t.shear.norm();
    const double limit = friction_ * t.pressure;
    if (size <= limit) return;
    const Vector3 along = t.shear / size;
    const Vector3 dual =
        dual_direction(t.shear, reinterpret_cast<const ContactState*>(call.trial)->slip);
    const Matrix3 lost = dual * along.transpose();
    t.slip = {xyz_of(t.shear), xyz_of(dual)};
    t.shear = limit * along;
    t.shear_with_slip = sticking_ * limit / size * (in_plane - (lost + lost.transpose()) / 2);
    t.shear_with_gap = -friction_ * t.closing * dual;
  }

  MortarNode mortar_;
  double stiffness_;
  double stiffening_depth_;
  double sticking_;
  double friction_;
  double first_gap_;
  Vector3 start_;
};

}  // namespace

Penalty penalty_of(const ContactPair& pair, std::span<const Xyz> positions) {
  const double h = finest_size(pair.slave, positions);
  const double stiffness = pair.stiffness.value_or(penalty_factor * pair.modulus / h);
  return {stiffness, pair.stiffness ? 1e6 * h : stiffening_ratio * h,
          pair.sticking.value_or(tangential_ratio * stiffness)};
}

std::unique_ptr<Element> make_contact_point(MortarNode mortar, const ContactSetting& setting) {
  return std::make_unique<ContactPoint>(std::move(mortar), setting);
}

}  // namespace stanchion::inline elements_contact
