#include <fmt/core.h>

#include <algorithm>

#include "solver/analysis/run.hpp"
#include "specimens/common/model_size.hpp"
#include "specimens/common/solver_columns.hpp"
#include "specimens/drawing/model_drawings.hpp"
#include "specimens/pushout/analyses.hpp"
#include "specimens/pushout/bolted_model.hpp"
#include "specimens/pushout/probes.hpp"

namespace stanchion::pushout {
namespace {

Probes bolt_probes(const Specimen& s, const BoltedModel& built, const ShankGauge& shank) {
  using enum Dimension;
  const auto pressing = [](const State& at, Touch pair) {
    return 2 * at.contact(pair).normal_force;
  };
  Probes probes = push_probes(built);
  probes.insert(
      probes.end(),
      {{"bolt_tension", force,
        [&](const State& at) { return s.bolt.pretension + 2 * at.reaction(built.overlap); }},
       {"friction", force,
        [](const State& at) { return 2 * at.contact(slab_on_flange).friction_force[0]; }},
       {"clamping", force, [=](const State& at) { return pressing(at, slab_on_flange); }},
       {"bearing", force,
        [=](const State& at) {
          return std::min(pressing(at, in_slab_hole), pressing(at, in_flange_hole));
        }},
       {"bolt_strain", none, [&](const State& at) { return shank.read(at).strain; }}});
  return probes;
}

/// The slip and the load, between the two points at which a measure first passes zero.
std::optional<Point> first_crossing(const Points& curve,
                                    const std::function<double(std::size_t)>& measure) {
  for (std::size_t i = 1; i < curve.size(); ++i) {
    const double after = measure(i);
    if (after <= 0) continue;
    const double before = std::min(0.0, measure(i - 1));
    const double along = before / (before - after);
    return Point{std::lerp(curve[i - 1].x, curve[i].x, along),
                 std::lerp(curve[i - 1].y, curve[i].y, along)};
  }
  return std::nullopt;
}

/// The slip at which a measure first passes zero, if it is level until just before. A line through
/// the points on both sides would cut that corner, so it is drawn back from the two points beyond.
std::optional<double> onset_of(const Points& curve,
                               const std::function<double(std::size_t)>& measure) {
  const std::optional<Point> chord = first_crossing(curve, measure);
  if (!chord) return std::nullopt;
  std::size_t i = 1;
  while (measure(i) <= 0) ++i;
  if (i + 1 == curve.size() || measure(i + 1) <= measure(i)) return chord->x;
  const double slope = (measure(i + 1) - measure(i)) / (curve[i + 1].x - curve[i].x);
  return std::max(chord->x, curve[i].x - measure(i) / slope);
}

void set_regimes(const Specimen& s, const History& history, Result& result) {
  const auto sliding = [&](std::size_t i) {
    return history.column("friction").values[i] -
           0.98 * s.bolt.friction * history.column("clamping").values[i];
  };
  const auto bearing = [&](std::size_t i) {
    return history.column("bearing").values[i] - 0.01 * s.bolt.formula.strength();
  };
  if (s.bolt.pretension == 0) {
    result.set("load_at_first_slip", 0.0);
  } else if (const auto slip = first_crossing(result.main_curve(), sliding)) {
    result.set("load_at_first_slip", slip->y);
  }
  if (const auto slip = onset_of(result.main_curve(), bearing))
    result.set("slip_at_bearing", *slip);
}

void set_failure(const Specimen& s, const History& history, const ShankGauge& shank,
                 Result& result) {
  if (history.end.reason == PathEnd::Reason::arrived) {
    result.set("failure_mode", "slip-limit");
    result.warnings.push_back(fmt::format(
        "The bolt has not broken by slip_limit = {:g} mm, so Qu is the highest load up to there.",
        s.slip_limit));
    return;
  }
  const bool at_shear_plane = std::abs(shank.read(*history.last).height) < s.d;
  const char* fracture = at_shear_plane ? "bolt-shear" : "bolt-bending";
  result.set("failure_mode", history.end.reason == PathEnd::Reason::limit
                                 ? fracture
                                 : (s.cracking ? "concrete" : "softening"));
  result.set("slip_capacity", result.column("slip").back());
}

std::vector<Figure> figures_of(const Specimen& s, const History& history, const Result& result) {
  const Points points = result.main_curve();
  Plot curve = curve_plot(result, "Load against slip", "Slip", "Load on one bolt");
  curve.series.front().label = "3D model";
  curve.series.push_back({"Formula: Bradford (2014), Eqs. 4-7",
                          s.bolt.formula.curve(points.back().x), Series::Style::dashed});
  mark(curve, "Qu", points[history.peak]);
  Plot forces{.title = "Forces in the connection",
              .x = curve.x,
              .y = {"Force", Dimension::force},
              .series = {series_of("Tension in the bolt", result, "bolt_tension"),
                         series_of("Friction between slab and flange", result, "friction")}};
  Drawing cut = draw_cut(*history.last, 4 * s.d);
  cut.title = "A cut through the bolt at the last step";
  cut.caption = "To scale. The slab is above; the flange, below, has moved to the right.";
  std::vector<Figure> figures = {std::move(curve), std::move(cut), std::move(forces)};
  if (s.cracking) add_crack_drawings(*history.last, s.slab.length / 2, figures);
  return figures;
}

}  // namespace

Result push_bolt(Inputs& inputs, const Request& request) {
  Result result;
  const Specimen s = read_bolted_specimen(inputs, result.warnings);
  BoltedModel built = build_model(s);
  refuse_too_large(built.model, inputs.origin());
  const ShankGauge shank(built, s.d, -s.flange.thickness, s.slab.thickness);
  const Probes probes = bolt_probes(s, built, shank);
  const History history = run(std::move(built.model), probes, request, result);
  if (history.points.empty()) {
    result.stop_unconverged(
        fmt::format("The bolt can be tightened only to {}: {}. If the washer sinks into the slab, "
                    "give a larger one.",
                    format_quantity(history.last->factor() * s.bolt.pretension, Dimension::force),
                    history.end.trouble));
    return result;
  }
  result.curve = history.columns(
      {"slip", "Q", "bolt_tension", "friction", "bolt_strain", "penetration", "stabilising_force"});
  for (double& slip : result.curve[0].values) slip -= history.column("slip").values.front();
  result.curve.push_back(solver_column("iterations", history, &PathPoint::iterations));
  if (result.status != Status::ok) return result;

  report_push(built, s.mesh_size, history, result);
  set_failure(s, history, shank, result);
  set_regimes(s, history, result);
  result.set("bolt_tension_at_peak", history.at_its_peak("bolt_tension"));
  result.set("Qu_bradford", s.bolt.formula.strength());
  if (request.figures) result.figures = figures_of(s, history, result);
  return result;
}

}  // namespace stanchion::pushout
