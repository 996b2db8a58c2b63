#pragma once

#include <string>
#include <vector>

#include "core/figure.hpp"

namespace stanchion::report {

/// What the plots of one page share.
struct PlotPage {
  int clouds = 0;  ///< Series of dots so far: each needs an id of its own.
  /// The distinct lists of names that appear on hovering over dots. The plots of a batch all name
  /// the same rows, so a page holds each list once, and a series points to it by its index.
  std::vector<const std::vector<std::string>*> name_lists;
};

/// Writes an <svg> element. The plot must outlive `page`.
void append_plot(std::string& out, const Plot& plot, PlotPage& page);

}  // namespace stanchion::report
