#pragma once
// Virtual work on a facet: B d, B^T s and B^T D B, summed over its quadrature points.

#include "elements/shell/finite_strain.hpp"

namespace stanchion::inline elements_shell {

template <std::size_t strains>
std::array<Four, strains> strains_of(const StrainOperator<strains>& B, const ShellVector& d) {
  const Triple<Four> own = array_of<3>([&](int f) { return d[B.freedoms[f]]; });
  return array_of<strains>([&](int c) {
    return simd::sums_of(dot(B.rates[0][c], own), dot(B.rates[1][c], own), dot(B.rates[2][c], own),
                         dot(B.rates[3][c], own));
  });
}

/// `stresses` are already times the points' areas.
template <std::size_t strains>
void set_forces(const StrainOperator<strains>& B, const std::array<Four, strains>& stresses,
                ShellVector& forces) {
  for_each_index<3>([&](int f) {
    forces[B.freedoms[f]] = sum_over<4>([&](int g) {
      return sum_over<strains>([&](int c) { return stresses[c][g] * B.rates[g][c][f]; });
    });
  });
}

/// Sets the block of K that has the freedoms of `rows` and of `columns`. `moduli` are of the
/// stresses of `columns` with the strains of `rows`, times the points' areas.
template <std::size_t m, std::size_t n>
void set_stiffness(const StrainOperator<m>& rows, const StrainOperator<n>& columns,
                   const Tensor<Four>& moduli, ShellMatrix& K) {
  constexpr int shared = m == n ? n : 3;  // The elastic strains work only on themselves.
  std::array<std::array<Triple<Four>, shared>, 4> stresses;
  for (int g = 0; g < 4; ++g) {
    for_each_index<shared>([&](int c) {
      stresses[g][c] = c >= 3 ? rows.rates[g][c] : array_of<3>([&](int f) {
        return sum_over<3>([&](int k) { return moduli[c % 3][k][g] * rows.rates[g][k][f]; });
      });
    });
  }
  for (int f = 0; f < 3; ++f) {
    std::array<Triple<Four>, 4> sums{};
    for (int g = 0; g < 4; ++g) {
      for_each_index<shared>([&](int c) {
        for_each_index<12>([&](int k) {
          sums[k / 3][k % 3] += columns.rates[g][c][f][k / 3] * stresses[g][c][k % 3];
        });
      });
    }
    for_each_index<12>(
        [&](int k) { K[columns.freedoms[f]][k / 3][rows.freedoms[k % 3]] = sums[k / 3][k % 3]; });
  }
}

/// A warped corner's movement in the mean plane.
inline ShellVector in_mean_plane(ShellVector d, const Four& warp) {
  d[ux] -= warp * d[ry];
  d[uy] += warp * d[rx];
  return d;
}

/// Moves forces from the mean plane to the warped corners.
inline void move_to_corners(ShellVector& forces, const Four& warp) {
  forces[ry] -= warp * forces[ux];
  forces[rx] += warp * forces[uy];
}

inline void move_to_corners(ShellMatrix& K, const Four& warp) {
  for (int node = 0; node < 4; ++node) {
    for_each_index<6>([&](int row) {
      K[ry][node][row] -= warp[node] * K[ux][node][row];
      K[rx][node][row] += warp[node] * K[uy][node][row];
    });
    for_each_index<6>([&](int column) { move_to_corners(K[column][node], warp); });
  }
}

}  // namespace stanchion::inline elements_shell
