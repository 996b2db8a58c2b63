#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "specimens/member/design_values.hpp"
#include "specimens/member/member.hpp"
#include "support/catch.hpp"

using namespace stanchion;

namespace {

Result run_strips(Value values) {
  static const Kind kind = member::kind();
  return run_case(kind, values.set("analysis", "signature-curve"));
}

Result at_length(const Value& values) {
  static const Parameters parameters = member::thin_member_parameters();
  Inputs inputs(parameters, values);
  Result result;
  member::add_design_values(member::read_thin_member(inputs, result.warnings), result);
  return result;
}

Value channel(double H = 100, double B = 55, double lip = 5, double t = 1) {
  return Value::table(
      {{"shape", "lipped-channel"}, {"H", H}, {"B", B}, {"lip", lip}, {"t", t}, {"E", 210e3}});
}

Value pairs(const Points& points) {
  std::vector<Value> items;
  for (const Point& p : points) items.push_back(Value::list({p.x, p.y}));
  return Value::list(items);
}

}  // namespace

TEST_CASE("A narrow, thin flange buckles before a deep web") {
  const Result result = run_strips(
      Value::table({{"shape", "I"}, {"H", 1000}, {"B", 60}, {"tw", 20}, {"tf", 1}, {"E", 200e3}}));
  // An outstand with a clamped root has k = 1.277 (Timoshenko and Gere 1961).
  CHECK(result.number("fcrl") == within(1.277 * 180762 / (30 * 30), 0.01));
}

TEST_CASE("Buckling stresses of Silvestre, Camotim and Dinis (2009), Tables 1 to 4") {
  const std::array<std::array<double, 7>, 6> rows = {{{100, 55, 5, 1, 300, 101, 91},
                                                      {100, 80, 10, 1.3, 550, 157, 127},
                                                      {95, 80, 11, 0.95, 650, 92, 100},
                                                      {180, 100, 20, 3.4, 650, 355, 355},
                                                      {120, 78, 30, 2.8, 800, 538, 596},
                                                      {100, 100, 22, 2, 950, 317, 285}}};
  for (const auto& [H, B, lip, t, L, fcrl, fcrd] : rows) {
    const Result result = at_length(channel(H, B, lip, t).set("L", L));
    CHECK(result.number("fcrl") == within(fcrl, 0.03));
    CHECK(result.number("fcrd") == within(fcrd, 0.03));
    CHECK(result.number("half_waves_distortional") == 1);
  }
  const Result first = at_length(channel().set("L", 300).set("fy", 250));
  CHECK(first.number("Py") == Approx(220 * 250));
  CHECK(first.number("Pn") == within(220 * 117, 0.015));
  CHECK(first.number("Pnld") == within(220 * 95, 0.015));
  CHECK(first.number("Pndl") == within(220 * 92, 0.015));
}

TEST_CASE("The 9CS2.5x059 beam of the Direct Strength Method Design Guide, in its own units") {
  const Result result = run_strips(Value::table({{"shape", "lipped-channel"},
                                                 {"H", "8.941 in"},
                                                 {"B", "2.441 in"},
                                                 {"lip", "0.7435 in"},
                                                 {"t", "0.059 in"},
                                                 {"corner_radius", "0.217 in"},
                                                 {"E", "29500 ksi"},
                                                 {"fy", "55 ksi"},
                                                 {"load", "bending"}}));
  const double kip_inch = 4448.2216 * 25.4;
  CHECK(result.number("My") == within(126.55 * kip_inch, 0.005));
  CHECK(result.number("Mcrl") == within(85.24 * kip_inch, 0.015));
  CHECK(result.number("Mcrd") == within(107.31 * kip_inch, 0.015));
  CHECK(result.number("Mne") == result.number("My"));
  CHECK(result.find("fcre") == nullptr);
  CHECK(result.column("fcr").size() == 100);
}

TEST_CASE("A member gives only the values that it has") {
  const Result bare = run_strips(channel());
  CHECK(bare.warnings.empty());
  CHECK(bare.find("Pn") == nullptr);
  const Result angle =
      run_strips(Value::table({{"shape", "angle"}, {"H", 60}, {"B", 60}, {"t", 2}, {"fy", 300}}));
  CHECK(angle.status == Status::ok);
  CHECK(angle.find("fcrl") == nullptr);
  CHECK(angle.find("Pn") == nullptr);
  const Result tube =
      run_strips(Value::table({{"shape", "tube"}, {"D", 100}, {"t", 2}, {"fy", 300}, {"L", 3000}}));
  CHECK(tube.number("fcre") ==
        within(std::pow(std::numbers::pi / 3000, 2) * 200e3 * 50 * 50 / 2, 0.003));
  CHECK(tube.find("fcrd") == nullptr);
  CHECK(tube.find("Pn") == nullptr);
}

TEST_CASE("A mixed mode below every class is warned of") {
  const Value hat = Value::table({{"shape", "hat"}, {"H", 100}, {"B", 27}, {"lip", 9.4}, {"t", 1}});
  CHECK_THAT(at_length(Value(hat).set("L", 460)).warnings.at(0), has_text("mixed class"));
  CHECK(at_length(Value(hat).set("L", 5000)).warnings.empty());
}

TEST_CASE("The load's angle chooses the compressed side") {
  const Value beam = channel().set("load", "bending");
  CHECK(run_strips(Value(beam).set("load_angle", 90)).find("fcrd") != nullptr);
  CHECK(run_strips(Value(beam).set("load_angle", -90)).find("fcrd") == nullptr);
  // A force far from the centroid is nearly a moment.
  CHECK(run_strips(channel().set("e", 1e6)).number("Pcrl") * 1e6 ==
        within(run_strips(beam).number("Mcrl"), 1e-3));
}

TEST_CASE("Points and segments give the same as a named shape") {
  const Value box = Value::table({{"shape", "box"}, {"H", 100}, {"B", 60}, {"t", 2}});
  const Value ring =
      Value::table({{"points", pairs({{0, 0}, {60, 0}, {60, 100}, {0, 100}, {0, 0}})}, {"t", 2}});
  CHECK(run_strips(ring).number("fcrl") == within(run_strips(box).number("fcrl"), 1e-5));

  const auto segment = [](int from, int to) { return Value::table({{"from", from}, {"to", to}}); };
  const Value drawn =
      Value::table({{"points", pairs({{-50, 0}, {0, 0}, {50, 0}, {-50, 200}, {0, 200}, {50, 200}})},
                    {"segments", Value::list({segment(1, 2), segment(3, 2), segment(4, 5),
                                              segment(5, 6), segment(2, 5).set("t", 3)})},
                    {"t", 5}});
  const Value I = Value::table({{"shape", "I"}, {"H", 200}, {"B", 100}, {"t", 5}, {"tw", 3}});
  CHECK(run_strips(drawn).number("fcrl") == within(run_strips(I).number("fcrl"), 1e-5));
}

TEST_CASE("A member that cannot be made is refused") {
  CHECK_THROWS_WITH(run_strips(channel().set("lip", 50)), has_text("lips cross"));
  CHECK_THROWS_WITH(run_strips(channel().set("corner_radius", 8)), has_text("corner_radius = 8"));
  CHECK_THROWS_WITH(run_strips(channel().set("shape", "channel")), has_text("has no lips"));
  CHECK_THROWS_WITH(run_strips(channel().set("t", 60)), has_text("must exceed"));
  CHECK_THROWS_WITH(run_strips(channel().set("lip", 0)), has_text("lip = 0"));
}
