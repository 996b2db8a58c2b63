#pragma once
// What the triangle and the quadrilateral have in common. A row gives one quantity from all of a
// facet's freedoms.

#include "elements/shell/facet.hpp"
#include "elements/small_products.hpp"

namespace stanchion::inline elements_shell {

template <int rows, int N>
using FacetRows = Eigen::Matrix<double, rows, 6 * N, Eigen::RowMajor>;

/// Sums of the rows, with these weights.
template <class Weights, int rows, int size>
Eigen::Matrix<double, Weights::RowsAtCompileTime, size, Eigen::RowMajor> combine(
    const Weights& weights, const Eigen::Matrix<double, rows, size, Eigen::RowMajor>& parts) {
  return product_of(Eigen::Matrix<double, size, rows>::Map(parts.data()), weights.transpose())
      .transpose();
}

/// One freedom of each node.
template <int N>
FacetRows<N, N> at_nodes(Freedom freedom) {
  FacetRows<N, N> rows = FacetRows<N, N>::Zero();
  for (int i = 0; i < N; ++i) rows(i, 6 * i + freedom) = 1;
  return rows;
}

/// xx, yy and xy from the gradients of a vector's two components.
template <class Gradient>
auto symmetric_gradient(const Gradient& of_x, const Gradient& of_y) {
  Eigen::Matrix<double, 3, Gradient::ColsAtCompileTime, Eigen::RowMajor> strain;
  strain << of_x.row(0), of_y.row(1), of_x.row(1) + of_y.row(0);
  return strain;
}

/// DKMT and DKMQ (Katili 1993). Each side acts as a Timoshenko beam: the mismatch of its chord's
/// slope and its ends' mean rotation splits into a quadratic rotation and a constant assumed shear
/// strain. Side i runs from corner i to the next.
template <int N>
class DiscreteKirchhoffMindlin {
 public:
  using Gradients = Eigen::Matrix<double, 2, N>;

  DiscreteKirchhoffMindlin(const Corners<N>& corners, double bending_over_shear) {
    const FacetRows<N, N> w = at_nodes<N>(uz);
    for (int i = 0; i < N; ++i) {
      const int j = (i + 1) % N;
      const Eigen::Vector2d side = (corners.col(j) - corners.col(i)).template head<2>();
      const double L = side.norm();
      const double phi = 12 * bending_over_shear / (L * L);
      const FacetRows<1, N> mismatch =
          (w.row(j) - w.row(i) + side.x() * (beta_x_.row(i) + beta_x_.row(j)) / 2 +
           side.y() * (beta_y_.row(i) + beta_y_.row(j)) / 2) /
          L;
      delta_beta_x_.row(i) = -1.5 / (1 + phi) * side.x() / L * mismatch;
      delta_beta_y_.row(i) = -1.5 / (1 + phi) * side.y() / L * mismatch;
      side_shear_.row(i) = 1 / (1 + 1 / phi) * L * mismatch;
    }
  }

  /// From the gradients of the corners' shape functions, and of the quadratic ones of the sides.
  [[nodiscard]] FacetRows<3, N> curvature(const Gradients& corner, const Gradients& middle) const {
    return symmetric_gradient<FacetRows<2, N>>(
        combine(corner, beta_x_) + combine(middle, delta_beta_x_),
        combine(corner, beta_y_) + combine(middle, delta_beta_y_));
  }

  /// From a vector for each side, whose integral is one along that side and zero along the others.
  [[nodiscard]] FacetRows<2, N> shear(const Gradients& sides) const {
    return combine(sides, side_shear_);
  }

 private:
  FacetRows<N, N> beta_x_ = at_nodes<N>(ry);  ///< A point at height z moves by z beta.
  FacetRows<N, N> beta_y_ = -at_nodes<N>(rx);
  FacetRows<N, N> delta_beta_x_;
  FacetRows<N, N> delta_beta_y_;
  FacetRows<N, N> side_shear_;  ///< Times the side's length.
};

/// Gathers a facet's strain operators, point by point.
template <int N>
class FacetBuilder {
 public:
  explicit FacetBuilder(const ShellSection& section) {
    const double nu = section.nu;
    const double modulus = section.E / (1 - nu * nu);
    facet.moduli = {
        {{modulus, nu * modulus, 0}, {nu * modulus, modulus, 0}, {0, 0, (1 - nu) / 2 * modulus}}};
    D_ = modulus * section.t * section.t * section.t / 12;
    Gt_ = facet.moduli[2][2] * section.t;
  }

  [[nodiscard]] Matrix3 moduli() const { return Matrix3::Map(facet.moduli[0].data()); }
  [[nodiscard]] double bending_over_shear() const { return D_ / (Gt_ * 5 / 6); }

  void add_point(int g, double area, const FacetRows<3, N>& membrane,
                 const FacetRows<3, N>& curvature, const FacetRows<2, N>& shear) {
    for (int c = 0; c < 3; ++c) {
      set(facet.membrane, g, c, membrane.row(c));
      set(facet.plate, g, c, curvature.row(c));
      if (c < 2) set(facet.plate, g, 3 + c, std::sqrt(area * Gt_ * 5 / 6) * shear.row(c));
    }
    facet.areas[g] = area;
  }

  /// A penalty on the drilling rotation less the membrane's, at each point (after Hughes and Brezzi
  /// 1989). It is stiff on the mean, so that moments pass between warped elements, and only as
  /// stiff as the plate on the variation, or curved shells would lock.
  void add_drilling_penalty(const FacetRows<N, N>& drilling, double scale = 1) {
    const double area = simd::sum_of(facet.areas);
    const double on_mean = std::min(100 * D_, 0.1 * Gt_ * area);
    const double on_each = std::min(0.25 * D_, 0.01 * Gt_ * area);
    // With so much of the mean added to each point's, their squares hold both penalties.
    const FacetRows<1, N> more =
        (std::sqrt(1 + on_mean / (N * on_each)) - 1) * drilling.colwise().mean();
    for (int g = 0; g < N; ++g)
      set(facet.membrane, g, 3, std::sqrt(scale * on_each) * (drilling.row(g) + more));
  }

  Facet facet;

 private:
  template <std::size_t strains>
  static void set(StrainOperator<strains>& B, int g, int strain, const FacetRows<1, N>& row) {
    for (int f = 0; f < 3; ++f) {
      for (int node = 0; node < N; ++node)
        B.rates[g][strain][f][node] = row[6 * node + B.freedoms[f]];
    }
  }

  double D_ = 0;
  double Gt_ = 0;
};

}  // namespace stanchion::inline elements_shell
