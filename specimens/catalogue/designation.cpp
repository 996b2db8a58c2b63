#include "specimens/catalogue/designation.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "core/text.hpp"

namespace stanchion::inline specimens_catalogue {
namespace {

using Spelling = std::pair<std::string_view, std::string_view>;

constexpr std::array<Spelling, 19> typeset_signs = {{{"×", "x"},
                                                     {"*", "x"},
                                                     {"Ø", " "},
                                                     {"ø", " "},
                                                     {"⌀", " "},
                                                     {"\u00a0", " "},
                                                     {"\u2009", " "},
                                                     {"\u202f", " "},
                                                     {"–", "-"},
                                                     {"⁄", "/"},
                                                     {"½", " 1/2"},
                                                     {"¼", " 1/4"},
                                                     {"¾", " 3/4"},
                                                     {"⅛", " 1/8"},
                                                     {"⅜", " 3/8"},
                                                     {"⅝", " 5/8"},
                                                     {"⅞", " 7/8"},
                                                     {",", "."},
                                                     {"mm", " "}}};

/// German, Dutch and makers' names of the same families.
constexpr std::array<Spelling, 15> other_families = {{{"ipb", "heb"},
                                                      {"ipbl", "hea"},
                                                      {"ipbv", "hem"},
                                                      {"inp", "ipn"},
                                                      {"unp", "upn"},
                                                      {"u", "upn"},
                                                      {"ukb", "ub"},
                                                      {"ukc", "uc"},
                                                      {"ukpfc", "pfc"},
                                                      {"lnp", "l"},
                                                      {"uka", "l"},
                                                      {"rsa", "l"},
                                                      {"ea", "l"},
                                                      {"ua", "l"},
                                                      {"uea", "l"}}};

std::string in_plain_signs(std::string_view name) {
  std::string text = lower_case(name);
  for (const auto& [sign, plain] : typeset_signs) {
    for (std::size_t at = 0; (at = text.find(sign, at)) != std::string::npos;)
      text.replace(at, sign.size(), plain);
  }
  return text;
}

bool is_digit(char c) { return c >= '0' && c <= '9'; }

bool begins_with_number(std::string_view text) {
  if (text.starts_with('.')) text.remove_prefix(1);
  return !text.empty() && is_digit(text.front());
}

/// Takes digits and points from the front. Gives zero, which no size is, if they make no number.
double take_decimal(std::string_view& text) {
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789."));
  text.remove_prefix(digits.size());
  return parse_number(digits).value_or(0);
}

/// Takes a fraction of an inch from the front, or gives zero. Other strokes part sizes, as in
/// "SHS 100/100/4".
double take_fraction(std::string_view& text) {
  std::string_view rest = text;
  const double above = take_decimal(rest);
  if (!rest.starts_with('/')) return 0;
  rest.remove_prefix(1);
  const double below = take_decimal(rest);
  if (above >= below || std::fmod(above, 2) != 1 || std::fmod(32, below) != 0) return 0;
  text = rest;
  return above / below;
}

double take_size(std::string_view& text) {
  if (const double fraction = take_fraction(text); fraction > 0) return fraction;
  const double whole = take_decimal(text);
  std::string_view rest = text.substr(std::min(text.find_first_not_of(" -"), text.size()));
  const double fraction = take_fraction(rest);
  if (fraction > 0) text = rest;
  return whole + fraction;
}

}  // namespace

Designation parse_designation(std::string_view name) {
  const std::string plain = in_plain_signs(name);
  Designation parsed;
  for (std::string_view text = plain; !text.empty();) {
    if (begins_with_number(text)) {
      parsed.numbers.push_back(take_size(text));
      continue;
    }
    const char sign = text.front();
    text.remove_prefix(1);
    // An x before a number means "by". That of "Pipe 8 XS" does not.
    const bool parts_sizes = std::string_view(" \t-_/.()\"").find(sign) != std::string_view::npos ||
                             (sign == 'x' && begins_with_number(trim(text)));
    if (!parts_sizes) parsed.family += sign;
  }
  for (const auto& [other, usual] : other_families) {
    if (parsed.family == other) parsed.family = usual;
  }
  return parsed;
}

}  // namespace stanchion::inline specimens_catalogue
