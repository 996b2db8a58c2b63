#pragma once

#include <string>
#include <vector>

#include "core/figure.hpp"
#include "io/report/axis.hpp"

namespace stanchion::report {

/// Colours for the values of a drawing. They diverge about zero if the values have both signs.
class ColourScale {
 public:
  static constexpr double bar_height = 58;

  /// `values` is in base units, and not empty. Scales with neighbouring indices differ in hue.
  ColourScale(Measure measure, Extent values, std::size_t index);

  /// "#rrggbb", for a finite value in base units.
  [[nodiscard]] const std::string& colour(double value) const;

  /// Writes the labelled bar below the pixel row `top`.
  void append_bar(std::string& out, double top) const;

 private:
  Measure measure_;
  Extent values_;
  Extent span_;  ///< The values at the two ends of the palette.
  std::vector<std::string> colours_;
};

}  // namespace stanchion::report
