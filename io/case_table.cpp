#include "io/case_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "core/error.hpp"
#include "core/text.hpp"
#include "io/case_file.hpp"
#include "io/curve_file.hpp"
#include "io/toml.hpp"

namespace stanchion {
namespace {

using Type = Parameter::Type;

std::string with_unit(const std::string& text, std::string_view unit) {
  return !unit.empty() && parse_number(text) ? fmt::format("{} {}", text, unit) : text;
}

Value list_in_cell(const std::string& cell, std::string_view unit, const std::string& origin) {
  Value list = Value::list({});
  if (cell.starts_with('[')) {
    list = parse_toml_value(cell, origin);
  } else {
    for (std::string& piece : split(cell, ',')) list.items.emplace_back(std::move(piece));
  }
  for (Value& item : list.items) {
    if (item.type == Value::Type::number) item = fmt::format("{}", item.number);
    item.text = with_unit(item.text, unit);
  }
  return list;
}

bool holds_numbers(const TableColumn& column) {
  if (column.parameter == nullptr) return column.compared != nullptr;
  const Type type = column.parameter->type;
  return type == Type::number || type == Type::integer || type == Type::numbers;
}

/// A spreadsheet's last row often sums up the others, and could pass for a specimen.
bool is_summary(const std::string& first_cell) {
  constexpr std::array<std::string_view, 5> words = {"total", "totals", "sum", "mean", "average"};
  return std::ranges::find(words, lower_case(first_cell)) != words.end();
}

}  // namespace

CaseTable::CaseTable(const Path& file, const Kind& kind, ReadLog& log)
    : csv_(read_csv(file, log)), folder_(file.parent_path()), columns_(read_headings(csv_, kind)) {
  if (rows().empty()) throw InputError(name(), "there are no rows below the headings.");
  refuse_row_of_units();
  refuse_decimal_commas();
  for (const std::string_view label : {"name", "specimen", "id"}) {
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      if (lower_case(columns_[i].heading) == label) label_column_ = i;
    }
  }
}

// Were only that row refused, all others would run in the wrong units.
void CaseTable::refuse_row_of_units() const {
  const CsvRow& row = rows().front();
  for (std::size_t i = 0; i < std::min(columns_.size(), row.cells.size()); ++i) {
    const std::string& cell = row.cells[i];
    const std::string bracketed =
        split_heading(cell).name.empty() ? split_heading(cell).unit : cell;
    if (holds_numbers(columns_[i]) && bracketed.find_first_not_of("-.") != std::string::npos &&
        find_unit(bracketed)) {
      throw InputError(origin(row), fmt::format("a row of units is not read. Remove it, and put "
                                                "each unit in its heading, as in '{} ({})'.",
                                                columns_[i].name, bracketed));
    }
  }
}

// In such a file 1.234 may mean a thousand, so no row can be trusted.
void CaseTable::refuse_decimal_commas() const {
  if (csv_.separator == ',') return;
  for (const CsvRow& row : rows()) {
    for (std::size_t i = 0; i < std::min(columns_.size(), row.cells.size()); ++i) {
      const std::string& cell = row.cells[i];
      if (holds_numbers(columns_[i]) && std::ranges::count(cell, ',') == 1 &&
          cell.find_first_not_of("0123456789+-.,eE") == std::string::npos) {
        throw InputError(origin(row),
                         fmt::format("{} = {}: save the table with decimal points and without "
                                     "thousands separators.",
                                     columns_[i].heading, cell));
      }
    }
  }
}

std::string CaseTable::label(const CsvRow& row) const {
  const bool named = label_column_ < row.cells.size() && !row.cells[label_column_].empty();
  return named ? row.cells[label_column_] : fmt::format("row {}", row.number);
}

std::string CaseTable::quantity(const CsvRow& row, std::size_t column) const {
  return with_unit(row.cells[column], columns_[column].unit);
}

void CaseTable::fill(Value& values, const CsvRow& row, ReadLog& log) const {
  values.origin = origin(row);
  const std::size_t count = row.cells.size();
  const bool lacks_named_cells =
      std::ranges::any_of(std::span(columns_).subspan(std::min(count, columns_.size())),
                          [](const TableColumn& column) { return !column.heading.empty(); });
  if (count > columns_.size() || lacks_named_cells) {
    throw InputError(values.origin,
                     fmt::format("it has {} cells, but there are {} headings. Give one cell for "
                                 "each, and put a cell that holds '{}' in quotes.",
                                 count, columns_.size(), csv_.separator));
  }
  if (&row == &rows().back() && is_summary(row.cells[0])) {
    throw InputError(
        values.origin,
        fmt::format("'{}' looks like a summary of the other rows. Remove this row, or rename it.",
                    row.cells[0]));
  }
  values.items.reserve(values.items.size() + count);
  for (std::size_t i = 0; i < count; ++i) {
    const TableColumn& column = columns_[i];
    const std::string& cell = row.cells[i];
    if (column.parameter == nullptr || cell.empty()) continue;
    const Type type = column.parameter->type;
    Value value = quantity(row, i);
    if (type == Type::numbers) {
      value = list_in_cell(cell, column.unit, values.origin);
    } else if (type == Type::points || type == Type::records) {
      if (cell.starts_with('[')) value = parse_toml_value(cell, values.origin);
      value.origin = values.origin;
      load_curve_files(value, *column.parameter, folder_, log);
    }
    assign(values, column.name, std::move(value), values.origin);
  }
}

}  // namespace stanchion
