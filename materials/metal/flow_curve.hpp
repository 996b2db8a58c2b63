#pragma once

#include <vector>

#include "materials/backbone.hpp"

namespace stanchion::inline materials {

/// What a stress-strain curve holds.
enum class StressMeasure {
  true_stress,  ///< Against logarithmic strain.
  engineering,  ///< A coupon's force over its first area, against its elongation.
};

/// The hardening curve: a metal's flow stress against its equivalent plastic strain.
class FlowCurve {
 public:
  /// Straight pieces that follow the backbone to within 0.05 %, up to a strain of two. An
  /// engineering curve is turned into true stress, at constant volume.
  explicit FlowCurve(const Backbone& backbone, StressMeasure given = StressMeasure::true_stress);

  /// Level beyond the last piece.
  [[nodiscard]] Response at(double plastic_strain) const {
    const std::size_t i = interval_of(strains_, plastic_strain);
    return {points_[i].y + slopes_[i] * (plastic_strain - strains_[i]), slopes_[i]};
  }
  [[nodiscard]] const Points& points() const { return points_; }

 private:
  Points points_;
  std::vector<double> strains_;  ///< Of the points.
  std::vector<double> slopes_;   ///< After each point.
};

}  // namespace stanchion::inline materials
