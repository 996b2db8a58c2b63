#include <Eigen/LU>

#include "core/error.hpp"
#include "elements/shell/facet_parts.hpp"

namespace stanchion::inline elements_shell {
namespace {

using Row = FacetRows<1, 4>;
template <int rows>
using Rows = FacetRows<rows, 4>;
using Matrix2 = Eigen::Matrix2d;
using Gradients = Eigen::Matrix<double, 2, 4>;

constexpr std::array<double, 4> corner_xi = {-1, 1, 1, -1};
constexpr std::array<double, 4> corner_eta = {-1, -1, 1, 1};

/// The bilinear shape functions at a point of the parent square, and their derivatives there.
struct Bilinear {
  Bilinear(double xi, double eta) : natural(xi, eta) {
    for (int i = 0; i < 4; ++i) {
      N[i] = (1 + corner_xi[i] * xi) * (1 + corner_eta[i] * eta) / 4;
      dN.col(i) << corner_xi[i] * (1 + corner_eta[i] * eta) / 4,
          corner_eta[i] * (1 + corner_xi[i] * xi) / 4;
    }
  }

  Eigen::Vector2d natural;
  Eigen::RowVector4d N;
  Gradients dN;
};

struct Mapping {
  Bilinear shape;
  Matrix2 inverse;  ///< Of the Jacobian: from derivatives by xi and eta to those by x and y.
  double det_J;

  Mapping(const Bilinear& at, const Corners<4>& corners) : shape(at) {
    const Matrix2 jacobian = at.dN * corners.topRows<2>().transpose();
    inverse = jacobian.inverse();
    det_J = jacobian.determinant();
  }
};

struct Membrane {
  std::array<Rows<3>, 4> strain;
  std::array<Row, 4> rotation;
};

/// QM6 (Taylor, Beresford and Wilson 1976). The incompatible modes 1 - xi^2 and 1 - eta^2 remove
/// shear locking in in-plane bending. Their gradients use the Jacobian at the centre, to pass the
/// patch test, and they are statically condensed once, with the elastic moduli.
Membrane qm6_membrane(const Corners<4>& corners, const std::array<Mapping, 4>& maps,
                      const Matrix3& moduli) {
  const Rows<4> u = at_nodes<4>(ux);
  const Rows<4> v = at_nodes<4>(uy);
  const Mapping centre(Bilinear(0, 0), corners);
  std::array<Matrix2, 4> mode_gradients;
  Eigen::Matrix4d mode_stiffness = Eigen::Matrix4d::Zero();
  Rows<4> coupling = Rows<4>::Zero();
  for (int g = 0; g < 4; ++g) {
    mode_gradients[g] =
        centre.det_J / maps[g].det_J * centre.inverse * maps[g].shape.natural.asDiagonal();
    Gradients of_u = Gradients::Zero();
    Gradients of_v = Gradients::Zero();
    of_u.leftCols<2>() = of_v.rightCols<2>() = mode_gradients[g];
    const Eigen::Matrix<double, 3, 4> modes = symmetric_gradient(of_u, of_v);
    const Gradients gradients = maps[g].inverse * maps[g].shape.dN;
    const Eigen::Matrix<double, 4, 3> work = maps[g].det_J * modes.transpose() * moduli;
    mode_stiffness += work * modes;
    coupling += combine(work, symmetric_gradient(combine(gradients, u), combine(gradients, v)));
  }
  const Rows<4> amplitudes = combine(Eigen::Matrix4d(-mode_stiffness.inverse()), coupling);
  Membrane membrane;
  for (int g = 0; g < 4; ++g) {
    const Gradients gradients = maps[g].inverse * maps[g].shape.dN;
    const Rows<2> of_u =
        combine(gradients, u) + combine(mode_gradients[g], Rows<2>(amplitudes.topRows<2>()));
    const Rows<2> of_v =
        combine(gradients, v) + combine(mode_gradients[g], Rows<2>(amplitudes.bottomRows<2>()));
    membrane.strain[g] = symmetric_gradient(of_u, of_v);
    membrane.rotation[g] = (of_v.row(0) - of_u.row(1)) / 2;
  }
  return membrane;
}

}  // namespace

Facet quadrilateral_facet(const Corners<4>& corners, const ShellSection& section, bool bonded) {
  for (int i = 0; i < 4; ++i) {
    if (!(Mapping(Bilinear(corner_xi[i], corner_eta[i]), corners).det_J > 0))
      throw InputError("a shell element is not a convex quadrilateral.");
  }
  FacetBuilder<4> builder(section);
  const auto gauss_point = [&](int g) {  // Of 2 x 2, whose weights are one.
    return Mapping(Bilinear(corner_xi[g] / std::sqrt(3), corner_eta[g] / std::sqrt(3)), corners);
  };
  const std::array maps = {gauss_point(0), gauss_point(1), gauss_point(2), gauss_point(3)};
  const Membrane membrane = qm6_membrane(corners, maps, builder.moduli());
  const DiscreteKirchhoffMindlin<4> plate(corners,
                                          bonded ? HUGE_VAL : builder.bending_over_shear());

  Rows<4> drilling;
  for (int g = 0; g < 4; ++g) {
    const Mapping& map = maps[g];
    const double xi = map.shape.natural.x();
    const double eta = map.shape.natural.y();
    Gradients quadratic;  // Of the four mid-side shape functions.
    quadratic << -xi * (1 - eta), (1 - eta * eta) / 2, -xi * (1 + eta), -(1 - eta * eta) / 2,
        -(1 - xi * xi) / 2, -eta * (1 + xi), (1 - xi * xi) / 2, -eta * (1 - xi);
    Gradients sides;
    sides << 1 - eta, 0, -1 - eta, 0, 0, 1 + xi, 0, xi - 1;
    builder.add_point(g, map.det_J, membrane.strain[g],
                      plate.curvature(map.inverse * map.shape.dN, map.inverse * quadratic),
                      plate.shear(map.inverse * sides / 4));
    drilling.row(g) = map.shape.N * at_nodes<4>(rz) - membrane.rotation[g];
  }
  builder.add_drilling_penalty(drilling);
  for (int i = 0; i < 4; ++i) builder.facet.warp[i] = corners(2, i);
  return builder.facet;
}

}  // namespace stanchion::inline elements_shell
