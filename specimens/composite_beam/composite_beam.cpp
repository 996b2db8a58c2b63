#include "specimens/composite_beam/composite_beam.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "solver/analysis/run.hpp"
#include "specimens/common/solver_columns.hpp"
#include "specimens/composite_beam/beam_model.hpp"
#include "specimens/composite_beam/drawings.hpp"

namespace stanchion::composite_beam {
namespace {

using enum Dimension;

/// The greatest shortening of the slab's top. It is a mean over at least the depth of the steel, so
/// that the mesh does not set it.
double slab_strain(const Beam& beam, const std::vector<Station>& stations, const State& state) {
  const auto top_of = [&](const Station& station) {
    return state.displacement({station.slab, ux}) -
           beam.topping() / 2 * state.displacement({station.slab, rz});
  };
  double strain = 0;
  for (auto from = stations.begin(); from != stations.end(); ++from) {
    const double end = std::min(from->x + beam.steel_depth(), beam.L / 2);
    if (end - from->x < beam.steel_depth() / 2) continue;  // Its mirror image makes up the rest.
    const auto to = std::ranges::lower_bound(from, stations.end() - 1, end, {}, &Station::x);
    strain = std::max(strain, (top_of(*from) - top_of(*to)) / (to->x - from->x));
  }
  return strain;
}

Probes beam_probes(const Beam& beam, const std::vector<Station>& stations) {
  const auto slip = [&](const State& at) {
    double largest = 0;
    for (const Station& s : stations)
      largest = std::max(largest, std::abs(at.displacement(s.slip)));
    return largest;
  };
  return {{"deflection", length,
           [&](const State& at) {
             return -at.displacement({stations.back().steel, uy});
           }},
          factor_probe("P", force),
          {"M", moment, [&](const State& at) { return at.factor() * beam.moment_per_load(); }},
          {"slip", length, slip},
          {"slab_strain", none, [&](const State& at) { return slab_strain(beam, stations, at); }}};
}

Plot slip_plot(const Beam& beam, const BeamModel& built, const State& state, std::string title) {
  Points slips;
  for (const Station& station : built.stations)
    slips.push_back({station.x, state.displacement(station.slip)});
  for (std::size_t i = slips.size() - 1; i-- > 0;)
    slips.push_back({beam.L - slips[i].x, -slips[i].y});
  return {.title = std::move(title),
          .caption = "Positive where the slab has moved towards the left support.",
          .x = {"Distance from the left support", length},
          .y = {"Slip", length},
          .series = {{"", slips}}};
}

void set_slips(const Plot& plot, Result& result) {
  result.set("stations", column_of("", length, plot.series[0].points, &Point::x).values);
  result.set("slips_at_stations", column_of("", length, plot.series[0].points, &Point::y).values);
}

const char* failure_mode(const History& history) {
  if (history.end.reason != PathEnd::Reason::limit) return "softening";
  if (history.nearest_limit == "slab_strain") return "slab-crushing";
  return history.nearest_limit == "slip" ? "connector-slip" : "deflection-limit";
}

void set_strength(const Beam& beam, const History& history, Result& result) {
  result.set("Mu", history.at_its_peak("M"));
  result.set("Pu", history.peak_load());
  result.set("failure_mode", failure_mode(history));
  result.set("deflection_at_peak", history.at_its_peak("deflection"));
  result.set("slip_at_peak", history.at_its_peak("slip"));
  result.set("Mu_plastic", beam.section.plastic_moment(beam.connection()));
  result.set("shear_connection", std::min(1.0, beam.connection() / beam.section.full_force()));
  const SteelPlate& web = beam.web();
  const double shear_ratio =
      history.peak_load() / 2 / (0.6 * web.fy * web.width * beam.steel_depth());
  if (shear_ratio > (beam.shear_span > 0 ? 0.5 : 1)) {
    result.warnings.push_back(
        fmt::format("The shear reaches {:.0f} % of the web's strength. The model ignores shear, so "
                    "Mu may be too high.",
                    100 * shear_ratio));
  }
}

Beam read_case(Inputs& inputs, Messages& warnings) {
  Beam beam = read_beam(inputs, inputs.text("analysis") == "elastic", warnings);
  if (beam.elastic) beam.P = inputs.number("P");
  return beam;
}

std::optional<Model> build(Inputs& inputs, Result& result) {
  return build_model(read_case(inputs, result.warnings)).model;
}

Result analyse(Inputs& inputs, const Request& request) {
  Result result;
  const Beam beam = read_case(inputs, result.warnings);
  BeamModel built = build_model(beam);
  const History history =
      run(std::move(built.model), beam_probes(beam, built.stations), request, result);
  result.curve = history.readings;
  add_solver_columns(history, result);
  if (result.status != Status::ok) return result;

  Plot slips =
      slip_plot(beam, built, *history.at_peak,
                beam.elastic ? "Slip along the span" : "Slip along the span at the highest load");
  Plot curve =
      curve_plot(result, "Load against deflection", "Deflection at mid-span", "Whole load");
  if (beam.elastic) {
    result.set("deflection", history.at_its_peak("deflection"));
    result.set("slip", history.at_its_peak("slip"));
  } else {
    set_strength(beam, history, result);
    const double plastic = result.number("Mu_plastic") / beam.moment_per_load();
    curve.series.front().label = "Fibre beams";
    curve.series.push_back({"Formula: rigid-plastic",
                            {{0, plastic}, {history.at_its_end("deflection"), plastic}},
                            Series::Style::dashed});
    mark(curve, "Pu", result.main_curve()[history.peak]);
  }
  set_slips(slips, result);
  if (request.figures) result.figures = {std::move(curve), std::move(slips)};
  return result;
}

Result preview(Inputs& inputs) {
  Result result;
  const Beam beam = read_case(inputs, result.warnings);
  result.figures = {draw_section(beam), draw_span(beam)};
  return result;
}

std::vector<Output> outputs() {
  return {
      {"Mu", moment, "The highest moment, up to the first of the failures."},
      {"Pu", force, "The whole load on the span at Mu, self-weight included."},
      {"failure_mode", none, "slab-crushing, connector-slip, deflection-limit or softening."},
      {"deflection_at_peak", length, "At mid-span, at Mu."},
      {"slip_at_peak", length, "The largest along the span, at Mu."},
      {"Mu_plastic", moment, "Formula: the rigid-plastic moment, without capacity factors."},
      {"shear_connection", none, "Formula: the degree of shear connection, up to 1."},
      {"deflection", length, "Elastic analysis: at mid-span."},
      {"slip", length, "Elastic analysis: the largest along the span."},
      {"stations", length, "Places along the span.", true},
      {"slips_at_stations", length, "At those places, at the highest load.", true},
  };
}

std::vector<Trait> traits(const Value& inputs) {
  return {{{"L/H"}, inputs.find("L")->number / inputs.find("H")->number},
          {{"Connectors"}, inputs.find("connectors")->number}};
}

}  // namespace

Kind kind() {
  const Parameters of_analyses = {
      declare::choice("analysis", {"collapse", "elastic"}, "What to compute.")
          .defaults_to("collapse"),
      declare::number("P", force, {1e-3, 1e10}, "Elastic analysis: the whole load on the span.")};
  return {
      .name = "composite-beam",
      .help = "A steel beam and a slab, joined by connectors that slip: load against deflection.",
      .parameters = concatenate({of_analyses, beam_parameters(), {measured_curve_parameter()}}),
      .outputs = outputs(),
      .analyse = analyse,
      .traits = traits,
      .build = build,
      .preview = preview};
}

}  // namespace stanchion::composite_beam
