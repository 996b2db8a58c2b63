#include "specimens/column/preview.hpp"

#include <fmt/core.h>

namespace stanchion::column {
namespace {

Drawing draw_section(const Specimen& specimen) {
  const auto [low, high] = bounds_of(specimen.outline);
  Drawing drawing{.title = "The section",
                  .caption = fmt::format("To scale: {:.4g} mm deep and {:.4g} mm wide.",
                                         high.y - low.y, high.x - low.x),
                  .scales = {{"Yield stress", Dimension::stress}}};
  const auto add = [&](const Polygon& outline, std::optional<double> fy) {
    drawing.shapes.push_back({outline, Shape::Style::filled, fy});
    if (fy) drawing.shapes.push_back({outline, Shape::Style::outline});
  };
  for (const ConcretePart& part : specimen.concrete) {
    for (const Polygon& outline : part.outlines) add(outline, {});
  }
  for (const SteelPart& part : specimen.steel) {
    for (const Polygon& outline : part.outlines) add(outline, part.fy);
    for (const FlatWall& wall : part.strip_walls) add(wall.outline, part.fy);
  }
  drawing.shapes.push_back({specimen.outline, Shape::Style::outline});
  return drawing;
}

Drawing draw_member(Inputs& inputs, const Specimen& specimen, bool cantilever) {
  const double L = inputs.number("L");
  const double half = bounds_of(specimen.outline).high.y;
  const Points side = {{-half, 0}, {half, 0}, {half, L}, {-half, L}};
  Drawing drawing{.title = "The member",
                  .caption = fmt::format("To scale: {:.5g} mm long.", L),
                  .shapes = {{side}, {side, Shape::Style::outline}}};
  const auto add_arrow = [&](Point from, Point to) {
    drawing.shapes.push_back({{from, to}, Shape::Style::arrow});
  };
  if (cantilever) {
    add_arrow({-half - L / 8, L}, {-half, L});
    drawing.shapes.push_back({{{-2 * half, 0}, {2 * half, 0}}, Shape::Style::line});
    return drawing;
  }
  const double top = inputs.number(inputs.has("e_top") ? "e_top" : "e");
  const double bottom = inputs.number(inputs.has("e_bottom") ? "e_bottom" : "e");
  add_arrow({top, L + L / 8}, {top, L});
  add_arrow({bottom, -L / 8}, {bottom, 0});
  drawing.shapes.push_back({{{0, 0}, {0, L}}, Shape::Style::ghost});
  return drawing;
}

}  // namespace

Result preview(Inputs& inputs, Specimen (*read)(Inputs& inputs, Messages& warnings)) {
  Result result;
  const Specimen specimen = read(inputs, result.warnings);
  result.figures.emplace_back(draw_section(specimen));
  const std::string analysis = inputs.has("analysis") ? inputs.text("analysis") : "";
  if (analysis == "cyclic" || analysis == "load-deflection" || inputs.has("L"))
    result.figures.emplace_back(draw_member(inputs, specimen, analysis == "cyclic"));
  return result;
}

}  // namespace stanchion::column
