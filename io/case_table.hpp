#pragma once

#include <span>
#include <string>
#include <vector>

#include "io/table_columns.hpp"

namespace stanchion {

/// A CSV table with one case in each row.
class CaseTable {
 public:
  /// Throws InputError for a fault of the whole file. Faults of a row wait for `fill`.
  CaseTable(const Path& file, const Kind& kind, ReadLog& log);

  [[nodiscard]] const std::string& name() const { return csv_.name; }
  [[nodiscard]] const std::vector<TableColumn>& columns() const { return columns_; }
  [[nodiscard]] std::span<const CsvRow> rows() const { return std::span(csv_.rows).subspan(1); }
  [[nodiscard]] std::string origin(const CsvRow& row) const { return csv_.origin(row); }

  /// What people call the row: its `id`, `specimen` or `name`, or else its number.
  [[nodiscard]] std::string label(const CsvRow& row) const;

  /// Puts the row's cells into `values`, except the empty ones. Throws InputError.
  void fill(Value& values, const CsvRow& row, ReadLog& log) const;

  /// A cell as a quantity: with its heading's unit, unless it has its own.
  [[nodiscard]] std::string quantity(const CsvRow& row, std::size_t column) const;

 private:
  void refuse_row_of_units() const;
  void refuse_decimal_commas() const;

  Csv csv_;
  Path folder_;
  std::vector<TableColumn> columns_;
  std::size_t label_column_ = std::string::npos;
};

}  // namespace stanchion
