// The N-M diagram of a section or a member (Liang 2015, sections 10.3.9.3 and 10.5.3).

#include <fmt/core.h>

#include <algorithm>

#include "specimens/cfst/analyses.hpp"
#include "specimens/cfst/reporting.hpp"
#include "specimens/curve.hpp"

namespace stanchion::cfst {

void analyse_interaction(const Job& job) {
  constexpr int levels = 20;
  Result& result = job.result;
  const TubeSection section =
      build_section(job.filled, {.load_angle = read_load_angle(job.inputs, job.filled.tube)});
  const SectionProblem& problem = section.problem;
  HalfSineMember member;
  if (job.inputs.has("L")) {
    member.L = job.inputs.number("L");
    member.bow = job.inputs.number_or("bow", member.L / 1000);
  }

  SectionPath axial = axial_path(problem);
  if (member.L > 0) {
    SectionPath slender = EccentricColumn(problem, member, 0).trace();
    if (slender.peak().P < axial.peak().P) axial = std::move(slender);
  }
  if (!accept_capacity(problem, axial, result)) return;
  const double Pu = axial.peak().P;

  std::vector<SectionState> peaks;
  int at_limit = 0;
  for (int level = 0; level < levels; ++level) {
    const double P = Pu * level / levels;
    const SectionPath path = bending_path(problem, P, member);
    Result check;
    if (path.states.empty() || !accept_capacity(problem, path, check)) {
      result.entries.clear();
      result.stop_unconverged(fmt::format("No bending strength was found at P = {}. {}",
                                          format_quantity(P, Dimension::force), check.message));
      break;
    }
    at_limit += path.peak_is_at_limit() ? 1 : 0;
    peaks.push_back(path.peak());
    peaks.back().P = P;
  }
  if (result.status == Status::ok) peaks.push_back({.P = Pu});
  result.curve = {column_of("M", Dimension::moment, peaks,
                            [](const SectionState& s) { return std::max(s.load, 0.0); }),
                  column_of("P", Dimension::force, peaks, &SectionState::P)};
  if (result.status != Status::ok) return;

  const SectionState& widest = *std::ranges::max_element(peaks, {}, &SectionState::load);
  result.set("Pu", Pu);
  result.set("Mu", peaks.front().load);
  result.set("M_max", widest.load);
  result.set("P_at_M_max", widest.P);
  if (at_limit > 0) {
    result.notes.push_back(
        fmt::format("At {} of the {} loads the moment is still rising, and is read at the strain "
                    "or deflection limit.",
                    at_limit, levels));
  }
  if (job.request.figures) {
    Plot plot =
        curve_plot(result, member.L > 0 ? "Strength of the member" : "Strength of the section",
                   member.L > 0 ? "End moment" : "Moment", "Axial load");
    mark(plot, "Pu", {0, Pu});
    Drawing stresses = draw_stresses(section, section_deformation(widest));
    stresses.title = "Stresses at the largest moment";
    result.figures = {std::move(plot), std::move(stresses)};
  }
}

}  // namespace stanchion::cfst
