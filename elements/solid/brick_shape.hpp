#pragma once

#include "elements/small_tensors.hpp"
#include "elements/solid/trilinear.hpp"

namespace stanchion::inline elements_solid {

/// The reference geometry of the assumed-strain brick (in the manner of Belytschko and Bindeman
/// 1993; docs/solids.md gives the strain field).
///
/// Its motion is split into seven vectors, each a weighted sum of the corners (Flanagan and
/// Belytschko 1981). The first three, g, are the brick's axes under its mean deformation. The other
/// four, q, are the hourglass modes, which vanish in any uniform strain: q[k] goes with the product
/// of the two coordinates other than k, and q[3] with the product of all three.
struct BrickShape {
  BrickShape(const CornerMatrix& X, double nu);

  double volume = 0;      ///< Zero or less if the brick is inside out.
  Tensor<double> axes{};  ///< By rows, as are their duals.
  Tensor<double> dual_axes{};
  Triple<double> inverse_squares{};                ///< Of the axes' lengths.
  std::array<std::array<double, 8>, 8> weights{};  ///< Of each corner in each vector, and a zero.

  /// For the strain that grows along axis k: its six components, from the three that lie in the
  /// plane of the other axes i and j (ii, jj, ij). It has no shear across that plane, and the
  /// strain normal to it is such that the deviator alone stores the energy of plane stress.
  /// It is scaled to the Gauss points.
  Triple<std::array<Triple<double>, 6>> bending{};
  double warping = 0;  ///< Likewise, on the strains of q[3], for the energy of uniaxial stress.
};

}  // namespace stanchion::inline elements_solid
