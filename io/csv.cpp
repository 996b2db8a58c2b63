#include "io/csv.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.hpp"
#include "core/text.hpp"

namespace stanchion {
namespace {

/// Commas come last, since they also stand in numbers and in headings such as "fy, MPa".
char detect_separator(std::string_view text) {
  std::string unquoted;
  bool quoted = false;
  for (const char c : text.substr(std::min(text.find_first_not_of(" \t\n"), text.size()))) {
    if (c == '"') quoted = !quoted;
    if (quoted) continue;
    if (c == '\n') break;
    const bool padding = c == '\t' && (unquoted.ends_with(',') || unquoted.ends_with(';'));
    if (!padding) unquoted += c;
  }
  for (const char separator : {'\t', ';'}) {
    if (trim(unquoted).find(separator) != std::string_view::npos) return separator;
  }
  return ',';
}

/// Takes what stands between quotes off the front of `text`. Nothing, if they do not close.
std::optional<std::string> take_quoted(std::string_view& text) {
  std::string content;
  while (true) {
    const std::size_t close = text.find('"', 1);
    if (close == std::string_view::npos) return std::nullopt;
    content += text.substr(1, close - 1);
    text.remove_prefix(close + 1);
    if (!text.starts_with('"')) return content;
    content += '"';
  }
}

/// Takes a cell off the front of `text`, up to its separator. Nothing, if its quotes are broken.
std::optional<std::string> take_cell(std::string_view& text, char separator) {
  const auto take_rest = [&] {
    const auto end =
        std::ranges::find_if(text, [&](char c) { return c == separator || c == '\n'; });
    const std::string_view rest(text.begin(), end);
    text.remove_prefix(rest.size());
    return trim(rest);
  };
  while (text.starts_with(' ') || (separator != '\t' && text.starts_with('\t'))) {
    text.remove_prefix(1);
  }
  if (!text.starts_with('"')) return std::string(take_rest());
  const std::optional<std::string> content = take_quoted(text);
  if (!content || !take_rest().empty()) return std::nullopt;
  return std::string(trim(*content));
}

}  // namespace

std::string Csv::origin(const CsvRow& row) const {
  return fmt::format("{}, row {}", name, row.number);
}

Csv read_csv(const Path& file, ReadLog& log) {
  const std::string content = read_text(file, log);
  std::string_view text = content;
  Csv csv{file.filename().string(), detect_separator(text)};
  // Excel's way to declare the separator: "sep=;".
  if (text.starts_with("sep=") && text.find('\n') == 5) {
    csv.separator = text[4];
    text.remove_prefix(6);
  }
  for (int number = 1; !text.empty(); ++number) {
    CsvRow row{number};
    if (!csv.rows.empty()) row.cells.reserve(csv.rows.front().cells.size());
    for (bool more = true; more;) {
      std::optional<std::string> cell = take_cell(text, csv.separator);
      if (!cell) {
        throw InputError(csv.origin(row),
                         fmt::format("cell {} opens with a quote (\") but does not close with "
                                     "one. Close it, and write any quote inside it twice.",
                                     row.cells.size() + 1));
      }
      row.cells.push_back(std::move(*cell));
      more = text.starts_with(csv.separator);
      if (!text.empty()) text.remove_prefix(1);
    }
    if (!std::ranges::all_of(row.cells, &std::string::empty)) csv.rows.push_back(std::move(row));
  }
  if (csv.rows.empty()) throw InputError(file.string(), "this file is empty.");
  return csv;
}

std::string csv_text(std::string_view text) {
  const bool formula = text.size() > 1 && text.substr(0, 1).find_first_of("=+-@") == 0;
  std::string cell = formula && !parse_number(text) ? "'" : "";
  // Semicolons and tabs too: they are the separator of many users' spreadsheets.
  if (text.find_first_of(",;\t\"\n") == std::string_view::npos) return cell.append(text);
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return '"' + cell + '"';
}

std::string csv_number(double number) { return fmt::format("{:.9g}", number + 0.0); }

}  // namespace stanchion
