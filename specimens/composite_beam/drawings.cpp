#include "specimens/composite_beam/drawings.hpp"

#include <fmt/core.h>

namespace stanchion::composite_beam {
namespace {

void add_box(Drawing& drawing, Point low, Point high) {
  const Points box = {low, {high.x, low.y}, high, {low.x, high.y}};
  drawing.shapes.push_back({box});
  drawing.shapes.push_back({box, Shape::Style::outline});
}

}  // namespace

// In both drawings the top of the steel is at y = 0.

Drawing draw_section(const Beam& beam) {
  const CompositeSection& section = beam.section;
  Drawing drawing{.title = "The section",
                  .caption = "To scale. Concrete in any ribs carries nothing, and is left out."};
  add_box(drawing, {-section.slab_width / 2, section.rib_height},
          {section.slab_width / 2, section.slab_thickness});
  double top = 0;
  for (const SteelPlate& plate : section.plates) {
    add_box(drawing, {-plate.width / 2, top - plate.depth}, {plate.width / 2, top});
    top -= plate.depth;
  }
  return drawing;
}

Drawing draw_span(const Beam& beam) {
  const double L = beam.L;
  const double top = beam.section.slab_thickness;
  const double bottom = -beam.steel_depth();
  Drawing drawing{.title = "The span",
                  .caption = fmt::format("To scale: {:.5g} mm, with {} rows of {} connectors.", L,
                                         beam.rows, beam.per_row)};
  add_box(drawing, {0, 0}, {L, top});
  add_box(drawing, {0, bottom}, {L, 0});
  for (int row = 0; row < beam.rows; ++row) {
    const double x = (row + 0.5) * L / beam.rows;
    drawing.shapes.push_back({{{x, 0}, {x, 0.8 * top}}, Shape::Style::outline});
  }
  for (const double x : {0.0, L}) {
    const double base = bottom - L / 30;
    drawing.shapes.push_back({{{x, bottom}, {x - L / 50, base}, {x + L / 50, base}}});
  }
  std::vector<double> loads = {beam.shear_span, L - beam.shear_span};
  if (beam.shear_span == 0) {
    for (int i = 1; i < 12; ++i) loads.push_back(i * L / 12);
  }
  for (const double x : loads)
    drawing.shapes.push_back({{{x, top + L / 15}, {x, top}}, Shape::Style::arrow});
  return drawing;
}

}  // namespace stanchion::composite_beam
