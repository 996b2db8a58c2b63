#include "io/table_columns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "core/error.hpp"
#include "core/text.hpp"
#include "io/case_file.hpp"

namespace stanchion {
namespace {

// These throw InputError without a place; read_headings adds it.

/// Every name that a column can have: the parameters, and `Pu_test` and `Pu_ref` for each output.
std::vector<TableColumn> known_columns(const Kind& kind) {
  std::vector<TableColumn> known;
  for (const Parameter& parameter : kind.parameters) {
    known.push_back({.name = parameter.name, .parameter = &parameter});
  }
  for (const Output& output : kind.outputs) {
    for (const char* source : {"_test", "_ref"}) {
      known.push_back({.name = output.name + source, .compared = &output});
    }
  }
  return known;
}

Dimension dimension_of(const TableColumn& column) {
  return column.parameter != nullptr ? column.parameter->dimension : column.compared->dimension;
}

/// "Load angle" becomes "load_angle".
std::string plain(std::string_view name) {
  std::string text = lower_case(name);
  std::ranges::replace(text, ' ', '_');
  std::ranges::replace(text, '-', '_');
  return text;
}

std::optional<TableColumn> find_column(const std::string& name, const Kind& kind,
                                       const std::vector<TableColumn>& known) {
  if (const Parameter* parameter = find_nested_parameter(kind.parameters, name)) {
    return TableColumn{.name = name, .parameter = parameter};
  }
  // In symbols, case matters: E is a modulus, and e an eccentricity.
  const std::string word = plain(name);
  for (const TableColumn& column : known) {
    if (column.name.size() > 3 && plain(column.name) == word) return column;
  }
  return std::nullopt;
}

/// For "E_mm": the parameter e.
std::string suggest_by_unit(const Heading& heading, const std::vector<TableColumn>& known) {
  for (const TableColumn& column : known) {
    if (plain(column.name) == plain(heading.name) &&
        find_unit(heading.unit, dimension_of(column))) {
      return fmt::format(" Did you mean '{}'?", column.name);
    }
  }
  return "";
}

TableColumn read_heading(const std::string& heading, const Kind& kind,
                         const std::vector<TableColumn>& known) {
  Heading parts{heading};
  std::optional<TableColumn> column = find_column(heading, kind, known);
  if (!column) {
    parts = split_heading(heading);
    column = find_column(parts.name, kind, known);
  }
  if (!column) return {heading};
  column->heading = heading;
  const Dimension dimension = dimension_of(*column);
  if (!parts.unit.empty()) {
    const std::optional<Unit> unit = find_unit(parts.unit, dimension);
    if (!unit) {
      throw InputError(explain_wrong_unit(parts.unit, dimension) + suggest_by_unit(parts, known));
    }
    column->unit = unit->symbol;
  } else if (column->compared != nullptr && dimension != Dimension::none) {
    // Inputs are in N and results in kN, so neither is a safe guess.
    throw InputError(fmt::format("add its unit, as in '{}'.",
                                 name_with_unit(column->name, result_unit(dimension))));
  }
  return *column;
}

/// Words that describe a specimen, however close a parameter's name may come.
bool is_label(const std::string& word) {
  constexpr std::array<std::string_view, 19> labels = {
      "id",   "no",   "row",  "ref",   "reference", "source", "author", "year",    "date",  "doi",
      "name", "test", "case", "group", "specimen",  "series", "note",   "comment", "remark"};
  return std::ranges::any_of(labels, [&](std::string_view label) {
    return word.starts_with(label) &&
           (word.size() == label.size() || word[label.size()] == 's' || word[label.size()] == '_');
  });
}

bool is_near_miss(const Heading& heading, const TableColumn& column) {
  if (!heading.unit.empty() && !find_unit(heading.unit, dimension_of(column))) return false;
  const std::string word = plain(heading.name);
  const std::string name = plain(column.name);
  if (word == name) return true;
  if (word.empty() || word.size() > name.size() + 2) return false;
  const int distance = edit_distance(word, name);
  if (name.size() > 3) return distance <= (name.size() < 9 ? 1 : 2);
  // Any two short symbols are one letter apart, so more must agree.
  return distance == 1 && word[0] == name[0] && (name.size() > 1 || !heading.unit.empty());
}

/// Throws if a column that would be carried through looks meant for one of `missing`.
void refuse_near_miss(const std::string& heading, const std::vector<TableColumn>& missing) {
  const Heading parts = split_heading(heading);
  const std::string word = plain(parts.name);
  if (word == "unit" || word == "units" || word.ends_with("_unit") || word.ends_with("_units")) {
    throw InputError(
        "a column of units is not read. Put each unit in its heading, as in "
        "'t_mm', or in its cell, as in '0.25 in', and remove this column.");
  }
  if (is_label(word)) return;
  constexpr std::string_view otherwise = "If it is something else, begin its name with 'note_'.";
  const TableColumn* nearest = nullptr;
  for (const TableColumn& column : missing) {
    if (is_near_miss(parts, column) &&
        (nearest == nullptr ||
         edit_distance(word, column.name) < edit_distance(word, nearest->name))) {
      nearest = &column;
    }
  }
  if (nearest != nullptr) {
    throw InputError(fmt::format("unknown name '{}'. Did you mean '{}'? {}", parts.name,
                                 nearest->name, otherwise));
  }
  for (const TableColumn& column : missing) {
    // A name and one more word, such as "t_inches", is a parameter with an unknown unit.
    const std::size_t end = column.name.size();
    if (dimension_of(column) != Dimension::none && heading.starts_with(column.name) &&
        heading.find_first_of("_ ", end) == end && heading.find_last_of("_ ") == end) {
      throw InputError(fmt::format(
          "{} {}", explain_wrong_unit(heading.substr(end + 1), dimension_of(column)), otherwise));
    }
  }
}

}  // namespace

std::vector<TableColumn> read_headings(const Csv& csv, const Kind& kind) {
  const CsvRow& header = csv.rows.front();
  const auto about = [&](const std::string& heading, const auto& check) {
    try {
      check();
    } catch (const InputError& error) {
      throw InputError(csv.origin(header), fmt::format("column '{}': {}", heading, error.what()));
    }
  };

  const std::vector<TableColumn> known = known_columns(kind);
  std::vector<TableColumn> missing = known;
  std::vector<TableColumn> columns;
  for (const std::string& heading : header.cells) {
    about(heading, [&] {
      TableColumn column = read_heading(heading, kind, known);
      const auto twin = std::ranges::find(columns, column.name, &TableColumn::name);
      if (!column.carried() && twin != columns.end()) {
        throw InputError(fmt::format("'{}' is already given by column '{}'. Remove one of them.",
                                     column.name, twin->heading));
      }
      std::erase_if(missing, [&](const TableColumn& other) { return other.name == column.name; });
      columns.push_back(std::move(column));
    });
  }
  // A column named as a result, such as Pu_kN, is no misspelt P.
  for (const TableColumn& column : columns) {
    if (column.carried() &&
        std::ranges::find(kind.outputs, column.heading, &Output::key) == kind.outputs.end()) {
      about(column.heading, [&] { refuse_near_miss(column.heading, missing); });
    }
  }
  if (std::ranges::none_of(columns, &TableColumn::parameter)) {
    throw InputError(csv.origin(header),
                     fmt::format("no heading in {} names a parameter. The headings must be the "
                                 "first row, without a title above, and be separated by commas, "
                                 "semicolons or tabs. `stanchion describe {}` lists the names.",
                                 Value(join(header.cells)).quoted(), kind.name));
  }
  return columns;
}

}  // namespace stanchion
