#pragma once
// The dimensions of the sections whose names do not hold them. docs/catalogue.md credits the
// sources.

#include <span>
#include <string_view>

namespace stanchion::inline specimens_catalogue {

/// Overall sizes. The letters of the name give the shape.
struct TableRow {
  std::string_view name;
  double H = 0;
  double B = 0;
  double tf = 0;  ///< The mean, where the flanges taper.
  double tw = 0;
  double radius = 0;  ///< Of the root fillets.
};

std::span<const TableRow> european_sections();
std::span<const TableRow> british_sections();
std::span<const TableRow> australian_sections();
/// In inches.
std::span<const TableRow> american_sections();

}  // namespace stanchion::inline specimens_catalogue
