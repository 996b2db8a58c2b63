#pragma once
// Text as HTML and SVG need it.

#include <fmt/core.h>

#include <string>
#include <string_view>

#include "core/figure.hpp"

namespace stanchion::report {

template <class... Arguments>
void append(std::string& out, fmt::format_string<Arguments...> format, Arguments&&... arguments) {
  // Not format_to, whose symbol Clang 14 spells otherwise than a library built by GCC.
  out += fmt::format(format, std::forward<Arguments>(arguments)...);
}

/// Safe between tags and in a quoted attribute. Control characters, which XML bars, become blanks.
void append_escaped(std::string& out, std::string_view text);
std::string escaped(std::string_view text);

/// The same, with what stands between backticks set as code.
std::string prose(std::string_view text);

/// With the unit of results: "Load (kN)". Plain text.
std::string label_with_unit(const Measure& measure);

/// To five digits, as format_quantity() gives it, and a dash if it is not finite.
std::string format_number(double value);

}  // namespace stanchion::report
