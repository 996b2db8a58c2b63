// Specimens of plastic-damage concrete, on coarse meshes.

#include <numbers>

#include "specimens/kind.hpp"
#include "support/catch.hpp"

using namespace stanchion;
using std::numbers::pi;

namespace {

Result run_ok(const char* kind, const Value& values) {
  Result result = run_case(find_kind(kind), values, {.figures = false});
  INFO(result.message);
  REQUIRE(result.status == Status::ok);
  return result;
}

std::string word(const Result& result, const char* name) {
  return std::get<std::string>(*result.find(name));
}

Value cylinder() { return Value::table({{"law", "plastic-damage"}, {"fc", 40}}); }

Value stub() {
  return Value::table(
      {{"method", "solid"}, {"t", 5}, {"fy", 350}, {"fc", 40}, {"L", 400}, {"mesh_size", 40}});
}

Value stud() {
  return Value::table({{"connector", "headed-stud"}, {"fu", 500}, {"mesh_size", 9.5}});
}

}  // namespace

TEST_CASE("A cylinder in a triaxial cell gains Richart's strength") {
  CHECK(run_ok("material", cylinder()).number("stress_at_peak") == within(40, 0.005));
  const Result confined = run_ok("material", cylinder().set("confining_pressure", 8));
  CHECK(confined.number("stress_at_peak") == within(40 + 4.1 * 8, 0.05));
  CHECK(confined.column("lateral_strain").back() < -0.01);
}

TEST_CASE("A pulled cylinder takes the fracture energy, and fibres bridge its crack") {
  Value pulled = cylinder().set("history", Value::list({-0.01})).set("L", 50);
  CHECK(50 * run_ok("material", pulled).number("work") == within(0.073 * std::pow(40, 0.18), 0.03));
  CHECK(run_ok("material", pulled.set("steel_fibres", "1 %")).column("stress").back() ==
        within(-0.405 * 0.01 * 5 * 60, 0.01));
}

TEST_CASE("A round tube confines its core by contact alone") {
  const Result result = run_ok("cfst", stub().set("D", 200));
  const double core = pi * 95 * 95;
  const double wall = pi * 195 * 5;
  // At first the tube swells more than the core, and both carry E times the strain.
  const double strain = result.column("strain")[1];
  CHECK(result.column("P_steel")[1] == within(200e3 * strain * wall, 0.03));
  CHECK(result.column("confining_pressure")[1] == 0);
  // Later the pressure is what a share of the yield stress round the hoop can hold.
  const double pressure = result.number("confining_pressure_at_peak");
  CHECK(pressure > 0.1 * 350 * 5 / 95);
  CHECK(pressure < 350.0 * 5 / 95);
  CHECK(result.number("concrete_share") * result.number("Pu") ==
        within((40 + 4.1 * pressure) * core, 0.1));
  CHECK(std::abs(result.number("regularisation")) < 0.03);
}

TEST_CASE("A thin box buckles outwards, short of its squash load") {
  const Result result = run_ok("cfst", stub().set("H", 200).set("t", 1.5).set("mesh_size", 25));
  const double share = result.number("concrete_share");
  CHECK((1 - share) * result.number("Pu") < 0.75 * 350 * 4 * 198.5 * 1.5);
  CHECK(share * result.number("Pu") ==
        within((40 + 4.1 * result.number("confining_pressure_at_peak")) * 197 * 197, 0.05));
  CHECK(word(result, "capacity_at") == "peak");
}

TEST_CASE("What a solid stub cannot model is refused") {
  const auto refusal = [](const char* name, const Value& value) {
    return run_ok("cfst", stub().set("D", 200).set(name, value));
  };
  CHECK_THROWS_WITH(refusal("e", 10), has_text("concentric"));
  CHECK_THROWS_WITH(refusal("bars", 4), has_text("plain tube"));
  CHECK_THROWS_WITH(refusal("L", 2000), has_text("up to 1000 mm"));
  CHECK_THROWS_WITH(refusal("analysis", "cyclic"), has_text("axial strength only"));
  CHECK_THROWS_WITH(refusal("ft", 30), has_text("ft") && has_text("to 12 MPa"));
}

TEST_CASE("A stud in strong concrete shears off, near Eurocode 4's strength") {
  const Result result = run_ok("pushout", stud().set("fc", 60).set("step_scale", 2));
  CHECK(result.number("Qu_ec4") == within(0.8 * 500 * pi * 19 * 19 / 4, 1e-9));
  CHECK(result.number("Qu") == within(1.15 * result.number("Qu_ec4"), 0.22));
  CHECK(word(result, "failure_mode") == "stud");
  CHECK(result.column("stud_strain").back() == within(0.15, 0.01));
}

TEST_CASE("A stud breaks its rib off") {
  const Result result = run_ok("pushout", stud()
                                              .set("fc", 30)
                                              .set("rib_height", 75)
                                              .set("rib_width", 150)
                                              .set("step_scale", 2)
                                              .set("slip_limit", 1.5));
  // kt = 0.7 / sqrt(2) x 150 / 75 x (100 / 75 - 1), on 0.8 x 450 A.
  CHECK(result.number("Qu_ec4") == within(0.33 * 102.07e3, 1e-3));
  CHECK(result.number("Qu") < 0.7 * 102.07e3);
  CHECK(word(result, "failure_mode") == "concrete");
}

TEST_CASE("Parts of a stud that do not fit are refused by name") {
  const auto refusal = [](const char* name, const Value& value) {
    return run_ok("pushout", stud().set(name, value));
  };
  CHECK_THROWS_WITH(refusal("slab_thickness", 100), has_text("must cover the stud"));
  CHECK_THROWS_WITH(refusal("collar_diameter", 19), has_text("collar_diameter"));
  CHECK_THROWS_WITH(refusal("rib_height", 95), has_text("above the rib"));
  CHECK_THROWS_WITH(refusal("rib_height", 50), has_text("rib_width"));
  CHECK_THROWS_WITH(refusal("connectors_per_row", 6), has_text("fewer studs"));
  CHECK_THROWS_WITH(refusal("concrete_law", "von-mises"), has_text("crushes"));
}

TEST_CASE("A bolt grips a slab that can crack as it does one that cannot") {
  const Result result = run_ok(
      "pushout",
      Value::table({{"concrete_law", "plastic-damage"}, {"mesh_size", 10}, {"slip_limit", 1}}));
  CHECK(result.number("load_at_first_slip") == within(0.45 * 145e3, 0.1));
  CHECK(result.find("regularisation") != nullptr);
}

TEST_CASE("A stud's code value takes fc from a measured curve") {
  const Value curve = Value::list({Value::list({0, 0}), Value::list({0.0005, 12}),
                                   Value::list({0.002, 20}), Value::list({0.01, 4})});
  const Result result =
      run_ok("pushout", stud().set("concrete_curve", curve).set("Ec", 24e3).set("slip_limit", 1));
  CHECK(result.number("Qu_ec4") == within(0.29 * 19 * 19 * std::sqrt(20 * 24e3), 1e-6));
}
