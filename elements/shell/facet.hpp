#pragma once

#include "core/simd.hpp"
#include "elements/rotations.hpp"
#include "elements/shell/shell.hpp"
#include "elements/small_tensors.hpp"

namespace stanchion::inline elements_shell {

/// A number for each node, or for each quadrature point. A triangle leaves the last at zero.
using simd::Four;

/// By Freedom: three translations and three rotations.
using ShellVector = std::array<Four, 6>;
/// By columns: [freedom][node].
using ShellMatrix = std::array<std::array<ShellVector, 4>, 6>;

template <int N>
using Corners = Eigen::Matrix<double, 3, N>;

/// Strains that are linear in three of each node's freedoms.
template <std::size_t strains>
struct StrainOperator {
  std::array<Freedom, 3> freedoms;
  /// [point][strain][freedom]. The first three strains work with the section. Any others are
  /// elastic, and are scaled so that their energy is half their square.
  std::array<std::array<Triple<Four>, strains>, 4> rates{};
};

/// The linear, flat element within the co-rotational frame. It has a quadrature point for each
/// node.
struct alignas(sizeof(Four)) Facet {
  StrainOperator<4> membrane{{ux, uy, rz}};  ///< xx, yy and xy, and then the drilling penalty's.
  StrainOperator<5> plate{{uz, rx, ry}};     ///< The curvatures, and then the transverse shears.
  Four areas{};
  Four warp{};              ///< The corners' heights. Rigid offsets join them to the mean plane.
  Tensor<double> moduli{};  ///< Of plane stress.
};

/// A QM6 membrane, a DKMQ plate and a drilling penalty. Throws InputError unless it is convex. One
/// that is `bonded` to a solid cannot bow between its nodes, which makes it the MITC4 plate
/// (Dvorkin and Bathe 1984).
Facet quadrilateral_facet(const Corners<4>& corners, const ShellSection& section, bool bonded);

/// An OPT membrane and a DKMT plate. Throws InputError if it has no area.
Facet triangular_facet(const Corners<3>& corners, const ShellSection& section,
                       const DrillingWeights& weights);

}  // namespace stanchion::inline elements_shell
