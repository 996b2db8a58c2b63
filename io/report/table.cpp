#include "io/report/table.hpp"

#include <algorithm>

#include "core/text.hpp"
#include "io/report/markup.hpp"

namespace stanchion::report {
namespace {

/// A column of text counts if all of it has decimals, as "1.050" has.
bool holds_numbers(const Table& table, std::size_t column) {
  std::size_t texts = 0;
  std::size_t decimals = 0;
  for (const auto& row : table.rows) {
    if (column >= row.size()) continue;
    const auto* text = std::get_if<std::string>(&row[column]);
    if (text == nullptr) return true;
    if (!text->empty()) ++texts;
    if (text->find('.') != std::string::npos && parse_number(*text)) ++decimals;
  }
  return texts > 0 && decimals == texts;
}

/// On a phone, such a last column gets a line of its own.
bool ends_in_sentences(const Table& table) {
  return std::ranges::any_of(table.rows, [&](const auto& row) {
    const bool whole = !row.empty() && row.size() == table.columns.size();
    const auto* text = whole ? std::get_if<std::string>(&row.back()) : nullptr;
    return text != nullptr && text->ends_with('.');
  });
}

/// In characters. A heading can wrap between its words.
std::size_t width_of(const Table& table, std::size_t column) {
  constexpr std::size_t of_a_number = 8;
  std::size_t width = 0;
  for (const std::string& word : split(table.columns[column].label, ' '))
    width = std::max(width, word.size());
  for (const auto& row : table.rows) {
    if (column >= row.size()) continue;
    const auto* text = std::get_if<std::string>(&row[column]);
    width = std::max(width, text != nullptr ? text->size() : of_a_number);
  }
  return width;
}

}  // namespace

void append_table(std::string& out, const Table& table) {
  std::vector<std::string_view> alignments;
  const bool explains = ends_in_sentences(table);
  append(out, R"(<div class="scroll"><table{}><thead><tr>)", explains ? R"( class="prose")" : "");
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    alignments.emplace_back(holds_numbers(table, i) ? R"( class="number")" : "");
    append(out, "<th{}>{}</th>", alignments[i], escaped(label_with_unit(table.columns[i])));
  }
  out += "</tr></thead><tbody>\n";
  for (const auto& row : table.rows) {
    out += "<tr>";
    for (std::size_t i = 0; i < std::min(row.size(), table.columns.size()); ++i) {
      const double* number = std::get_if<double>(&row[i]);
      const auto as_html = explains && i + 1 == row.size() ? prose : escaped;
      append(out, "<td{}>{}</td>", alignments[i],
             number ? format_number(*number / result_unit(table.columns[i].dimension).size)
                    : as_html(std::get<std::string>(row[i])));
    }
    out += "</tr>\n";
  }
  out += "</tbody></table></div>";
}

bool is_wide(const Table& table) {
  constexpr std::size_t characters_in_half_a_page = 56;
  constexpr std::size_t gap = 2;
  std::size_t characters = 0;
  for (std::size_t i = 0; i < table.columns.size(); ++i) characters += width_of(table, i) + gap;
  return characters > characters_in_half_a_page;
}

}  // namespace stanchion::report
