#pragma once

#include "elements/element.hpp"

namespace stanchion {

/// A weak spring from a node to where it stood at the end of the last step. It keeps a loose body
/// from drifting, and forgets its force with each step.
class Damper final : public Element {
 public:
  /// A `viscous` one has the step's share of viscosity of that stiffness, so it holds a wall that
  /// snaps once the steps have become short.
  Damper(int node, double stiffness, bool viscous = false);

  [[nodiscard]] std::size_t state_size() const override { return 6; }
  [[nodiscard]] bool evaluate(const ElementCall& call) const override;

  static Xyz force_of(const double* state) { return {state[3], state[4], state[5]}; }

 private:
  double stiffness_;
  bool viscous_;
};

}  // namespace stanchion
