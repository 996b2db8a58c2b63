#include "io/report/drawing.hpp"

#include <array>
#include <optional>

#include "io/report/colour_scale.hpp"
#include "io/report/markup.hpp"
#include "io/report/svg.hpp"

namespace stanchion::report {
namespace {

using Style = Shape::Style;

constexpr double margin = 16;
constexpr double tallest = 380;
constexpr std::string_view dark = "#323f4b";

bool is_drawable(const Shape& shape) {
  return shape.points.size() > 1 && std::ranges::all_of(shape.points, is_finite);
}

bool has_value(const Shape& shape) { return shape.value && std::isfinite(*shape.value); }

/// Maps the drawing to pixels, with one scale for both directions.
struct View {
  Point centre;
  double scale = 1;
  double height = 0;

  [[nodiscard]] Point pixel(Point p) const {
    return {figure_width / 2 + (p.x - centre.x) * scale, height / 2 - (p.y - centre.y) * scale};
  }
};

View view_of(const Drawing& drawing) {
  Extent x;
  Extent y;
  const auto include = [&](Point p) {
    x.include(p.x);
    y.include(p.y);
  };
  for (const Shape& shape : drawing.shapes) {
    if (is_drawable(shape)) std::ranges::for_each(shape.points, include);
  }
  for (const Label& label : drawing.labels) include(label.at);
  if (x.empty() || y.empty()) return {{}, 1, 2 * margin};
  const double per_pixel = std::max(x.size() / (figure_width - 4 * margin), y.size() / tallest);
  const double scale = per_pixel > 1e-300 ? 1 / per_pixel : 1;
  return {{x.middle(), y.middle()}, scale, std::min(y.size() * scale, tallest) + 2 * margin};
}

std::vector<std::optional<ColourScale>> scales_of(const Drawing& drawing) {
  std::vector<Extent> extents(drawing.scales.size());
  for (const Shape& shape : drawing.shapes) {
    if (has_value(shape) && shape.scale < extents.size()) {
      extents[shape.scale].include(*shape.value);
    }
  }
  std::vector<std::optional<ColourScale>> scales(extents.size());
  for (std::size_t i = 0; i < extents.size(); ++i) {
    if (!extents[i].empty()) scales[i].emplace(drawing.scales[i], extents[i], i);
  }
  return scales;
}

double twice_area(const Points& polygon) {
  double sum = 0;
  Point a = polygon.back();
  for (const Point& b : polygon) {
    sum += a.x * b.y - b.x * a.y;
    a = b;
  }
  return sum;
}

/// For a polygon of positive area: whether every corner turns the same way, and none doubles back.
bool is_convex(const Points& polygon) {
  constexpr double negligible = 1e-6;  // Square pixels.
  Point before;
  for (std::size_t i = 0; i < 2 * polygon.size(); ++i) {
    const Point a = polygon[i % polygon.size()];
    const Point b = polygon[(i + 1) % polygon.size()];
    const Point side{b.x - a.x, b.y - a.y};
    if (side.x * side.x + side.y * side.y < negligible) continue;
    const double turn = before.x * side.y - before.y * side.x;
    const bool reverses = before.x * side.x + before.y * side.y < 0;
    if (turn < (reverses ? negligible : -negligible)) return false;
    before = side;
  }
  return true;
}

/// Closes an outline, and breaks it at each side that is travelled both ways: the slit to a hole.
Points closed_without_slits(Points polygon) {
  polygon.push_back(polygon.front());
  const auto same = [](Point a, Point b) { return a.x == b.x && a.y == b.y; };
  Points line{polygon.front()};
  for (std::size_t i = 1; i < polygon.size(); ++i) {
    const auto is_reverse = [&](Point a, Point b) {
      return same(a, polygon[i]) && same(b, polygon[i - 1]);
    };
    const bool is_flat = polygon.size() < 6;  // Too few sides for a hole: a facet seen edge-on.
    if (!is_flat && std::ranges::adjacent_find(polygon, is_reverse) != polygon.end()) {
      line.push_back({NAN, NAN});
    }
    line.push_back(polygon[i]);
  }
  return line;
}

/// The two barbs at the end of an arrow.
std::array<Point, 3> arrow_head(Point from, Point tip) {
  const double length = std::hypot(tip.x - from.x, tip.y - from.y);
  const double size = std::min(8.0, length / 2) / length;
  const Point back{(from.x - tip.x) * size, (from.y - tip.y) * size};
  return {{{tip.x + back.x - 0.4 * back.y, tip.y + back.y + 0.4 * back.x},
           tip,
           {tip.x + back.x + 0.4 * back.y, tip.y + back.y - 0.4 * back.x}}};
}

/// Writes shapes in order. Consecutive shapes that look alike share one <path>.
class Painter {
 public:
  explicit Painter(std::string& out) : out_(out) {}

  void paint(Style style, std::string_view colour, Points& pixels) {
    // Of two overlapping polygons in one path, one that ran the other way would cut a hole.
    if (style == Style::filled && twice_area(pixels) < 0) {
      std::reverse(pixels.begin(), pixels.end());
    }
    const Look look{style, colour, style == Style::filled && is_convex(pixels)};
    if (look != open_) open(look);
    if (style == Style::outline) pixels = closed_without_slits(pixels);
    append_path_data(out_, pixels);
    if (style == Style::filled) out_.back() = 'z';
    if (style == Style::arrow) {
      append_path_data(out_, arrow_head(pixels[pixels.size() - 2], pixels.back()));
    }
  }

  void finish() {
    if (!open_.colour.empty()) out_ += R"("/>)";
    open_ = {};
  }

 private:
  struct Look {
    Style style = Style::filled;
    std::string_view colour;
    bool convex = false;

    bool operator==(const Look&) const = default;
  };

  void open(const Look& look) {
    finish();
    open_ = look;
    switch (look.style) {
      case Style::filled:
        // Smoothed edges let the ground shine through between cells, so a rim of the cell's own
        // colour covers the seam. A rim would also show a slit, so other cells are not smoothed.
        append(out_, R"(<path fill="{}")", look.colour);
        if (look.convex) append(out_, R"( stroke="{}")", look.colour);
        if (!look.convex) out_ += R"( shape-rendering="crispEdges")";
        break;
      case Style::outline:
        append(out_, R"(<path stroke="{}" stroke-width=".8")", dark);
        break;
      case Style::line:
        append(out_, R"(<path stroke="{}" stroke-width="3")", look.colour);
        break;
      case Style::ghost:
        out_ += R"(<path stroke="#9aa5b1" stroke-dasharray="4 4")";
        break;
      case Style::arrow:
        append(out_, R"(<path stroke="{}" stroke-width="1.5")", look.colour);
        break;
    }
    out_ += R"( d=")";
  }

  std::string& out_;
  Look open_;  ///< Of the path being written; without a colour if there is none.
};

}  // namespace

void append_drawing(std::string& out, const Drawing& drawing) {
  const View view = view_of(drawing);
  const auto scales = scales_of(drawing);
  std::string bars;
  double height = view.height;
  for (const auto& scale : scales) {
    if (!scale) continue;
    scale->append_bar(bars, height);
    height += ColourScale::bar_height;
  }

  open_svg(out, height, drawing.title);
  out += R"(<g fill="none" stroke-linecap="round">)";
  Painter painter(out);
  Points pixels;
  for (const Shape& shape : drawing.shapes) {
    pixels.clear();
    for (const Point& p : shape.points) pixels.push_back(view.pixel(p));
    if (pixels.size() < 2 || !std::ranges::all_of(pixels, is_finite)) continue;
    std::string_view colour = shape.style == Style::filled ? "#cfd5dc" : dark;
    if (has_value(shape) && shape.scale < scales.size()) {
      colour = scales[shape.scale]->colour(*shape.value);
    }
    painter.paint(shape.style, colour, pixels);
  }
  painter.finish();
  out += "</g>";

  for (const Label& label : drawing.labels) {
    if (!is_finite(label.at)) continue;
    const Point at = view.pixel(label.at);
    const double half = std::min(text_width(label.text), figure_width) / 2;
    append_label(out, {std::clamp(at.x, half, figure_width - half), at.y}, label.text);
  }
  out += bars;
  out += "</svg>";
}

}  // namespace stanchion::report
