#include "io/curve_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "core/error.hpp"
#include "core/text.hpp"
#include "io/csv.hpp"

namespace stanchion {
namespace {

bool is_heading(const std::string& cell) {
  return !cell.empty() && !parse_number(cell) && cell.find_first_of("0123456789+-.") != 0;
}

std::string unit_in(const std::string& heading) {
  // Testing machines give strains in these.
  for (const std::string_view ratio : {"mm/mm", "in/in"}) {
    if (heading.find(ratio) != std::string::npos) return "";
  }
  return split_heading(heading).unit;
}

}  // namespace

Value read_curve(const Path& file, ReadLog& log) {
  Csv csv = read_csv(file, log);
  std::array<std::string, 2> units;
  std::vector<Value> pairs;
  for (CsvRow& row : csv.rows) {
    std::vector<std::string>& cells = row.cells;
    while (cells.back().empty()) cells.pop_back();
    if (cells.size() != 2) {
      throw InputError(csv.origin(row),
                       fmt::format("expected two cells, x and y, but found {}. Separate them by "
                                   "a comma, use decimal points, and remove any title or note.",
                                   Value(join(cells, {&csv.separator, 1})).quoted()));
    }
    if (&row == csv.rows.data() && std::ranges::all_of(cells, is_heading)) {
      units = {unit_in(cells[0]), unit_in(cells[1])};
      if (units[1].empty()) {
        log.warnings.push_back(
            fmt::format("{}: '{}' has no known unit, so it is read in N, mm and MPa. Add one in "
                        "brackets, as in 'load (kN)'.",
                        csv.origin(row), cells[1]));
      }
      continue;
    }
    // The dimensions are known only to the analysis, which checks the cells as it reads them.
    Value& pair = pairs.emplace_back(Value::list({}));
    pair.origin = csv.origin(row);
    for (std::size_t i = 0; i < 2; ++i) {
      const bool add_unit = !units[i].empty() && parse_number(cells[i]);
      pair.items.emplace_back(add_unit ? cells[i] + ' ' + units[i] : cells[i]);
    }
  }
  if (pairs.empty()) throw InputError(file.string(), "there are no points below the header.");
  return Value::list(std::move(pairs));
}

void load_curve_files(Value& value, const Parameter& parameter, const Path& folder, ReadLog& log) {
  if (parameter.type == Parameter::Type::records) {
    for (Value& record : value.items) load_curve_files(record, parameter.fields, folder, log);
  } else if (parameter.type == Parameter::Type::points && value.type == Value::Type::text) {
    try {
      value.items = read_curve(folder / trim(value.text), log).items;
    } catch (const InputError& error) {
      throw InputError(value.origin, fmt::format("{}: {}", parameter.name, error.what()));
    }
    value.type = Value::Type::list;
  }
}

void load_curve_files(Value& table, const Parameters& declared, const Path& folder, ReadLog& log) {
  for (Value& entry : table.items) {
    if (const Parameter* parameter = find_parameter(declared, entry.key)) {
      load_curve_files(entry, *parameter, folder, log);
    }
  }
}

}  // namespace stanchion
