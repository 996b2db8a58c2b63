#pragma once
// The basic system of a force-based beam (Spacone et al. 1996): basic deformations in, basic forces
// out.

#include <Eigen/Core>

#include "elements/beam/beam.hpp"

namespace stanchion::inline elements_beam {

/// For a section of S components. The deformations are the elongation, and then for each further
/// component c its two end rotations: the integrals of (xi - 1) e[c] and of xi e[c] along the beam.
template <int S>
struct BeamBasis {
  static constexpr int size = 2 * S - 1;
  using Vector = Eigen::Vector<double, size>;
  using Matrix = Eigen::Matrix<double, size, size>;
  using SectionForces = Eigen::Vector<double, S>;
  using SectionMatrix = Eigen::Matrix<double, S, S>;
  using Interpolation = Eigen::Matrix<double, S, size>;

  struct Load {
    Eigen::Vector3d now = Eigen::Vector3d::Zero();  ///< On each unit of length, in local axes.
    Eigen::Vector3d rate = Eigen::Vector3d::Zero();
  };

  struct Response {
    Vector force;
    Vector force_rate;
    Matrix stiffness;
  };

  /// Section forces from end forces, which equilibrium gives exactly.
  static Interpolation interpolation(double xi) {
    Interpolation b = Interpolation::Zero();
    b(0, 0) = 1;
    for (int c = 1; c < S; ++c) {
      b(c, 2 * c - 1) = xi - 1;
      b(c, 2 * c) = xi;
    }
    return b;
  }

  /// Section forces from a uniform load on a simply supported span.
  static SectionForces span_forces(const Eigen::Vector3d& load, double L, double xi) {
    const double parabola = L * L * xi * (1 - xi) / 2;
    return Eigen::Vector4d(load.x() * L * (0.5 - xi), load.y() * parabola, load.z() * parabola, 0)
        .head<S>();
  }

  static SectionMatrix matrix_of(const std::array<SectionVector, 4>& rows) {
    return SectionMatrix::NullaryExpr([&](Eigen::Index i, Eigen::Index j) { return rows[i][j]; });
  }
};

/// Elastic, or force-based with fibres, as its section says.
template <int S>
class BeamBody {
 public:
  using Basis = BeamBasis<S>;

  BeamBody(std::shared_ptr<const BeamSection> section, double L);

  [[nodiscard]] std::size_t state_size() const;
  [[nodiscard]] const BeamSection& section() const { return *section_; }

  /// False if the sections cannot be brought into equilibrium.
  bool respond(const typename Basis::Vector& deformation, const typename Basis::Load& load,
               const ElementCall& call, typename Basis::Response& response) const;

  [[nodiscard]] ElementReading read(const double* state) const;

 private:
  bool respond_to_strain(const typename Basis::Vector& deformation,
                         const typename Basis::Load& load, const ElementCall& call,
                         typename Basis::Response& response) const;

  void respond_elastically(const typename Basis::Vector& deformation,
                           const typename Basis::Load& load, typename Basis::Response& response,
                           SectionRow& at_sections) const;

  std::shared_ptr<const BeamSection> section_;
  double L_;
  typename Basis::Matrix shear_flexibility_;
  typename Basis::SectionMatrix elastic_flexibility_;
  typename Basis::Matrix elastic_stiffness_;
};

/// The first numbers of every beam's state; its body's follow.
struct BeamRecord {
  double L;
  double axial;
  double torque;
  std::array<double, 2> major;  ///< At each end.
  std::array<double, 2> minor;
  Xyz load;
};

/// The call's load in local axes, which are the columns of `axes`.
template <int S>
typename BeamBasis<S>::Load span_load(const Eigen::Matrix3d& axes, const ElementCall& call) {
  if (call.load == nullptr) return {};
  const Eigen::Vector3d rate = axes.transpose() * Eigen::Vector3d::Map(call.load->growing.data());
  return {axes.transpose() * Eigen::Vector3d::Map(call.load->held.data()) + call.load_factor * rate,
          rate};
}

/// What beams in a plane and in space have in common.
template <int S>
class BeamElement : public Element {
 public:
  BeamElement(std::vector<Dof> dofs, const BeamSpec& spec)
      : Element(std::move(dofs)),
        nodes_(spec.nodes),
        body_(spec.section,
              std::hypot(spec.ends[1][0] - spec.ends[0][0], spec.ends[1][1] - spec.ends[0][1],
                         spec.ends[1][2] - spec.ends[0][2])) {}

  [[nodiscard]] std::size_t state_size() const override {
    return doubles_in<BeamRecord> + body_.state_size();
  }
  [[nodiscard]] ElementReading read(const double* state) const override {
    return body_.read(state);
  }
  [[nodiscard]] bool has_symmetric_tangent() const override {
    return !body_.section().fibres || body_.section().fibres->has_symmetric_tangent();
  }

 protected:
  [[nodiscard]] const std::array<int, 2>& ends() const { return nodes_; }
  [[nodiscard]] const BeamBody<S>& beam_body() const { return body_; }

 private:
  std::array<int, 2> nodes_;
  BeamBody<S> body_;
};

std::unique_ptr<Element> make_plane_beam(const BeamSpec& spec);
std::unique_ptr<Element> make_space_beam(const BeamSpec& spec);

}  // namespace stanchion::inline elements_beam
