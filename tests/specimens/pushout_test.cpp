#include "specimens/pushout/pushout.hpp"

#include "support/catch.hpp"

using namespace stanchion;

namespace {

Result run_pushout(Value values) {
  static const Kind kind = pushout::kind();
  return run_case(kind, values.set("mesh_size", 8), {.figures = false});
}

}  // namespace

// Specimen SP1 of Bradford (2014) carried 216 kN.
TEST_CASE("A bolt grips, slips, bears and breaks") {
  const Result result = run_pushout(Value::table({{"Ec", 23000}}));
  REQUIRE(result.status == Status::ok);
  CHECK(result.column("bolt_tension").front() == within(145e3, 1e-3));
  CHECK(result.number("load_at_first_slip") == within(0.45 * 145e3, 0.1));
  CHECK(result.number("slip_at_bearing") == Approx(4).margin(1));
  CHECK(result.number("Qu") == within(216e3, 0.15));
  CHECK(std::get<std::string>(*result.find("failure_mode")) == "bolt-shear");
  CHECK(result.column("bolt_strain").back() == within(0.15, 0.01));
  CHECK(result.number("stabilising_force") < 0.01 * result.number("Qu"));
  CHECK(result.number("penetration") < 0.08);
}

TEST_CASE("A loose bolt floats across its clearance, and a run that ends early says so") {
  const Result result = run_pushout(Value::table({{"pretension", 0}, {"slip_limit", 7}}));
  REQUIRE(result.status == Status::ok);
  CHECK(result.number("slip_at_bearing") == Approx(4).margin(1));
  CHECK(std::get<std::string>(*result.find("failure_mode")) == "slip-limit");
  CHECK_THAT(result.warnings.at(0), has_text("has not broken"));
  CHECK(result.find("slip_capacity") == nullptr);
}

TEST_CASE("An oversize hole halves the pretension, unless the user says otherwise") {
  Value values = Value::table({{"slab_hole", 28}, {"slip_limit", 1}});
  CHECK(run_pushout(values).number("load_at_first_slip") == within(0.45 * 72.5e3, 0.1));
  CHECK(run_pushout(values.set("hole_factor", 1)).number("load_at_first_slip") ==
        within(0.45 * 145e3, 0.1));
}

TEST_CASE("Parts of a push-out that do not fit are refused by name") {
  const auto refusal = [](const char* name, double value) {
    return run_pushout(Value::table({{name, value}}));
  };
  CHECK_THROWS_WITH(refusal("slab_hole", 19),
                    has_text("slab_hole") && has_text("smaller than its bolt"));
  CHECK_THROWS_WITH(refusal("flange_hole", 19),
                    has_text("flange_hole") && has_text("smaller than its bolt"));
  CHECK_THROWS_WITH(refusal("washer_diameter", 23),
                    has_text("washer_diameter") && has_text("does not cover"));
  CHECK_THROWS_WITH(refusal("nut_washer_diameter", 23),
                    has_text("nut_washer_diameter") && has_text("does not cover"));
  CHECK_THROWS_WITH(refusal("pretension", 330e3),
                    has_text("pretension") && has_text("above the bolt's strength"));
  CHECK_THROWS_WITH(refusal("B", 90), has_text("flange_hole") && has_text("fewer bolts"));
}
