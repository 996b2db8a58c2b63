#pragma once
// What the headings of a table mean.

#include <string>
#include <vector>

#include "io/csv.hpp"
#include "specimens/kind.hpp"

namespace stanchion {

struct TableColumn {
  std::string heading;
  std::string name;       ///< Without the unit: "fy" or "Pu_test". Empty if only carried through.
  std::string_view unit;  ///< Empty if the heading has none.
  const Parameter* parameter = nullptr;  ///< What its cells set,
  const Output* compared = nullptr;      ///< or what they are compared with.

  [[nodiscard]] bool carried() const { return name.empty(); }
};

/// One for each cell of the first row. Throws InputError for a heading that is probably a mistake,
/// since a column that is silently ignored gives plausible but wrong results.
std::vector<TableColumn> read_headings(const Csv& csv, const Kind& kind);

}  // namespace stanchion
