#include "studies/statistics.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace stanchion {

Statistics statistics_of(std::span<const double> sample) {
  if (sample.empty()) return {};
  const auto n = static_cast<double>(sample.size());
  const double mean = std::accumulate(sample.begin(), sample.end(), 0.0) / n;
  double squares = 0;
  for (const double value : sample) squares += (value - mean) * (value - mean);
  const auto [min, max] = std::ranges::minmax(sample);
  return {sample.size(), mean, n > 1 ? std::sqrt(squares / (n - 1)) / mean : 0, min, max};
}

}  // namespace stanchion
