#include "elements/solid/solid.hpp"

#include <Eigen/LU>

#include "core/error.hpp"
#include "elements/rotations.hpp"
#include "elements/solid/brick.hpp"
#include "elements/solid/material_point.hpp"
#include "elements/solid/shape_functions.hpp"

namespace stanchion::inline elements_solid {
namespace {

constexpr int most_dofs = 60;
using StrainDisplacement = Eigen::Matrix<double, 7, Eigen::Dynamic, 0, 7, most_dofs>;
using PerNode = Eigen::Matrix<double, 3, Eigen::Dynamic, 0, 3, most_dofs / 3>;

/// The total Lagrangian formulation (Bathe 1996, section 6.3), with Gauss quadrature.
class IsoparametricSolid final : public Element {
 public:
  IsoparametricSolid(const Cell& cell, const SolidSection& section, std::span<const Xyz> positions,
                     const StressTensor& initial)
      : Element(dofs_of(cell.nodes, {ux, uy, uz})),
        samples_(&gauss_points(cell.type, section.reduced_integration)),
        law_(section.law),
        initial_strain_(strain_under(*law_, initial)) {
    const Eigen::Matrix3Xd X = positions_of(cell.nodes, positions);
    for (const ShapeSample& sample : *samples_) {
      const Matrix3 J = X * sample.dN;
      if (!(J.determinant() > 0)) throw InputError(inside_out);
      points_.push_back({J.inverse(), sample.weight * J.determinant()});
      volume_ += points_.back().volume;
    }
    // A crack takes up one point's part of a quadratic element, and all of a linear one. A cube
    // holds six tetrahedra, or two wedges.
    const int in_cube = cell.nodes.size() == 20 ? 1 : (cell.nodes.size() == 6 ? 2 : 6);
    band_ = std::cbrt(in_cube * volume_) / (cell.nodes.size() > 8 ? 2 : 1);
  }

  [[nodiscard]] std::size_t state_size() const override {
    return points_.size() * point_state_size(*law_);
  }
  [[nodiscard]] bool has_symmetric_tangent() const override {
    return law_->has_symmetric_tangent();
  }
  [[nodiscard]] ElementReading read(const double* state) const override {
    return mean_reading(*law_, state, points_.size());
  }

  [[nodiscard]] SofteningWork softening_work(const double* state) const override {
    const SolidDamage mean = mean_damage(*law_, state, points_.size());
    return {volume_ * mean.work, volume_ * mean.added_work, volume_ * mean.lagging_work};
  }

  [[nodiscard]] bool evaluate(const ElementCall& call) const override {
    PerNode u(3, dofs().size() / 3);
    for (Eigen::Index i = 0; i < u.cols(); ++i)
      u.col(i) = translation_of(call.nodes[dofs()[3 * i].node]);
    const bool finite = call.kinematics == Kinematics::exact;
    constexpr Tensor<double> axes = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    for (std::size_t first = 0; first < points_.size(); first += points_in_batch) {
      const std::size_t count = std::min(points_in_batch, points_.size() - first);
      PerPoint<Gradient> at;
      PointComponents<double> strain{};
      for (std::size_t p = 0; p < count; ++p) {
        at[p] = gradient_at(first + p, u, finite);
        const Matrix3 twice_green = at[p].H + at[p].H.transpose() * at[p].F;
        for (int c = 0; c < 6; ++c)
          strain[c][p] = (c < 3 ? 0.5 : 1) * twice_green(voigt_axes[c][0], voigt_axes[c][1]);
        strain[dilatation][p] =
            finite ? log_volume_ratio(tensor_of([&](int i, int j) { return at[p].H(i, j); }))
                   : at[p].H.trace();
      }
      const std::size_t offset = first * point_state_size(*law_);
      PointResponses responses;
      if (!respond(
              *law_, strain,
              {count, &axes, &initial_strain_, finite, call.tangent_wanted, call.committed + offset,
               call.trial + offset, band_, call.viscosity, call.extrapolation},
              responses))
        return false;
      for (std::size_t p = 0; p < count; ++p)
        add_point(at[p], points_[first + p].volume, responses, p, call);
    }
    return true;
  }

 private:
  struct Place {
    Matrix3 inverse_jacobian;
    double volume = 0;
  };

  struct Gradient {
    PerNode of_shapes;
    Matrix3 H;  ///< Of the displacement.
    Matrix3 F;  ///< The identity, if the strain is small.
  };

  [[nodiscard]] Gradient gradient_at(std::size_t p, const PerNode& u, bool finite) const {
    Gradient at{(*samples_)[p].dN.lazyProduct(points_[p].inverse_jacobian).transpose()};
    at.H = u.lazyProduct(at.of_shapes.transpose());
    at.F = finite ? Matrix3(Matrix3::Identity() + at.H) : Matrix3::Identity();
    return at;
  }

  static void add_point(const Gradient& at, double volume, const PointResponses& responses,
                        std::size_t p, const ElementCall& call) {
    const auto& [gradients, H, F] = at;
    const Eigen::Index nodes = gradients.cols();
    const PerNode spatial = F.inverse().transpose().lazyProduct(gradients);
    StrainDisplacement B(7, 3 * nodes);
    B.row(dilatation) = spatial.reshaped();
    for (int c = 0; c < 6; ++c) {
      const auto [a, b] = voigt_axes[c];
      for (Eigen::Index i = 0; i < nodes; ++i)
        B.block<1, 3>(c, 3 * i) =
            (a == b ? 0.5 : 1) * (gradients(a, i) * F.col(b) + gradients(b, i) * F.col(a));
    }

    const Eigen::Vector<double, 7> stress = Eigen::Vector<double, 7>::NullaryExpr(
        [&](Eigen::Index c) { return volume * responses.stress[c][p]; });
    Eigen::VectorXd::Map(call.force, B.cols()) += B.transpose().lazyProduct(stress);
    auto tangent = Eigen::MatrixXd::Map(call.tangent, B.cols(), B.cols());
    if (call.tangent_wanted && call.kinematics != Kinematics::stress_stiffness) {
      const Eigen::Matrix<double, 7, 7> moduli = Eigen::Matrix<double, 7, 7>::NullaryExpr(
          [&](Eigen::Index a, Eigen::Index b) { return volume * responses.tangent[a][b][p]; });
      const StrainDisplacement weighed = moduli.lazyProduct(B);
      tangent += B.transpose().lazyProduct(weighed);
    }
    if (!call.tangent_wanted || call.kinematics == Kinematics::first_order) return;
    const Matrix3 S{{stress[0], stress[5], stress[4]},
                    {stress[5], stress[1], stress[3]},
                    {stress[4], stress[3], stress[2]}};
    for (Eigen::Index j = 0; j < nodes; ++j) {
      for (Eigen::Index i = 0; i < nodes; ++i) {
        tangent.block<3, 3>(3 * i, 3 * j) +=
            gradients.col(i).dot(S * gradients.col(j)) * Matrix3::Identity() -
            stress[dilatation] * spatial.col(j) * spatial.col(i).transpose();
      }
    }
  }

  const std::vector<ShapeSample>* samples_;
  SolidLawPtr law_;
  Tensor<double> initial_strain_;
  std::vector<Place> points_;
  double volume_ = 0;
  double band_ = 0;  ///< The width of the crack band.
};

}  // namespace

std::unique_ptr<Element> make_solid(const Cell& cell, const SolidSection& section,
                                    std::span<const Xyz> positions, const StressTensor& initial) {
  if (cell.type == CellType::hexahedron)
    return make_brick(cell.nodes, positions, section.law, initial);
  return std::make_unique<IsoparametricSolid>(cell, section, positions, initial);
}

std::vector<Xyz> body_forces(const Cell& cell, const SolidSection& section,
                             std::span<const Xyz> positions,
                             const std::function<Xyz(const Xyz&)>& per_volume) {
  const Eigen::Matrix3Xd X = positions_of(cell.nodes, positions);
  std::vector<Xyz> forces(cell.nodes.size());
  for (const ShapeSample& sample : gauss_points(cell.type, section.reduced_integration)) {
    const Vector3 force = sample.weight * Matrix3(X * sample.dN).determinant() *
                          vector_of(per_volume(xyz_of(X * sample.N)));
    for (Eigen::Index i = 0; i < X.cols(); ++i)
      Vector3::Map(forces[i].data()) += sample.N[i] * force;
  }
  return forces;
}

}  // namespace stanchion::inline elements_solid
