#include "io/report/plot.hpp"

#include <array>

#include "io/report/axis.hpp"
#include "io/report/markup.hpp"
#include "io/report/svg.hpp"

namespace stanchion::report {
namespace {

using Stroke = Series::Style;

constexpr double frame_height = 280;
constexpr double line_height = 19;

/// Okabe and Ito's colours, which stay distinct under the common kinds of colour blindness.
constexpr std::array<std::string_view, 7> series_colours = {
    "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"};

/// A series on its way to the page.
struct Trace {
  const Series* series;
  std::string_view colour;
  Points points;  ///< First in the axes' coordinates, then in pixels.
};

/// A rectangle in pixels.
struct Box {
  Extent x;
  Extent y;

  [[nodiscard]] bool overlaps(const Box& other) const {
    return x.low <= other.x.high && other.x.low <= x.high && y.low <= other.y.high &&
           other.y.low <= y.high;
  }
  [[nodiscard]] bool contains(Point p) const { return overlaps({{p.x, p.x}, {p.y, p.y}}); }
};

struct Frame {
  Axis x;
  Axis y;
  Box box;

  [[nodiscard]] Point pixel(Point p) const {
    return {box.x.low + (p.x - x.extent.low) / x.extent.size() * box.x.size(),
            box.y.high - (p.y - y.extent.low) / y.extent.size() * box.y.size()};
  }
};

/// In the units of results. What a logarithmic axis cannot show is no longer finite.
std::vector<Trace> traces_of(const Plot& plot) {
  const double x_unit = result_unit(plot.x.dimension).size;
  const double y_unit = result_unit(plot.y.dimension).size;
  std::vector<Trace> traces;
  std::size_t coloured = 0;
  for (const Series& series : plot.series) {
    const std::string_view colour = series.style == Stroke::guide
                                        ? "#7b8794"
                                        : series_colours[coloured++ % series_colours.size()];
    Trace& trace = traces.emplace_back(Trace{&series, colour, series.points});
    for (Point& p : trace.points) {
      p = {plot.log_x ? std::log10(p.x / x_unit) : p.x / x_unit,
           plot.log_y ? std::log10(p.y / y_unit) : p.y / y_unit};
    }
  }
  return traces;
}

Frame frame_for(const Plot& plot, const std::vector<Trace>& traces, double top) {
  Box data;
  for (const Trace& trace : traces) {
    for (const Point& p : trace.points) {
      if (!is_finite(p)) continue;
      data.x.include(p.x);
      data.y.include(p.y);
    }
  }
  const double headroom = 0.09 * data.y.size();  // For a label above a peak.
  for (const Trace& trace : traces) {
    if (trace.series->style != Stroke::markers || trace.series->point_labels.empty()) continue;
    for (const Point& p : trace.points) {
      if (is_finite(p)) data.y.include(p.y + headroom);
    }
  }
  Frame frame;
  frame.y = (plot.log_y ? logarithmic_axis : linear_axis)(data.y, frame_height);
  double widest = 0;
  for (const Tick& tick : frame.y.ticks) widest = std::max(widest, text_width(tick.label));
  frame.box = {{std::ceil(widest) + 32, figure_width - 24}, {top, top + frame_height}};
  frame.x = (plot.log_x ? logarithmic_axis : linear_axis)(data.x, frame.box.x.size());
  return frame;
}

void append_axes(std::string& out, const Plot& plot, const Frame& frame) {
  const Box& box = frame.box;
  std::string grid;
  std::string zeros;
  for (const Tick& tick : frame.x.ticks) {
    const double x = frame.pixel({tick.position, 0}).x;
    append_path_data(tick.label == "0" ? zeros : grid, {{{x, box.y.low}, {x, box.y.high}}});
    if (!tick.label.empty()) append_text(out, {x, box.y.high + 18}, "middle", tick.label);
  }
  for (const Tick& tick : frame.y.ticks) {
    const double y = frame.pixel({0, tick.position}).y;
    append_path_data(tick.label == "0" ? zeros : grid, {{{box.x.low, y}, {box.x.high, y}}});
    if (!tick.label.empty()) append_text(out, {box.x.low - 7, y + 4.5}, "end", tick.label);
  }
  append(out,
         R"(<g fill="none"><path stroke="#e4e7eb" d="{}"/><path stroke="#9aa5b1" d="{}"/>)"
         R"(<rect stroke="#52606d" x="{}" y="{}" width="{}" height="{}"/></g>)",
         grid, zeros, box.x.low, box.y.low, box.x.size(), box.y.size());
  append_text(out, {box.x.middle(), box.y.high + 39}, "middle", label_with_unit(plot.x));
  out += R"svg(<g transform="rotate(-90)">)svg";
  append_text(out, {-box.y.middle(), 15}, "middle", label_with_unit(plot.y));
  out += "</g>";
}

void append_line(std::string& out, const Trace& trace, std::span<const Point> pixels) {
  const Stroke style = trace.series->style;
  append(out, R"(<path fill="none" stroke="{}" stroke-width="{}"{} d=")", trace.colour,
         style == Stroke::guide ? 1 : 2,
         style == Stroke::dashed ? R"( stroke-dasharray="7 4")" : "");
  append_path_data(out, pixels);
  out += R"("/>)";
}

void append_marker(std::string& out, const Trace& trace, Point at) {
  append(out, R"(<circle cx="{:.1f}" cy="{:.1f}" r="{}" fill="{}" stroke="#fff"/>)", at.x, at.y,
         trace.series->style == Stroke::markers ? 5 : 3.5, trace.colour);
}

std::size_t index_of_names(const std::vector<std::string>& names, PlotPage& page) {
  for (std::size_t i = 0; i < page.name_lists.size(); ++i) {
    if (*page.name_lists[i] == names) return i;
  }
  page.name_lists.push_back(&names);
  return page.name_lists.size() - 1;
}

/// One unseen polyline with a mark on each vertex: a fifth of the size of as many circles.
void append_dots(std::string& out, const Trace& trace, PlotPage& page) {
  const bool crowded = trace.points.size() > 200;
  append(out,
         R"(<marker id="dot{0}" markerWidth="8" markerHeight="8" refX="4" refY="4">)"
         R"(<circle cx="4" cy="4" r="{1}" fill="{2}" fill-opacity="{3}"/></marker>)"
         R"svg(<polyline fill="none" marker-start="url(#dot{0})" marker-mid="url(#dot{0})" )svg"
         R"svg(marker-end="url(#dot{0})" points=")svg",
         page.clouds++, crowded ? 2.2 : 3.2, trace.colour, crowded ? 0.45 : 0.8);
  std::string skipped;
  for (std::size_t i = 0; i < trace.points.size(); ++i) {
    if (is_finite(trace.points[i])) {
      append_point(out, trace.points[i]);
    } else {
      append(skipped, "{} ", i);
    }
  }
  if (const auto& names = trace.series->point_labels; !names.empty()) {
    append(out, R"(" data-names="names{}" data-skipped="{})", index_of_names(names, page), skipped);
  }
  out += R"("/>)";
}

/// Writes the legend in rows above the frame, and returns its height.
double append_legend(std::string& out, const std::vector<Trace>& traces) {
  constexpr double left = 32;
  constexpr double sample = 22;
  Point pen{left, 12};
  for (const Trace& trace : traces) {
    const Series& series = *trace.series;
    if (series.label.empty()) continue;
    const double width = sample + 6 + text_width(series.label);
    if (pen.x > left && pen.x + width > figure_width) pen = {left, pen.y + line_height};
    if (series.style == Stroke::dots || series.style == Stroke::markers) {
      append_marker(out, trace, {pen.x + sample - 6, pen.y});
    } else {
      append_line(out, trace, {{pen, {pen.x + sample, pen.y}}});
    }
    append_text(out, {pen.x + sample + 6, pen.y + 4.5}, "start", series.label);
    pen.x += width + 14;
  }
  return pen.x > left ? pen.y + 6 : 0;
}

/// How much of the data a label in this box would hide.
int clutter(const Box& box, const std::vector<Trace>& traces) {
  constexpr double pixels_between_samples = 4;
  int count = 0;
  for (const Trace& trace : traces) {
    const bool joined =
        trace.series->style != Stroke::dots && trace.series->style != Stroke::markers;
    for (std::size_t i = 0; i < trace.points.size(); ++i) {
      const Point b = trace.points[i];
      const Point a = joined && i > 0 ? trace.points[i - 1] : b;
      if (!is_finite(a) || !is_finite(b)) continue;
      const double length = std::min(std::abs(b.x - a.x) + std::abs(b.y - a.y), 2 * figure_width);
      const int samples = 1 + static_cast<int>(length / pixels_between_samples);
      for (int k = 0; k < samples; ++k) {
        count += box.contains({b.x + (a.x - b.x) * k / samples, b.y + (a.y - b.y) * k / samples});
      }
    }
  }
  return count;
}

/// Of the eight places around a marker, each moved inside the frame, the one that hides least.
Box place_label(Point marker, double width, const Box& frame, const std::vector<Trace>& traces,
                const std::vector<Box>& taken) {
  constexpr std::array<Point, 8> directions = {
      {{0, -1}, {1, -1}, {1, 0}, {1, 1}, {0, 1}, {-1, -1}, {-1, 0}, {-1, 1}}};
  const auto beside = [](double at, double direction, double size, Extent limits) {
    const double wanted = at + direction * (size / 2 + 7) - size / 2;
    const double low = std::max(limits.low + 3, std::min(wanted, limits.high - 3 - size));
    return Extent{low, low + size};
  };
  Box best;
  int least = std::numeric_limits<int>::max();
  for (const Point direction : directions) {
    const Box box{beside(marker.x, direction.x, width, frame.x),
                  beside(marker.y, direction.y, font_size + 2, frame.y)};
    int cost = clutter(box, traces);
    for (const Box& other : taken) cost += box.overlaps(other) ? 1000 : 0;
    if (cost < least) {
      least = cost;
      best = box;
    }
    if (least == 0) break;
  }
  return best;
}

void append_markers(std::string& out, const std::vector<Trace>& traces, const Box& frame) {
  std::vector<Box> taken;
  std::vector<std::pair<Point, std::string_view>> labels;
  for (const Trace& trace : traces) {
    if (trace.series->style != Stroke::markers) continue;
    for (std::size_t i = 0; i < trace.points.size(); ++i) {
      const Point p = trace.points[i];
      if (!is_finite(p)) continue;
      append_marker(out, trace, p);
      taken.push_back({{p.x - 5, p.x + 5}, {p.y - 5, p.y + 5}});
      const auto& texts = trace.series->point_labels;
      if (i < texts.size() && !texts[i].empty()) labels.emplace_back(p, texts[i]);
    }
  }
  for (const auto& [marker, text] : labels) {
    const Box box = place_label(marker, text_width(text), frame, traces, taken);
    append_label(out, {box.x.middle(), box.y.middle()}, text);
    taken.push_back(box);
  }
}

}  // namespace

void append_plot(std::string& out, const Plot& plot, PlotPage& page) {
  std::vector<Trace> traces = traces_of(plot);
  std::string legend;
  const Frame frame = frame_for(plot, traces, append_legend(legend, traces) + 12);
  open_svg(out, frame.box.y.high + 48, plot.title);
  out += legend;
  append_axes(out, plot, frame);
  for (Trace& trace : traces) {
    for (Point& p : trace.points) p = frame.pixel(p);
    if (trace.series->style == Stroke::dots) {
      append_dots(out, trace, page);
    } else if (trace.series->style != Stroke::markers) {
      append_line(out, trace, trace.points);
    }
  }
  append_markers(out, traces, frame.box);
  out += "</svg>";
}

}  // namespace stanchion::report
