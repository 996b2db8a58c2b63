#pragma once

#include <algorithm>
#include <array>
#include <optional>

#include "materials/metal/flow_curve.hpp"

namespace stanchion::inline materials {

/// Von Mises plasticity with any hardening curve, by the plane-stress return mapping of Simo and
/// Taylor (1986).
class PlaneStressMetal {
 public:
  /// xx, yy and xy; shear strain is the engineering one.
  using Components = std::array<double, 3>;

  struct State {
    Components plastic_stress;  ///< The stress that plastic strain has taken off the elastic one.
    Components back_stress;
    double accumulated;  ///< Equivalent plastic strain.
  };

  struct Update {
    Components stress{};
    /// The elastic tangent less the consistent one.
    std::array<Components, 3> softening{};
    bool yielding = false;
  };

  /// With `kinematic`, hardening beyond the yield stress is kinematic, not isotropic.
  PlaneStressMetal(const Backbone& backbone, double nu, bool kinematic,
                   StressMeasure given = StressMeasure::true_stress);

  /// `elastic_stress` is what the strain and any initial stress would give without yielding.
  /// Returns nothing if the return mapping does not converge.
  [[nodiscard]] std::optional<Update> update(const Components& elastic_stress,
                                             const State& committed, State& trial) const {
    trial = committed;
    Update result;
    Components relative;
    for (std::size_t i = 0; i < 3; ++i) {
      result.stress[i] = elastic_stress[i] - committed.plastic_stress[i];
      relative[i] = result.stress[i] - committed.back_stress[i];
    }
    const Response flow = flow_.at(committed.accumulated);
    const double radius = std::min(flow.stress, isotropic_limit_);
    if (squared_von_mises(relative) > radius * radius &&
        !return_mapping(relative, flow, trial, result))
      return std::nullopt;
    return result;
  }

  [[nodiscard]] const FlowCurve& flow() const { return flow_; }
  [[nodiscard]] bool is_kinematic() const { return std::isfinite(isotropic_limit_); }
  [[nodiscard]] double first_yield() const { return flow_.points().front().y; }
  [[nodiscard]] double strength() const { return strength_; }

  template <class Number>
  static Number squared_von_mises(const std::array<Number, 3>& s) {
    return s[0] * s[0] - s[0] * s[1] + s[1] * s[1] + 3 * s[2] * s[2];
  }
  static double von_mises(const Components& stress) { return std::sqrt(squared_von_mises(stress)); }

 private:
  /// `relative` is the trial stress less the back stress.
  bool return_mapping(const Components& relative, Response flow, State& state,
                      Update& result) const;

  FlowCurve flow_;
  double strength_;
  double isotropic_limit_;
  double K_;  ///< E / 2 (1 - nu)
  double G_;
};

}  // namespace stanchion::inline materials
