#include "specimens/column/reporting.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace stanchion::column {

Limit limit_reached(const std::array<double, 3>& utilisation, double strain_limit) {
  const double most = std::ranges::max(utilisation);
  if (utilisation[0] == most)
    return {"strain-limit", fmt::format("a compressive strain of {:g}", strain_limit)};
  if (utilisation[1] == most)
    return {"strain-limit", fmt::format("a tensile strain of {:g}", tensile_strain_limit)};
  return {"deflection-limit", fmt::format("a deflection of L/{:g}", 1 / deflection_limit)};
}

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
  // The deflection is the limit that was reached if neither strain is.
  const double stretch = shortening - 2 * last.strain;
  const Limit limit = limit_reached(
      {shortening / problem.strain_limit, stretch / tensile_strain_limit, 0.99 * last.utilisation},
      problem.strain_limit);
  name_capacity(!path.peak_is_at_limit(), limit, result);
  return true;
}

Drawing draw_stresses(const Section& section, const SectionVector& deformation,
                      const double* history) {
  return draw_stresses(section, section.problem.section.fibre_stresses({&deformation, 1}, history));
}

Drawing draw_stresses(const Section& section, const std::vector<std::vector<double>>& stresses) {
  Drawing drawing{
      .title = "Stresses at the peak",
      .caption = "Compression is positive. A buckled wall shows the stress that it still carries.",
      .scales = {{"Steel", Dimension::stress}, {"Concrete", Dimension::stress}}};
  const auto add_shape = [&](Shape shape) {
    if (section.turned) {
      for (Point& p : shape.points) std::swap(p.x, p.y);
    }
    drawing.shapes.push_back(std::move(shape));
  };
  const FibreSection& fibres = section.problem.section;
  // Backwards, so that the steel lies over the concrete.
  for (std::size_t group = stresses.size(); group-- > 0;) {
    const PartCells& part = section.parts[group];
    const std::size_t scale = part.material == CompositeLayer::concrete ? 1 : 0;
    auto cell = part.cells.cbegin();
    for (std::size_t i = 0; i < stresses[group].size(); ++i) {
      if (fibres.groups()[group].area[i] <= 0) continue;  // A wall's edge, or the place of a bar.
      add_shape({(cell++)->outline, Shape::Style::filled, -stresses[group][i], scale});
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

}  // namespace stanchion::column
