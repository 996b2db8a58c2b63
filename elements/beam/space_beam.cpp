#include "elements/beam/beam_body.hpp"
#include "elements/beam/second_order.hpp"
#include "elements/small_products.hpp"

namespace stanchion::inline elements_beam {
namespace {

template <int S>
std::vector<Dof> space_dofs(const BeamSpec& spec) {
  std::vector<Dof> dofs = dofs_of(spec.nodes, {ux, uy, uz, rx, ry, rz});
  if (S == 4)
    dofs.insert(dofs.end(), {{spec.warping_nodes[0], warp}, {spec.warping_nodes[1], warp}});
  return dofs;
}

std::shared_ptr<const SecondOrderStrains> strains_for(const BeamSpec& spec, double L) {
  std::shared_ptr<const SecondOrderStrains> own;
  auto& strains = spec.shared != nullptr ? (*spec.shared)[L] : own;
  if (!strains) strains = std::make_shared<const SecondOrderStrains>(*spec.section, L);
  return strains;
}

/// With S = 4 the section warps, and the bimoment acts on the fibres. Uniform torsion is elastic.
template <int S>
class SpaceBeam final : public BeamElement<S> {
 public:
  explicit SpaceBeam(const BeamSpec& spec)
      : BeamElement<S>(space_dofs<S>(spec), spec),
        L_((vector_of(spec.ends[1]) - vector_of(spec.ends[0])).norm()),
        axes_(axes_from(vector_of(spec.ends[1]) - vector_of(spec.ends[0]),
                        vector_of(spec.depth_direction))),
        strains_(strains_for(spec, L_)) {}

  [[nodiscard]] bool evaluate(const ElementCall& call) const override { return respond(call); }

 private:
  STANCHION_WITH_AVX2 bool respond(const ElementCall& call) const {
    const bool exact = call.kinematics == Kinematics::exact;
    const ChordFrame frame(axes_, L_, call.nodes[this->ends()[0]], call.nodes[this->ends()[1]],
                           exact);
    ChordFrame::Local d = frame.deformation();
    for (int i = 12; i < size; ++i) d[i - 5] = call.nodes[this->dofs()[i].node].u[warp];

    Eigen::Matrix<double, 9, count> gradient = strains_->linear.transpose();
    for (int k = 0; k < count && exact; ++k)
      add_product(gradient.col(k), strains_->quadratic[k], d);
    const Eigen::Matrix<double, count, 9> rates = gradient.transpose();
    const Basic deformation = product_of((strains_->linear + rates).eval(), d) / 2;

    const auto load = span_load<S>(axes_, call);
    typename BeamBasis<S>::Response body;
    if (!this->beam_body().respond(deformation.template head<in_body>(), load, call, body))
      return false;
    BasicMatrix stiffness = uniform_torsion();
    Basic forces = product_of(stiffness, deformation);
    forces.template head<in_body>() += body.force;
    stiffness.template topLeftCorner<in_body, in_body>() += body.stiffness;

    const ChordFrame::Local local = product_of(gradient, forces);
    const double warping_torque = -(forces[5] + forces[6]) / L_;  // The bimoment's slope.
    *reinterpret_cast<BeamRecord*>(call.trial) = {L_,
                                                  local[0],
                                                  forces[twist] + warping_torque,
                                                  {local[3], -local[6]},
                                                  {-local[2], local[5]},
                                                  xyz_of(load.now)};
    Eigen::Vector<double, size>::Map(call.force) = frame.forces(local).template head<size>();
    if (call.load != nullptr) {
      Eigen::Vector<double, size>::Map(call.force_rate) =
          frame.forces(product_of(gradient.template leftCols<in_body>(), body.force_rate))
              .template head<size>();
    }
    if (!call.tangent_wanted) return true;

    ChordFrame::LocalMatrix k = ChordFrame::LocalMatrix::Zero();
    if (call.kinematics != Kinematics::stress_stiffness)
      add_product(k, gradient, product_of(stiffness, rates));
    const bool geometric = call.kinematics != Kinematics::first_order;
    if (geometric) {
      add_product(Eigen::Vector<double, 81>::Map(k.data()),
                  Eigen::Matrix<double, 81, count>::Map(strains_->quadratic[0].data()), forces);
    }
    Eigen::Matrix<double, size, size>::Map(call.tangent) =
        frame.tangent(local, k, geometric).template topLeftCorner<size, size>();
    return true;
  }

  static constexpr int size = S == 4 ? 14 : 12;
  static constexpr int in_body = BeamBasis<S>::size;
  static constexpr int count = SecondOrderStrains::count;
  static constexpr int twist = SecondOrderStrains::twist;
  static_assert(sizeof(ChordFrame::LocalMatrix) == 81 * sizeof(double));  // No gaps in a list.
  using Basic = Eigen::Vector<double, count>;
  using BasicMatrix = Eigen::Matrix<double, count, count>;

  /// The energy GJ phi'^2 / 2, over the linear or cubic twist.
  [[nodiscard]] BasicMatrix uniform_torsion() const {
    const double GJ = this->beam_body().section().GJ;
    BasicMatrix k = BasicMatrix::Zero();
    k(twist, twist) = GJ / L_;
    if (S == 4) {
      k(5, 5) = k(6, 6) = 4 * GJ * L_ / 30;
      k(5, 6) = k(6, 5) = -GJ * L_ / 30;
    }
    return k;
  }

  double L_;
  Matrix3 axes_;
  std::shared_ptr<const SecondOrderStrains> strains_;
};

}  // namespace

std::unique_ptr<Element> make_space_beam(const BeamSpec& spec) {
  if (spec.section->components == 4) return std::make_unique<SpaceBeam<4>>(spec);
  return std::make_unique<SpaceBeam<3>>(spec);
}

}  // namespace stanchion::inline elements_beam
