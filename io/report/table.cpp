#include "io/report/table.hpp"

#include <algorithm>

#include "io/report/markup.hpp"

namespace stanchion::report {
namespace {

bool holds_numbers(const Table& table, std::size_t column) {
  return std::ranges::any_of(table.rows, [column](const auto& row) {
    return column < row.size() && std::holds_alternative<double>(row[column]);
  });
}

}  // namespace

void append_table(std::string& out, const Table& table) {
  std::vector<std::string_view> alignments;
  out += R"(<div class="scroll"><table><thead><tr>)";
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    alignments.emplace_back(holds_numbers(table, i) ? R"( class="number")" : "");
    append(out, "<th{}>{}</th>", alignments[i], escaped(label_with_unit(table.columns[i])));
  }
  out += "</tr></thead><tbody>\n";
  for (const auto& row : table.rows) {
    out += "<tr>";
    for (std::size_t i = 0; i < std::min(row.size(), table.columns.size()); ++i) {
      const double* number = std::get_if<double>(&row[i]);
      append(out, "<td{}>{}</td>", alignments[i],
             number ? format_number(*number / result_unit(table.columns[i].dimension).size)
                    : escaped(std::get<std::string>(row[i])));
    }
    out += "</tr>\n";
  }
  out += "</tbody></table></div>";
}

bool is_wide(const Table& table) {
  constexpr std::size_t characters_in_half_a_page = 64;
  constexpr std::size_t characters_in_a_number = 10;
  return std::ranges::any_of(table.rows, [](const auto& row) {
    std::size_t characters = 0;
    for (const Table::Cell& cell : row) {
      const auto* text = std::get_if<std::string>(&cell);
      characters += text ? text->size() + 2 : characters_in_a_number;
    }
    return characters > characters_in_half_a_page;
  });
}

}  // namespace stanchion::report
