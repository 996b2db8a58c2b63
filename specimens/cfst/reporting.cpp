#include "specimens/cfst/reporting.hpp"

#include <fmt/core.h>

#include "specimens/curve.hpp"

namespace stanchion::cfst {

double size_of(Point vector) { return std::sqrt(vector.x * vector.x + vector.y * vector.y); }

bool accept_capacity(const SectionProblem& problem, const SectionPath& path, Result& result) {
  const SectionState& last = path.states.back();
  const double shortening = problem.extreme_strain(last);
  if (path.end == SectionPath::End::stuck) {
    const std::string reason =
        fmt::format("No equilibrium was found beyond a strain of {:.4g}", shortening);
    if (last.load > 0.9 * path.peak().load) {
      result.stop_unconverged(reason + ", before the load had clearly passed its peak.");
      return false;
    }
    result.notes.push_back(reason + ", well past the peak, so the curve ends there.");
  }
  if (!path.peak_is_at_limit()) {
    result.set("capacity_at", "peak");
    return true;
  }
  const double stretch = shortening - 2 * last.strain;
  const bool crushed = shortening > 0.99 * problem.strain_limit;
  const bool strained = crushed || stretch > 0.99 * tensile_strain_limit;
  result.set("capacity_at", strained ? "strain-limit" : "deflection-limit");
  result.notes.push_back(
      "The load is still rising, so the capacity is read at " +
      (strained ? fmt::format("a {} strain of {:.3g}.", crushed ? "compressive" : "tensile",
                              crushed ? shortening : stretch)
                : fmt::format("a deflection of L/{:g}.", 1 / deflection_limit)));
  return true;
}

Drawing draw_stresses(const TubeSection& section, const SectionVector& deformation,
                      const double* history) {
  Drawing drawing{.title = "Stresses at the peak",
                  .caption = "Compression is positive. A buckled part of a wall carries nothing.",
                  .scales = {{"Steel", Dimension::stress}, {"Concrete", Dimension::stress}}};
  const auto add_shape = [&](Shape shape) {
    if (section.turned) {
      for (Point& p : shape.points) std::swap(p.x, p.y);
    }
    drawing.shapes.push_back(std::move(shape));
  };
  std::vector<Cell> steel = section.mesh.curved;
  for (const TubeMesh::FlatWall& wall : section.mesh.walls) {
    steel.insert(steel.end(), wall.cells.begin(), wall.cells.end());
  }
  const FibreSection& fibres = section.problem.section;
  const auto readings = fibres.read_fibres(deformation, history);
  for (std::size_t group = readings.size(); group-- > 0;) {
    auto cell = group == 0 ? steel.cbegin() : section.mesh.core.cbegin();
    for (std::size_t i = 0; i < readings[group].size(); ++i) {
      if (fibres.groups()[group].area[i] == 0) continue;  // It only marks a wall's edge.
      add_shape({(cell++)->outline, Shape::Style::filled, -readings[group][i].stress, group});
    }
  }
  add_shape({section.problem.outline, Shape::Style::outline});
  return drawing;
}

void add_section_columns(const SectionProblem& problem, const std::vector<SectionState>& states,
                         Result& result) {
  const auto extreme = [&](const SectionState& state) { return problem.extreme_strain(state); };
  result.curve.push_back(column_of("axial_strain", Dimension::none, states, &SectionState::strain));
  result.curve.push_back(column_of("extreme_strain", Dimension::none, states, extreme));
  result.curve.push_back(column_of("residual", Dimension::none, states, &SectionState::residual));
}

}  // namespace stanchion::cfst
