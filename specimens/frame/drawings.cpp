#include <fmt/core.h>

#include <algorithm>

#include "elements/rotations.hpp"
#include "specimens/frame/results.hpp"
#include "specimens/view.hpp"

namespace stanchion::frame {
namespace {

View view_of(const Layout& layout) {
  return layout.space ? View::oblique(layout.vertical) : View{};
}

/// The members as they stand without load, with the joints' names if there are few.
Drawing skeleton(const Layout& layout, std::string title, Shape::Style style) {
  const View view = view_of(layout);
  Drawing drawing{.title = std::move(title)};
  for (const Member& member : layout.members) {
    Shape& line = drawing.shapes.emplace_back(Shape{.style = style});
    for (const int node : member.nodes) line.points.push_back(view.project(layout.nodes[node]));
  }
  for (std::size_t i = 0;
       i < layout.joints.size() && layout.joints.size() <= 24 && style == Shape::Style::ghost;
       ++i) {
    drawing.labels.push_back({view.project(layout.nodes[i]), layout.joints[i]});
  }
  return drawing;
}

/// One line for each element that is drawn, in the elements' order.
void add_displaced(Drawing& drawing, const Layout& layout, const FrameModel& built,
                   const std::vector<NodeState>& nodes, double scale) {
  const View view = view_of(layout);
  for (std::size_t e = 0; e < built.first_element.back(); ++e) {
    Shape& line = drawing.shapes.emplace_back(Shape{.style = Shape::Style::line});
    for (const int node : built.model.elements[e]->corners()) {
      line.points.push_back(view.project(
          xyz_of(vector_of(built.model.nodes[node]) + scale * translation_of(nodes[node]))));
    }
  }
}

Drawing draw_deformed(const Solved& frame, const std::string& when) {
  const Model& model = frame.built.model;
  const double largest = largest_translation(frame.structure.nodes());
  const double scale = largest > 0 ? std::max(1.0, std::floor(0.06 * model.size() / largest)) : 1;
  Drawing drawing = skeleton(frame.layout, "Deformed frame" + when, Shape::Style::ghost);
  const std::size_t first = drawing.shapes.size();
  add_displaced(drawing, frame.layout, frame.built, frame.structure.nodes(), scale);

  std::vector<ElementReading> readings;
  for (std::size_t e = 0; e < frame.built.first_element.back(); ++e)
    readings.push_back(model.elements[e]->read(frame.structure.element_state(e)));
  const bool yields =
      std::ranges::any_of(readings, [](const ElementReading& r) { return r.yielded > 0; });
  for (std::size_t e = 0; e < readings.size(); ++e)
    drawing.shapes[first + e].value = yields ? readings[e].yielded : std::abs(readings[e].stress);
  drawing.scales = {yields ? Measure{"Share of the section at yield"}
                           : Measure{"Largest stress", Dimension::stress}};
  drawing.caption = scale == 1
                        ? "To scale."
                        : fmt::format("Displacements are drawn {:g} times their size.", scale);
  return drawing;
}

struct Diagram {
  Measure measure;
  double BeamForces::*value;
  bool towards_width;
  std::string caption;
};

Drawing draw_diagram(const Solved& frame, const Diagram& diagram, const std::string& when) {
  constexpr int pieces = 2;
  const Layout& layout = frame.layout;
  const auto for_each_piece = [&](const auto& visit) {
    for (std::size_t m = 0; m < layout.members.size(); ++m) {
      const Member& member = layout.members[m];
      for (std::size_t e = frame.built.first_element[m]; e < frame.built.first_element[m + 1];
           ++e) {
        const std::size_t i = e - frame.built.first_element[m];
        const Vector3 start = vector_of(layout.nodes[member.nodes[i]]);
        const Vector3 span = vector_of(layout.nodes[member.nodes[i + 1]]) - start;
        const Vector3 top = member.depth_directions.empty() ? span.unitOrthogonal()
                                                            : vector_of(member.depth_directions[i]);
        const Vector3 side = axes_from(span, top).col(diagram.towards_width ? 2 : 1);
        for (int k = 0; k < pieces; ++k) {
          const std::array along = {static_cast<double>(k) / pieces,
                                    static_cast<double>(k + 1) / pieces};
          visit(Vector3(start + along[0] * span), Vector3(start + along[1] * span), side,
                frame.forces(m, e, along[0]).*diagram.value,
                frame.forces(m, e, along[1]).*diagram.value);
        }
      }
    }
  };
  double largest = 0;
  double total_length = 0;
  for_each_piece([&](const Vector3& a, const Vector3& b, const Vector3&, double at_a, double at_b) {
    largest = std::max({largest, std::abs(at_a), std::abs(at_b)});
    total_length += (b - a).norm();
  });
  const double scale =
      largest > 0 ? 0.2 * total_length / static_cast<double>(layout.members.size()) / largest : 0;

  const View view = view_of(layout);
  std::vector<Shape> areas;
  for_each_piece(
      [&](const Vector3& a, const Vector3& b, const Vector3& side, double at_a, double at_b) {
        Shape& area = areas.emplace_back(Shape{.value = (at_a + at_b) / 2});
        for (const Vector3& p :
             {a, b, Vector3(b + scale * at_b * side), Vector3(a + scale * at_a * side)})
          area.points.push_back(view.project(xyz_of(p)));
      });
  Drawing drawing = skeleton(layout, diagram.measure.label + when, Shape::Style::outline);
  for (Shape& line : drawing.shapes) {  // There and back, as an outline is closed.
    const Points there = line.points;
    line.points.insert(line.points.end(), there.rbegin(), there.rend());
  }
  drawing.shapes.insert(drawing.shapes.begin(), areas.begin(), areas.end());
  drawing.caption = fmt::format("{} The largest is {}.", diagram.caption,
                                format_quantity(largest, diagram.measure.dimension));
  drawing.scales = {diagram.measure};
  return drawing;
}

}  // namespace

void draw_state(const Solved& frame, const std::string& when, Result& result) {
  result.figures.emplace_back(draw_deformed(frame, when));
  std::vector<Diagram> diagrams = {
      {{"Axial force", Dimension::force}, &BeamForces::axial, false, "Tension is positive."}};
  if (std::ranges::count(frame.layout.members, Member::Type::beam, &Member::type) > 0) {
    diagrams.insert(diagrams.begin(), {{{"Bending moment", Dimension::moment},
                                        &BeamForces::major,
                                        false,
                                        "Drawn on the side in tension."},
                                       {{"Shear force", Dimension::force},
                                        &BeamForces::major_shear,
                                        false,
                                        "The slope of the moment."}});
    if (frame.layout.space)
      diagrams.push_back({{"Minor-axis moment", Dimension::moment},
                          &BeamForces::minor,
                          true,
                          "Drawn on the side in tension."});
  }
  for (const Diagram& diagram : diagrams)
    result.figures.emplace_back(draw_diagram(frame, diagram, when));
}

Drawing draw_mode(const Layout& layout, const FrameModel& built, const BucklingMode& mode,
                  const std::string& title) {
  Drawing drawing = skeleton(layout, title, Shape::Style::ghost);

  add_displaced(drawing, layout, built, mode.shape,
                mode.translates ? 0.08 * built.model.size() : 0);
  drawing.caption = fmt::format("Load factor {:.5g}.{}", mode.factor,
                                mode.translates ? "" : " The members only twist.");
  return drawing;
}

}  // namespace stanchion::frame
