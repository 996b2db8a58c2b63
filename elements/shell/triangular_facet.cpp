// The membrane is the OPT triangle of Felippa (2003), whose drilling rotations make it exact for
// bending in its plane. Its strain is a mean, from the sides' movement, and a linear part without a
// mean. With weights of zero it is the constant-strain triangle.

#include <Eigen/LU>

#include "core/error.hpp"
#include "elements/shell/facet_parts.hpp"

namespace stanchion::inline elements_shell {
namespace {

/// A side bows outwards by this times its length, times the change of rotation along it, over 8.
constexpr double opt_alpha = 1.5;

/// The strain along each side at corner 0, from the three nodes' rotations against the facet's.
const Matrix3 opt_beta{{1, 2, 1}, {0, 1, -1}, {-1, -1, -2}};

}  // namespace

Facet triangular_facet(const Corners<3>& corners, const ShellSection& section,
                       const DrillingWeights& weights) {
  using ThreeRows = FacetRows<3, 3>;
  using PerCorner = Eigen::Matrix<double, 2, 3>;
  PerCorner sides;
  for (int i = 0; i < 3; ++i) sides.col(i) = (corners.col((i + 1) % 3) - corners.col(i)).head<2>();
  const double area = sides.leftCols<2>().determinant() / 2;
  if (!(area > 1e-9 * sides.squaredNorm())) throw InputError("a shell element has no area.");
  PerCorner gradients;  // Of the area coordinates.
  for (int i = 0; i < 3; ++i)
    gradients.col(i) << -sides(1, (i + 1) % 3) / (2 * area), sides(0, (i + 1) % 3) / (2 * area);

  const FacetRows<2, 3> of_u = combine(gradients, at_nodes<3>(ux));
  const FacetRows<2, 3> of_v = combine(gradients, at_nodes<3>(uy));
  const ThreeRows drilling = at_nodes<3>(rz).rowwise() - (of_v.row(0) - of_u.row(1)) / 2;
  ThreeRows mean = symmetric_gradient(of_u, of_v);
  Matrix3 along_sides;  // Times their squared lengths, from xx, yy and xy.
  for (int i = 0; i < 3; ++i) {
    const double x = sides(0, i);
    const double y = sides(1, i);
    mean += weights.sides[i] * opt_alpha / (12 * area) * Vector3(y * y, x * x, -2 * x * y) *
            (drilling.row((i + 1) % 3) - drilling.row(i));
    along_sides.row(i) << x * x, y * y, x * y;
  }
  const double beta_0 = std::max(0.5 - 2 * section.nu * section.nu, 0.01);
  const Matrix3 from_sides = weights.inside * std::sqrt(beta_0) * area * along_sides.inverse();

  FacetBuilder<3> builder(section);
  const DiscreteKirchhoffMindlin<3> plate(corners, builder.bending_over_shear());
  for (int g = 0; g < 3; ++g) {
    const Vector3 L = Vector3::Constant(1.0 / 6) + Vector3::Unit(g) / 2;
    Matrix3 linear = Matrix3::Zero();
    PerCorner quadratic;
    PerCorner circulating;
    for (int i = 0; i < 3; ++i) {
      const int j = (i + 1) % 3;
      for (int k = 0; k < 9; ++k)
        linear((k / 3 + i) % 3, (k + i) % 3) += L[i] * opt_beta(k / 3, k % 3);
      quadratic.col(i) = 4 * (L[i] * gradients.col(j) + L[j] * gradients.col(i));
      circulating.col(i) = L[i] * gradients.col(j) - L[j] * gradients.col(i);
    }
    builder.add_point(g, area / 3, mean + combine(Matrix3(from_sides * linear), drilling),
                      plate.curvature(gradients, quadratic), plate.shear(circulating));
  }
  builder.add_drilling_penalty(drilling, 1 - weights.inside * weights.inside);
  return builder.facet;
}

}  // namespace stanchion::inline elements_shell
