#pragma once

#include <cmath>
#include <string>

#include "design/fabrication.hpp"
#include "meshing/section/shapes.hpp"

namespace stanchion::inline specimens_catalogue {

constexpr double mm_per_inch = 25.4;

/// To a ten-thousandth, so that a record of inputs has no trail of digits.
inline double tidy_size(double size) { return std::round(1e4 * size) / 1e4; }

/// A section of the catalogue, with its nominal sizes.
struct StandardSection {
  std::string shape;  ///< "I", "channel", "angle", "box" or "tube".
  Dimensions size;    ///< Overall, in mm.
  Fabrication fabrication = Fabrication::hot_rolled;
  bool tapered = false;  ///< Its flanges taper, and `size` has parallel ones of the mean thickness.

  bool operator==(const StandardSection& other) const {
    const auto& [H, B, t, tf, tw, radius] = other.size;
    return shape == other.shape && size.H == H && size.B == B && size.t == t && size.tf == tf &&
           size.tw == tw && size.radius == radius;
  }
};

}  // namespace stanchion::inline specimens_catalogue
