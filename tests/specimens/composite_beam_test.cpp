#include "specimens/composite_beam/composite_beam.hpp"

#include <cmath>

#include "design/connectors.hpp"
#include "support/catch.hpp"

using namespace stanchion;

namespace {

Result run_beam(const Value& values) {
  static const Kind kind = composite_beam::kind();
  return run_case(kind, values, {.figures = false});
}

/// The beam of Liang (2015), Example 9.2.
Value liang_beam() {
  return Value::table({{"L", 8000},
                       {"H", 356},
                       {"B", 171},
                       {"tf", 11.5},
                       {"tw", 7.3},
                       {"fy", 300},
                       {"fy_web", 320},
                       {"slab_thickness", 120},
                       {"rib_height", 55},
                       {"fc", 32}});
}

Value with_studs(int count) {
  return liang_beam().set("connector_strength", 90e3).set("connectors", count);
}

}  // namespace

// Newmark, Siess and Viest (1951), for a uniform load.
TEST_CASE("An elastic beam follows Newmark's solution, from weak connectors to stiff ones") {
  constexpr double L = 8000;
  constexpr double q = 10;
  constexpr double h = 178 + 120 - 32.5;
  const double steel = 200e3 * (2 * 171 * 11.5 + 333 * 7.3);
  const double slab = 30e3 * 2000 * 65;
  const double apart =
      200e3 * (171 * std::pow(356, 3) - 163.7 * std::pow(333, 3)) / 12 + slab * 65 * 65 / 12;
  const double EA = steel * slab / (steel + slab);
  const double together = apart + EA * h * h;
  for (const double stiffness : {400.0, 1.2e4, 1.2e5}) {
    const double k = stiffness * 200 / L;
    const double a = std::sqrt(k * together / (EA * apart));
    const double deflection = 5 * q * std::pow(L, 4) / (384 * together) +
                              q / std::pow(a, 4) * (1 / apart - 1 / together) *
                                  (a * a * L * L / 8 - 1 + 1 / std::cosh(a * L / 2));
    const double slip = q * h / (a * a * apart) * (L / 2 - std::tanh(a * L / 2) / a);
    const Result result = run_beam(liang_beam()
                                       .set("analysis", "elastic")
                                       .set("P", q * L)
                                       .set("Ec", 30e3)
                                       .set("connectors", 200)
                                       .set("connector_stiffness", stiffness));
    CHECK(result.number("deflection") == within(deflection, 0.01));
    CHECK(result.number("slip") == within(slip, 0.01));
  }
}

TEST_CASE("Liang's Examples 9.2 and 9.3: complete and partial shear connection") {
  for (const auto& [studs, moment] : {std::pair{44, 548.2e6}, {26, 473.6e6}}) {
    const Result result = run_beam(with_studs(studs));
    REQUIRE(result.status == Status::ok);
    CHECK(result.number("Mu_plastic") == within(moment, 0.002));
    CHECK(result.number("Mu") == within(moment, 0.07));
  }
}

TEST_CASE("A connector's own curve sets the beam's strength and its slip capacity") {
  const Value curve = Value::list({Value::list({0.5, 50e3}), Value::list({12, 50e3})});
  const Result result = run_beam(liang_beam().set("connectors", 16).set("connector_curve", curve));
  REQUIRE(result.status == Status::ok);
  CHECK(result.number("shear_connection") == within(8 * 50 / 1957.8, 1e-3));
  CHECK(std::get<std::string>(*result.find("failure_mode")) == "connector-slip");
  CHECK(result.number("slip_at_peak") == within(12, 0.01));
}

TEST_CASE("Beams with studs or bolts reach a failure under each kind of load") {
  for (const char* connector : {"headed-stud", "friction-grip-bolt"}) {
    for (const char* load : {"uniform", "point", "two-point"}) {
      const Result result =
          run_beam(liang_beam().set("rib_height", 0).set("connector", connector).set("load", load));
      INFO(connector << ", " << load << ": " << result.message);
      REQUIRE(result.status == Status::ok);
      CHECK(result.number("shear_connection") == 1);
      CHECK(result.number("Mu") == within(result.number("Mu_plastic"), 0.15));
    }
  }
}

TEST_CASE("Bradford's Eqs. 4-7") {
  const FrictionGripBolt bolt{20, 1020, 47, 28, 24, 0.45 * 72.5e3};
  CHECK(bolt.strength() == within(211e3, 0.003));  // His Table 3.
  CHECK(bolt.bearing_slip() == 6);
  const Points curve = bolt.curve(16);
  CHECK(curve[2].y == within(52.625e3, 1e-9));
  CHECK(curve.back().y == within(52.625e3 + 158.867e3 * 0.92295, 1e-4));
}
