#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>
#include <vector>

namespace stanchion::report {

/// The least and the greatest of some finite values.
struct Extent {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  void include(double value) {
    if (!std::isfinite(value)) return;
    low = std::min(low, value);
    high = std::max(high, value);
  }
  [[nodiscard]] bool empty() const { return low > high; }
  [[nodiscard]] double size() const { return high - low; }
  [[nodiscard]] double middle() const { return (low + high) / 2; }
  /// Whether the values differ by no more than round-off.
  [[nodiscard]] bool flat() const { return size() <= 1e-9 * std::max(-low, high) + 1e-300; }
};

struct Tick {
  double position = 0;
  std::string label;  ///< Empty for a minor tick.
};

/// On a logarithmic axis, the extent and the ticks' positions are logarithms to base 10.
struct Axis {
  Extent extent;
  std::vector<Tick> ticks;
};

/// Covers the data, and ends on multiples of a step of 1, 2 or 5 times a power of ten.
/// The labels have room side by side along `length` pixels.
Axis linear_axis(Extent data, double length);

Axis logarithmic_axis(Extent logarithms, double length);

}  // namespace stanchion::report
