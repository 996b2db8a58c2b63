// A slender member as a row of force-based beams, whose fibres unload.

#include <algorithm>
#include <numbers>

#include "elements/beam/beam.hpp"
#include "materials/section/twin_fibres.hpp"
#include "solver/analysis/run.hpp"
#include "specimens/column/analyses.hpp"
#include "specimens/column/reporting.hpp"
#include "specimens/common/solver_columns.hpp"

namespace stanchion::column {
namespace {

using Core = SectionRecipe::Core;

Section fibre_section(const Job& job, const Member& member, Core core) {
  return build_section(job.specimen, {member.load_angle, member.bending, MetalRule::kinematic,
                                      ConcreteRule::straight, core});
}

BeamSection beam_section(const SectionProblem& problem, double L) {
  const FibreSection& fibres = problem.section;
  const auto stiffness = fibres.elastic_stiffness();
  const double E = fibres.groups().front().law->backbone().landmarks().modulus;
  return {.components = fibres.components(),
          .stiffness = stiffness,
          // As in a round section. Twist plays no part but to keep the ends in line.
          .GJ = stiffness[1][1] / 1.3,
          .fibres = MergedFibres(fibres).section(),
          .hinge_length = std::min(2 * problem.reach(problem.direction), L / 3),
          .source = {"of the column", E, E / 2.6}};
}

/// The member lies along x, with its bottom at the origin, its depth along y and its width along z.
/// The time of its steps is P.
Model column_model(const Member& member, const SectionProblem& problem, int count) {
  const Point side = problem.direction;
  Model model{.sections = {beam_section(problem, member.L)}};
  for (int i = 0; i <= count; ++i) {
    const double sine = std::sin(std::numbers::pi * i / count);
    const double bow = -member.bow * (member.fixed_ends ? sine * sine : sine);
    model.mesh.add_node({member.L * i / count, bow * side.y, bow * side.x});
    if (i > 0) model.add_beam({i - 1, i}, 0, {0, 1, 0});
  }
  const std::array ends = {0, count};
  model.hold(member.fixed_ends ? dofs_of(ends, {uy, uz, rx, ry, rz}) : dofs_of(ends, {uy, uz, rx}));
  model.hold({{0, ux}});
  const double slenderness = member.L / (2 * problem.reach(side));
  model.steps = {
      {.procedure = ArcLength{.first = std::min(2e-4, 0.03 / (slenderness * slenderness)),
                              .longest = std::clamp(3e-4 * slenderness, 1e-3, 5e-3),
                              .step_scale = problem.step_scale},
       .large = true,
       .loads = {Load::force({count, ux}, -1), Load::force({count, rz}, member.e_major * side.y),
                 Load::force({count, ry}, -member.e_major * side.x),
                 Load::force({0, rz}, -member.e_minor * side.y),
                 Load::force({0, ry}, member.e_minor * side.x)},
       .stop = {.load = "P",
                .limits = {{"extreme_strain", problem.strain_limit},
                           {"tensile strain", tensile_strain_limit},
                           {"deflection", deflection_limit * member.L}},
                .fall_to = 0.7}}};
  return model;
}

/// Reads a column whose sections have this outline.
struct ColumnGauges {
  const SectionProblem& problem;
  double L;
  std::array<double, 2> half_depths{problem.reach({0, -1}), problem.reach({0, 1})};

  [[nodiscard]] double shortening_of(const SectionVector& e) const {
    if (e[2] == 0) return -e[0] + std::abs(e[1]) * half_depths[e[1] > 0 ? 1 : 0];
    return -e[0] + problem.reach({e[2], e[1]});
  }

  struct Place {
    BeamSections beam;
    std::size_t section = 0;

    [[nodiscard]] const SectionVector& deformation() const { return beam.deformations[section]; }
  };

  /// The section with the most compressed fibre.
  [[nodiscard]] Place worst_section(const State& state) const {
    Place worst;
    double most = -HUGE_VAL;
    for (std::size_t i = 0; i + 1 < state.nodes.size(); ++i) {
      for (Place place{beam_sections(state.element_state(i))}; place.section < sections_in_row;
           ++place.section) {
        const double shortening = shortening_of(place.deformation());
        if (shortening > most) std::tie(most, worst) = std::pair(shortening, place);
      }
    }
    return worst;
  }

  /// The largest along the member, from the cubic through each element's ends.
  [[nodiscard]] double deflection(const State& state) const {
    double largest = 0;
    const double length = L / static_cast<double>(state.nodes.size() - 1);
    for (std::size_t i = 1; i < state.nodes.size(); ++i) {
      const auto& a = state.nodes[i - 1].u;
      const auto& b = state.nodes[i].u;
      const Point middle{(a[uz] + b[uz]) / 2 - length / 8 * (a[ry] - b[ry]),
                         (a[uy] + b[uy]) / 2 + length / 8 * (a[rz] - b[rz])};
      largest = std::max({largest, size_of(middle), size_of({b[uz], b[uy]})});
    }
    return largest;
  }

  [[nodiscard]] Probes probes() const {
    using enum Dimension;
    return {{"deflection", length, [this](const State& at) { return deflection(at); }},
            {"P", force, &State::time},
            {"shortening", length, [](const State& at) { return 0 - at.nodes.back().u[ux]; }},
            {"extreme_strain", none,
             [this](const State& at) { return shortening_of(worst_section(at).deformation()); }},
            {"tensile strain", none, [this](const State& at) {
               const SectionVector e = worst_section(at).deformation();
               return shortening_of(e) + 2 * e[0];
             }}};
  }
};

Section filled_section(const Job& job, const Member& member) {
  return fibre_section(job, member, member.preload_ratio > 0 ? Core::set_later : Core::solid);
}

/// With a preload, a first step loads the bare steel, and the concrete sets before the second.
std::optional<Model> build_column(const Job& job, const Member& member, const Section& filled) {
  const int count = job.inputs.integer("elements");
  Model model = column_model(member, filled.problem, count);
  if (member.preload_ratio == 0) return model;

  const Section wet = fibre_section(job, member, Core::wet);
  Model bare = column_model(member, wet.problem, count);
  Result alone;
  const History to_failure = run(bare, ColumnGauges{wet.problem, member.L}.probes(),
                                 {.checkpoint = job.request.checkpoint}, alone);
  if (alone.status != Status::ok) {
    job.result.stop_unconverged("The bare steel could not be preloaded. " + alone.message);
    return std::nullopt;
  }
  std::get<ArcLength>(bare.steps[0].procedure).final_factor =
      member.preload_ratio * to_failure.peak_load();
  bare.steps.push_back(model.steps[0]);
  bare.steps[1].sections = model.sections;
  return bare;
}

}  // namespace

std::optional<Model> build_fibre_beams(const Job& job, const Member& member) {
  return build_column(job, member, filled_section(job, member));
}

void analyse_by_fibre_beams(const Job& job, const Member& member) {
  Result& result = job.result;
  const Section section = filled_section(job, member);
  std::optional<Model> model = build_column(job, member, section);
  if (!model) return;
  const ColumnGauges gauges{section.problem, member.L};
  const History history = run(std::move(*model), gauges.probes(), job.request, result);
  result.curve = history.columns({"deflection", "P", "shortening", "extreme_strain"});
  add_solver_columns(history, result);
  if (result.status != Status::ok) return;

  const Points curve = result.main_curve();
  const Point start = curve[history.start];
  if (member.preload_ratio > 0) result.set("preload", start.y);
  const auto ended_at = [&](std::string_view probe) {
    return history.nearest_limit == probe ? 1.0 : 0;
  };
  name_capacity(history.fell(),
                limit_reached({ended_at("extreme_strain"), ended_at("tensile strain"),
                               ended_at("deflection")},
                              job.specimen.strain_limit),
                result);
  result.set("Pu", history.peak_load());
  result.set("deflection_at_peak", curve[history.peak].x);
  result.set("strain_at_peak", history.at_its_peak("extreme_strain"));
  if (const Point next = curve[history.start + 1];
      next.x > start.x && member.e_major + member.bow > 0)
    result.set("initial_stiffness", (next.y - start.y) / (next.x - start.x));
  if (job.request.figures) {
    const auto [beam, worst] = gauges.worst_section(*history.at_peak);
    Plot plot = curve_plot(result, "Load against deflection", "Largest deflection", "Axial load");
    mark(plot, "Pu", curve[history.peak]);
    const MergedFibres fibres(section.problem.section);
    result.figures = {
        std::move(plot),
        draw_stresses(section, fibres.given_stresses(beam.deformations, beam.history, worst))};
  }
}

}  // namespace stanchion::column
