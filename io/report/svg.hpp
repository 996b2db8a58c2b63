#pragma once
// Pieces of SVG. Positions are pixels, with y downwards. Styles are attributes, never a style
// sheet, so that a figure looks the same when it is saved alone and opened in another program.

#include <cmath>
#include <span>
#include <string>
#include <string_view>

#include "core/point.hpp"

namespace stanchion::report {

constexpr double figure_width = 480;
constexpr double font_size = 13;

inline bool is_finite(Point p) { return std::isfinite(p.x) && std::isfinite(p.y); }

/// The opening tag and a white ground.
void open_svg(std::string& out, double height, std::string_view title);

/// An estimate that errs on the wide side, since the reader's font is not known.
double text_width(std::string_view text);

/// `at` lies on the baseline. `anchor` is "start", "middle" or "end".
void append_text(std::string& out, Point at, std::string_view anchor, std::string_view text);

/// Centred on `at`, with a white rim that keeps it legible over lines.
void append_label(std::string& out, Point at, std::string_view text);

/// "x,y ", to a tenth of a pixel.
void append_point(std::string& out, Point p);

/// Path data for a line, in relative steps. It breaks at a point that is not finite.
void append_path_data(std::string& out, std::span<const Point> pixels);

}  // namespace stanchion::report
