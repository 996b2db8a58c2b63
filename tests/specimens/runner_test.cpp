// What the runner gives every finite-element analysis, whichever kind built its model.

#include <algorithm>

#include "materials/metal/spring_curves.hpp"
#include "solver/analysis/run.hpp"
#include "specimens/check.hpp"
#include "support/catch.hpp"

using namespace stanchion;

namespace {

struct KindCase {
  std::string kind;
  Value values;
};

std::vector<KindCase> finite_element_cases() {
  const Value frame = Value::table(
      {{"analysis", "collapse"},
       {"materials", Value::list({Value::table({{"fy", 300}})})},
       {"sections", Value::list({Value::table({{"shape", "rectangle"}, {"H", 100}, {"B", 50}})})},
       {"joints", Value::list({Value::table({{"name", "A"}, {"x", 0}, {"y", 0}}),
                               Value::table({{"name", "B"}, {"x", 20}, {"y", 2000}})})},
       {"members", Value::list({Value::table({{"from", "A"}, {"to", "B"}})})},
       {"supports", Value::list({Value::table({{"joint", "A"}, {"hold", "fixed"}})})},
       {"loads", Value::list({Value::table({{"joint", "B"}, {"Fy", -1000}})})}});
  const Value tube = Value::table({{"D", 200}, {"t", 5}, {"fy", 350}, {"fc", 40}});
  return {
      {"frame", frame},
      {"plate", Value::table({{"L", 500}, {"B", 500}, {"t", 8}, {"fy", 300}, {"mesh_size", 100}})},
      {"member", Value::table({{"shape", "box"},
                               {"H", 100},
                               {"B", 100},
                               {"t", 4},
                               {"L", 300},
                               {"fy", 350},
                               {"mesh_size", 50}})},
      {"composite-beam", Value::table({{"L", 6000},
                                       {"H", 300},
                                       {"B", 150},
                                       {"tf", 10},
                                       {"tw", 7},
                                       {"fy", 300},

                                       {"slab_thickness", 120},
                                       {"fc", 30},
                                       {"connectors", 20}})},
      {"cfst", Value(tube).set("L", 3000).set("e", 20).set("method", "fibre-beam")},
      {"cfst", Value(tube)
                   .set("L", 3000)
                   .set("e", 20)
                   .set("method", "fibre-beam")
                   .set("preload_ratio", 0.3)},
      {"cfst", Value(tube).set("method", "solid").set("mesh_size", 50).set("strain_limit", 0.002)},
      {"encased", Value::table({{"H", 300},
                                {"B", 300},
                                {"d", 150},
                                {"bf", 150},
                                {"tf", 10},
                                {"tw", 7},
                                {"fy", 300},
                                {"fc", 30},
                                {"L", 4000},
                                {"e", 30},
                                {"method", "fibre-beam"}})},
      {"pushout", Value::table({{"mesh_size", 10}, {"slip_limit", 1}})},
      {"pushout",
       Value::table({{"connector", "headed-stud"}, {"mesh_size", 9.5}, {"slip_limit", 1}})}};
}

/// Saves after the third step of the last loop that has begun, and then stops the analysis.
struct StopOnce : Checkpoint {
  struct Stopped {};

  bool begin_loop(const LoopState& state) override {
    steps = 0;
    if (++loops != last_loop || saved.empty()) return false;
    Archive archive(saved);
    state(archive);
    return true;
  }
  void after_step(const LoopState& state) override {
    if (loops != last_loop || ++steps != 3 || !saved.empty()) return;
    Archive archive;
    state(archive);
    saved = archive.saved();
    throw Stopped{};
  }

  int loops = 0;
  int last_loop = 0;
  int steps = 0;
  std::string saved;
};

struct FieldCounter : FieldSink {
  [[nodiscard]] bool wanted() const override { return true; }
  void begin(const Mesh& mesh) override { nodes = mesh.nodes; }
  void add(const FieldStep& /*step*/) override { ++steps; }

  std::vector<Xyz> nodes;
  std::size_t steps = 0;
};

/// Adds a spring of negative stiffness, by itself, and stops the last step soon after its start.
Result run_unstable(Model model) {
  model.node_names.clear();
  model.add_spring({model.mesh.add_node({}), ux}, std::nullopt,
                   tabulated_spring({{-1, 1e3}, {1, -1e3}}));
  Step& step = model.steps.back();
  const bool driven = std::holds_alternative<Increments>(step.procedure);
  for (Step& each : model.steps) each.stop = {};
  if (auto* arc = std::get_if<ArcLength>(&step.procedure)) arc->first = arc->longest = 1e-5;
  step.stop = {.load = "load", .limits = {{"movement", 1e-4 * model.mesh.size(), true}}};
  if (driven) step.stop.limits = {{"load", step.period() / 4}};
  const auto movement = [](const State& at) { return largest_translation(at.nodes); };
  Result result;
  run(std::move(model),
      {factor_probe("load", Dimension::none), {"movement", Dimension::none, movement}}, {}, result);
  return result;
}

}  // namespace

TEST_CASE(
    "Every finite-element analysis has fields, progress, checkpoints and the guard on peaks") {
  const std::vector<KindCase> cases = finite_element_cases();
  for (const Kind& kind : all_kinds())
    CHECK((kind.build == nullptr) == (std::ranges::count(cases, kind.name, &KindCase::kind) == 0));

  for (const auto& [name, values] : cases) {
    INFO(name);
    const Kind& kind = find_kind(name);
    FieldCounter fields;
    StopOnce checkpoint;
    std::vector<double> progress;
    const Result whole = run_case(
        kind, values, {false, &fields, [&](double f) { progress.push_back(f); }, &checkpoint});
    INFO(whole.message);
    REQUIRE(whole.status == Status::ok);
    CHECK(fields.steps == whole.curve[0].values.size());
    CHECK(std::ranges::is_sorted(progress));
    CHECK(std::ranges::count_if(progress, [](double f) { return f > 0 && f < 0.99; }) >= 3);
    CHECK(progress.back() == 1);

    checkpoint.last_loop = std::exchange(checkpoint.loops, 0);
    CHECK_THROWS_AS(run_case(kind, values, {.figures = false, .checkpoint = &checkpoint}),
                    StopOnce::Stopped);
    checkpoint.loops = 0;
    const Result resumed = run_case(kind, values, {.figures = false, .checkpoint = &checkpoint});
    REQUIRE(resumed.curve[1].values.size() == whole.curve[1].values.size());
    // Friction and cracking are solved with old factors, which a checkpoint does not hold. The two
    // runs then agree only as closely as each is solved.
    const bool is_rough = whole.find("regularisation") != nullptr || kind.name == "pushout";
    CHECK(resumed.curve[1].values.back() ==
          within(whole.curve[1].values.back(), is_rough ? 1e-4 : 1e-9));

    // What `check` and `export` read is what ran, before its bolts were cut.
    Inputs inputs(kind.parameters, values);
    Result built;
    Model model = build_case(kind, inputs, built).value_or(Model{});
    REQUIRE(!model.mesh.nodes.empty());
    CHECK(std::ranges::equal(model.mesh.nodes,
                             std::span(fields.nodes).first(model.mesh.nodes.size())));

    const Result unstable = run_unstable(std::move(model));
    CHECK(unstable.status == Status::unconverged);
    CHECK_THAT(unstable.message, has_text("loses stability"));
  }
}
