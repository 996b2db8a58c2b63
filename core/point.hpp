#pragma once

#include <vector>

namespace stanchion {

/// A point of a curve, a drawing or a cross-section.
struct Point {
  double x = 0;
  double y = 0;
};

using Points = std::vector<Point>;

}  // namespace stanchion
