#include "io/report/markup.hpp"

#include <cmath>

namespace stanchion::report {
namespace {

/// Empty if the character can stay.
std::string_view replacement(char c) {
  switch (c) {
    case '&':
      return "&amp;";
    case '<':
      return "&lt;";
    case '>':
      return "&gt;";
    case '"':
      return "&quot;";
    default:
      return static_cast<unsigned char>(c) < ' ' && c != '\n' ? " " : "";
  }
}

std::string typeset(std::string_view unit) {
  for (const auto& [digit, power] : {std::pair{'2', "²"}, {'3', "³"}, {'4', "⁴"}, {'6', "⁶"}}) {
    if (unit.ends_with(digit)) return std::string(unit.substr(0, unit.size() - 1)) + power;
  }
  return std::string(unit);
}

}  // namespace

void append_escaped(std::string& out, std::string_view text) {
  std::size_t copied = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::string_view entity = replacement(text[i]);
    if (entity.empty()) continue;
    out.append(text.substr(copied, i - copied)).append(entity);
    copied = i + 1;
  }
  out.append(text.substr(copied));
}

std::string escaped(std::string_view text) {
  std::string out;
  append_escaped(out, text);
  return out;
}

std::string prose(std::string_view text) {
  std::string out;
  for (std::size_t open = 0; (open = text.find('`')) != std::string_view::npos;) {
    const std::size_t close = text.find('`', open + 1);
    if (close == std::string_view::npos) break;
    append(out, "{}<code>{}</code>", escaped(text.substr(0, open)),
           escaped(text.substr(open + 1, close - open - 1)));
    text.remove_prefix(close + 1);
  }
  return out + escaped(text);
}

std::string label_with_unit(const Measure& measure) {
  const std::string_view unit = result_unit(measure.dimension).symbol;
  return unit.empty() ? measure.label : fmt::format("{} ({})", measure.label, typeset(unit));
}

std::string format_number(double value) {
  return std::isfinite(value) ? format_quantity(value, Dimension::none) : "–";
}

}  // namespace stanchion::report
