#include "io/report/svg.hpp"

#include <array>
#include <charconv>
#include <cstdlib>

#include "io/report/markup.hpp"

namespace stanchion::report {
namespace {

/// A position in tenths of a pixel. Steps between these are exact, so a long path cannot drift.
struct Tenths {
  int x = 0;
  int y = 0;

  bool operator==(const Tenths&) const = default;
};

Tenths to_tenths(Point p) {
  return {static_cast<int>(std::lrint(10 * p.x)), static_cast<int>(std::lrint(10 * p.y))};
}

// A report holds tens of thousands of these, and formatting them as doubles would take most of
// its time.
void append_tenths(std::string& out, Tenths p) {
  constexpr int most_digits = 10;
  std::array<char, 32> buffer{};
  char* end = buffer.data();
  for (const auto& [tenths, separator] : {std::pair{p.x, ','}, {p.y, ' '}}) {
    if (tenths < 0) *end++ = '-';
    const int size = std::abs(tenths);
    end = std::to_chars(end, end + most_digits, size / 10).ptr;
    if (size % 10 != 0) {
      *end++ = '.';
      *end++ = static_cast<char>('0' + size % 10);
    }
    *end++ = separator;
  }
  out.append(buffer.data(), static_cast<std::size_t>(end - buffer.data()));
}

}  // namespace

void open_svg(std::string& out, double height, std::string_view title) {
  append(out,
         R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1:.0f}" )"
         R"(viewBox="0 0 {0:.0f} {1:.0f}" role="img" aria-label="{2}" font-size="{3:.0f}" )"
         R"(font-family="Helvetica,Arial,sans-serif" fill="#1f2933" stroke-linejoin="round">)"
         R"(<rect width="{0:.0f}" height="{1:.0f}" fill="#fff"/>)",
         figure_width, height, escaped(title), font_size);
}

double text_width(std::string_view text) {
  double ems = 0;
  for (const char c : text) {
    const bool continues_a_character = (static_cast<unsigned char>(c) & 0xc0U) == 0x80U;
    if (continues_a_character) continue;
    const bool narrow = std::string_view(" .,:;()/-fijlrt").find(c) != std::string_view::npos;
    const bool wide = (c >= 'A' && c <= 'Z') || c == 'm' || c == 'w' || c == '%';
    ems += narrow ? 0.33 : wide ? 0.8 : 0.58;
  }
  return ems * font_size;
}

void append_text(std::string& out, Point at, std::string_view anchor, std::string_view text) {
  append(out, R"(<text x="{}" y="{}" text-anchor="{}">{}</text>)", std::lrint(at.x),
         std::lrint(at.y), anchor, escaped(text));
}

void append_label(std::string& out, Point at, std::string_view text) {
  out += R"(<g stroke="#fff" stroke-width="3" paint-order="stroke">)";
  append_text(out, {at.x, at.y + 0.35 * font_size}, "middle", text);
  out += "</g>";
}

void append_point(std::string& out, Point p) { append_tenths(out, to_tenths(p)); }

void append_path_data(std::string& out, std::span<const Point> pixels) {
  Tenths pen;
  int drawn = 0;  // Points since the last break.
  for (const Point& p : pixels) {
    if (!is_finite(p)) {
      drawn = 0;
      continue;
    }
    const Tenths next = to_tenths(p);
    if (drawn > 0 && next == pen) continue;
    if (drawn < 2) out += drawn == 0 ? 'M' : 'l';
    append_tenths(out, drawn == 0 ? next : Tenths{next.x - pen.x, next.y - pen.y});
    pen = next;
    ++drawn;
  }
}

}  // namespace stanchion::report
