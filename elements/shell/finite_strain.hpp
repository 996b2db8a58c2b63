#pragma once

#include "elements/shell/facet.hpp"

namespace stanchion::inline elements_shell {

/// At each quadrature point: strains xx, yy and xy, or the forces and moments that work on them.
struct Resultants {
  Triple<Four> membrane;
  Triple<Four> bending;
};

struct SectionStiffness {
  Tensor<Four> membrane;
  Tensor<Four> coupling;  ///< Of the moments with the membrane strains.
  Tensor<Four> bending;
};

/// Turns a facet's linear strain, which is its stretch less the identity, into Hencky's logarithmic
/// strain. True stress works on that over the first volume, which yielding keeps, so the membrane
/// forces follow the thickness and width as they now are.
class FiniteStrain {
 public:
  /// `exponent` is Thinning's, on the logarithm of the area.
  FiniteStrain(const Resultants& linear, double exponent);

  /// Not finite if the facet is inside out.
  [[nodiscard]] const Resultants& strain() const { return strain_; }
  /// If not, the curvatures and moments are those of small strain.
  [[nodiscard]] bool thins() const { return thins_; }

  /// The forces that work on the linear strain.
  [[nodiscard]] Resultants forces(const Resultants& stress) const;
  /// Their tangent, from the one with the logarithmic strain.
  [[nodiscard]] SectionStiffness stiffness(const Resultants& stress,
                                           const SectionStiffness& material) const;

 private:
  [[nodiscard]] Tensor<Four> membrane_stiffness(const Triple<Four>& forces,
                                                const Tensor<Four>& material) const;

  Triple<Four> curvature_;
  Resultants strain_;
  Triple<Four> thinning_;  ///< Thinning's factor, and its first two derivatives.
  Tensor<Four> rate_;      ///< Of the membrane strain with the linear one.

  // The stretch is w I + d, with a deviator d of size sqrt(rho). Its logarithm is p I + q d.
  Four w_;
  Triple<Four> d_;  ///< In Mohr's components, of which the first is the mean.
  Four inverse_area_;
  Four q_rho_;  ///< Derivatives by rho.
  Four q_rho_rho_;
  bool thins_ = false;
};

}  // namespace stanchion::inline elements_shell
