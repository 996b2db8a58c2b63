#pragma once
// CSV as RFC 4180 has it, and as spreadsheets write it.

#include <string>
#include <string_view>
#include <vector>

#include "io/text_file.hpp"

namespace stanchion {

struct CsvRow {
  int number = 0;                  ///< As a spreadsheet counts, from 1.
  std::vector<std::string> cells;  ///< Trimmed.
};

struct Csv {
  std::string name;  ///< Without its folder, so that messages are the same wherever it lies.
  char separator = ',';
  std::vector<CsvRow> rows;  ///< With the header; without blank rows. Never empty.

  /// "tests.csv, row 12".
  [[nodiscard]] std::string origin(const CsvRow& row) const;
};

/// The first row tells the separator: a tab, a semicolon or a comma. Throws InputError.
Csv read_csv(const Path& file, ReadLog& log);

/// Text as a cell: quoted if need be, and marked where a spreadsheet would run it as a formula.
std::string csv_text(std::string_view text);

std::string csv_number(double number);

}  // namespace stanchion
