#pragma once

#include "elements/element.hpp"

namespace stanchion {

/// A support that pushes, but cannot pull: it resists a freedom only where that is negative.
class Bearing final : public Element {
 public:
  /// The stiffness builds up over the movement `seating`, which spares the path a corner. At zero
  /// the bearing is a plain spring, for linear buckling.
  Bearing(Dof dof, double stiffness, double seating)
      : Element({dof}, {}), stiffness_(stiffness), seating_(seating) {}

  [[nodiscard]] std::size_t state_size() const override { return 0; }
  [[nodiscard]] bool evaluate(const ElementCall& call) const override;

 private:
  double stiffness_;
  double seating_;
};

}  // namespace stanchion
