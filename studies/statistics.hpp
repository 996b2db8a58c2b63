#pragma once

#include <cstddef>
#include <span>

namespace stanchion {

struct Statistics {
  std::size_t n = 0;
  double mean = 0;
  double cov = 0;  ///< The sample's standard deviation (with n - 1) over the mean. Needs n > 1.
  double min = 0;
  double max = 0;
};

Statistics statistics_of(std::span<const double> sample);

}  // namespace stanchion
