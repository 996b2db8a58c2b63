#include <algorithm>
#include <numbers>
#include <random>

#include "specimens/kind.hpp"
#include "support/catch.hpp"

using namespace stanchion;
using std::numbers::pi;

namespace {

Result run_tube(const Value& values) {
  return run_case(find_kind("cfst"), values, {.figures = false});
}

/// Liang (2015), Examples 10.3 and 10.6.
Value book_tube() {
  return Value::table(
      {{"H", 500}, {"t", 8}, {"fy", 320}, {"fu", 430}, {"fc", 40}, {"laws", "liang"}});
}

Value round_tube() {
  return Value::table({{"D", 200}, {"t", 5}, {"fy", 350}, {"fc", 40}, {"laws", "liang"}});
}

}  // namespace

TEST_CASE("Liang's Example 10.3: a short column") {
  const double Po = run_tube(book_tube().set("analysis", "axial")).number("Pu");
  CHECK(Po == within(11863e3, 0.015));
  CHECK(run_tube(book_tube().set("load_angle", 45).set("P", 0.6 * Po)).number("Mu") ==
        within(983e6, 0.015));
  const Result diagram = run_tube(book_tube().set("analysis", "interaction").set("load_angle", 45));
  CHECK(diagram.number("Mu") == within(1104.3e6, 0.015));
  CHECK(diagram.number("M_max") == within(1299e6, 0.015));
}

TEST_CASE("Liang's Example 10.6: a slender column") {
  const Value member = book_tube().set("L", 5000).set("load_angle", 45);
  const Result column = run_tube(Value(member).set("e", 100));
  CHECK(column.number("Pu") == within(7171e3, 0.015));
  CHECK(column.column("P").back() < 0.8 * column.number("Pu"));
  CHECK(std::ranges::max(column.column("residual")) < 1e-6);
  const Result diagram = run_tube(Value(member).set("analysis", "interaction"));
  CHECK(diagram.number("Pu") == within(11264e3, 0.015));
  CHECK(diagram.number("M_max") == within(1142.7e6, 0.015));
}

TEST_CASE("A very slender straight column meets Euler's load about its weaker axis") {
  const double L = 60e3;
  const double core = 290 * std::pow(190, 3) / 12;
  const double EI = 200e3 * (300 * std::pow(200, 3) / 12 - core) + 30e3 * core;
  Value column = Value::table(
      {{"H", 300}, {"B", 200}, {"t", 5}, {"fy", 350}, {"fc", 40}, {"Ec", 30e3}, {"L", L}});
  column.set("laws", "liang");
  CHECK(run_tube(column.set("bow", 0)).number("Pu") == within(pi * pi * EI / (L * L), 0.003));
  // u = P (e + bow) / Pe at the start.
  CHECK(run_tube(column.set("bow", 60)).number("initial_stiffness") ==
        within(pi * pi * EI / (L * L) / 60, 0.002));
}

TEST_CASE("A stocky stub carries the squash load of Liang's Eq. 10.1") {
  const Value stub = Value::table({{"analysis", "axial"},
                                   {"H", 200},
                                   {"t", 10},
                                   {"fy", 300},
                                   {"fu", 300},
                                   {"fc", 30},
                                   {"laws", "liang"}});
  const double concrete = 1.85 * std::pow(180, -0.135) * 30;
  CHECK(run_tube(stub).number("Pu") == within(300 * 7600 + concrete * 32400, 1e-9));
  const double outer_corners = (4 - pi) * 25 * 25;
  const double inner_corners = (4 - pi) * 15 * 15;
  CHECK(run_tube(Value(stub).set("corner_radius", 25)).number("Pu") ==
        within(300 * (7600 - outer_corners + inner_corners) + concrete * (32400 - inner_corners),
               1e-9));
}

TEST_CASE("A load that never falls is read at the strain limit, and says so") {
  const Result stub = run_tube(round_tube().set("t", 12).set("analysis", "axial"));
  CHECK(std::get<std::string>(*stub.find("capacity_at")) == "strain-limit");
  CHECK(stub.number("strain_at_peak") == within(0.02, 1e-6));
  CHECK_THAT(stub.notes.at(0), has_text("0.02"));
}

TEST_CASE("Biaxial bending joins on to bending about either axis") {
  const Value column = book_tube().set("B", 300).set("L", 3000).set("e", 150);
  const auto Pu = [&](double angle) {
    return run_tube(Value(column).set("load_angle", angle)).number("Pu");
  };
  CHECK(Pu(0.05) == within(Pu(0), 0.003));
  CHECK(Pu(89.95) == within(Pu(90), 0.003));
  CHECK(Pu(-150) == within(Pu(30), 1e-12));
  CHECK(Pu(90) == within(run_tube(Value(column).set("H", 300).set("B", 500)).number("Pu"), 1e-12));
}

TEST_CASE("Near Euler's load the moment falls in a line, though a wall is just buckling") {
  const double angle = GENERATE(60.0, 80.0, 85.82, 89.0, 90.0);
  const Result result = run_tube(Value::table({{"analysis", "interaction"},
                                               {"H", 757.726},
                                               {"B", 77.5175},
                                               {"t", 1.67557},
                                               {"corner_radius", 3.5918},
                                               {"steel", "cold-formed"},
                                               {"fabrication", "welded"},
                                               {"E", 109793},
                                               {"fy", 275.639},
                                               {"fu", 678.571},
                                               {"fc", 76.5037},
                                               {"L", 10422.8},
                                               {"bow", 0},
                                               {"load_angle", angle}}));
  REQUIRE(result.status == Status::ok);
  // M = (Pe - P) times the deflection at which the concrete cracks.
  const std::vector<double>& M = result.column("M");
  CHECK(M.end()[-2] == within(M.end()[-3] / 2, 0.02));
}

TEST_CASE("Unequal eccentricities use an equivalent one, and check the end") {
  const Value column = round_tube().set("method", "muller").set("L", 6000);
  const Result unequal = run_tube(Value(column).set("e_top", 0).set("e_bottom", -50));
  CHECK(unequal.number("Pu") == within(run_tube(Value(column).set("e", 30)).number("Pu"), 1e-9));
  CHECK_THAT(unequal.notes.at(0), has_text("equivalent"));

  const Result stocky = run_tube(Value(column).set("L", 600).set("e_top", 80).set("e_bottom", -80));
  CHECK_THAT(stocky.notes.at(1), has_text("end section governs"));
  CHECK(stocky.number("Pu") ==
        within(run_tube(Value(column).set("L", 5).set("e", 80)).number("Pu"), 1e-3));
  CHECK(stocky.column("P").back() == within(stocky.number("Pu"), 1e-6));
}

TEST_CASE("A preload weakens a slender column and hardly a stub") {
  const auto loss = [](double L) {
    const Value column = round_tube().set("L", L).set("e", 40);
    return 1 - run_tube(Value(column).set("preload_ratio", 0.6)).number("Pu") /
                   run_tube(column).number("Pu");
  };
  // Liang (2015), section 10.5.5.4: up to about 16 % at L/r = 100, and negligible below 22.
  CHECK(loss(5000) > 0.04);
  CHECK(loss(5000) < 0.18);
  CHECK(std::abs(loss(600)) < 0.02);
}

TEST_CASE("A column bent about its stronger axis is warned of the weaker one") {
  const Result result =
      run_tube(book_tube().set("B", 250).set("t", 16).set("L", 12000).set("e", 10));
  CHECK_THAT(result.warnings.back(), has_text("weaker axis"));
}

TEST_CASE("A cantilever's first push follows the monotonic curve, and cycles dissipate energy") {
  const Value cantilever =
      round_tube().set("analysis", "cyclic").set("L", 1500).set("P", 400e3).set("bow", 0);
  const Result push = run_tube(Value(cantilever).set("history", Value::list({60})));
  const Result section = run_tube(
      round_tube().set("P", 400e3).set("strain_limit", push.column("extreme_strain").back()));
  CHECK(push.number("Mu") == within(section.number("Mu"), 0.01));
  CHECK(push.column("Q").back() == within((push.column("M").back() - 400e3 * 60) / 1500, 1e-9));
  const Result cycles = run_tube(Value(cantilever).set("history", "60, -60, 60"));
  CHECK(cycles.number("energy") > 2 * push.number("energy"));
  CHECK(cycles.number("Mu") == within(push.number("Mu"), 0.05));
}

TEST_CASE("Measured curves stand in for both laws") {
  const auto pair = [](Value x, Value y) { return Value::list({std::move(x), std::move(y)}); };
  const Result stub = run_tube(
      Value::table({{"analysis", "axial"},
                    {"D", 200},
                    {"t", 5},
                    {"steel_curve", Value::list({pair("0.2 %", "0.4 GPa"), pair(0.1, 400)})},
                    {"concrete_curve", Value::list({pair(-0.0031, -50), pair(-0.01, -20)})}}));
  CHECK(stub.number("Pu") == within(pi * (400 * (100 * 100 - 95 * 95) + 50 * 95 * 95), 1e-4));
}

TEST_CASE("Inputs that do not fit together are refused or warned of") {
  CHECK_THROWS_WITH(run_tube(round_tube().set("t", 100)), has_text("thinner than the radius"));
  CHECK_THROWS_WITH(run_tube(book_tube().set("corner_radius", 250)), has_text("corner_radius"));
  CHECK_THROWS_WITH(run_tube(book_tube().set("P", "20000 kN")), has_text("cannot carry"));
  CHECK_THROWS_WITH(run_tube(book_tube().set("L", 900).set("e_top", 5)), has_text("both"));
  CHECK_THAT(run_tube(book_tube().set("fu", 300)).warnings.at(0), has_text("below fy"));
  CHECK_THAT(run_tube(book_tube().set("e", 50)).warnings.at(0),
             has_text("No effect on this analysis: e."));
  CHECK_THAT(run_tube(round_tube().set("t", 1)).warnings.at(0), has_text("150"));
}

TEST_CASE("Random tubes converge, whatever the fibres and the step") {
  std::mt19937 random(1);
  const auto between = [&](double low, double high) {
    return low * std::pow(high / low, static_cast<double>(random()) / std::mt19937::max());
  };
  for (int i = 0; i < 150; ++i) {
    const double depth = between(60, 1000);
    Value tube = Value::table({{i % 2 == 0 ? "D" : "H", depth},
                               {"t", depth / between(10, 130)},
                               {"fy", between(200, 900)},
                               {"fc", between(15, 150)},
                               {"L", depth * between(2, 40)},
                               {"e", i % 3 == 0 ? 0 : depth * between(0.02, 2)}});
    if (i % 5 == 0) tube.set("laws", "liang");
    INFO("case " << i);
    const double Pu = run_tube(tube).number("Pu");
    CHECK(run_tube(tube.set("fibres", 80).set("step_scale", 0.5)).number("Pu") ==
          within(Pu, 0.005));
  }
}

TEST_CASE("Fibre beams meet the elastic closed forms, pinned and fixed") {
  const double L = 40e3;
  const double EI =
      pi / 64 * (200e3 * (std::pow(200, 4) - std::pow(190, 4)) + 30e3 * std::pow(190, 4));
  const Value column =
      round_tube().set("method", "fibre-beam").set("L", L).set("Ec", 30e3).set("bow", 0);
  CHECK(run_tube(column).number("Pu") == within(pi * pi * EI / (L * L), 0.005));
  CHECK(run_tube(Value(column).set("ends", "fixed")).number("Pu") ==
        within(4 * pi * pi * EI / (L * L), 0.02));
  // A moment at one end bends the middle by M L^2 / 16 EI; the largest deflection is 2.6 % more.
  const Result one_end = run_tube(Value(column).set("e_top", 50).set("e_bottom", 0));
  CHECK(one_end.number("initial_stiffness") == within(9 * std::sqrt(3) * EI / (50 * L * L), 0.03));
}

TEST_CASE("Fibre beams agree with Müller's method, in biaxial bending and with a preload too") {
  for (Value column :
       {round_tube().set("L", 3000).set("e", 40),
        round_tube().set("L", 5000).set("e", 20).set("preload_ratio", 0.6),
        book_tube().set("L", 5000).set("e", 100).set("load_angle", 45).set("fibres", 16)}) {
    const double muller = run_tube(column).number("Pu");
    CHECK(run_tube(column.set("method", "fibre-beam")).number("Pu") == within(muller, 0.03));
  }
}

TEST_CASE("Unequal eccentricities go to fibre beams, which find the end section's strength") {
  const Result stocky =
      run_tube(book_tube().set("t", 25).set("L", 1500).set("e_top", 200).set("e_bottom", -100));
  CHECK(stocky.inputs.find("method")->text == "fibre-beam");
  CHECK(stocky.number("Pu") ==
        within(run_tube(book_tube().set("t", 25).set("L", 5).set("e", 200)).number("Pu"), 0.01));
}

TEST_CASE("A member is no stronger than its stub, however thin its walls") {
  const Value tube = Value::table({{"H", 690},
                                   {"B", 300},
                                   {"t", 3.2},
                                   {"fy", 250},
                                   {"fc", 17},
                                   {"concrete", "geopolymer"},
                                   {"laws", "liang"}});
  const double stub = run_tube(Value(tube).set("analysis", "axial")).number("Pu");
  const Value member = Value(tube).set("L", 3800).set("load_angle", 0);
  CHECK(run_tube(member).number("Pu") <= (1 + 1e-9) * stub);
  CHECK(run_tube(Value(member).set("analysis", "interaction")).number("Pu") <= (1 + 1e-9) * stub);
}

TEST_CASE("Biaxial bending gets round a fold in the direction of curvature") {
  const Result result = run_tube(Value::table({{"H", 503.614},
                                               {"B", 369.538},
                                               {"t", 3.66767},
                                               {"steel", "aluminium"},
                                               {"fy", 549.708},
                                               {"fc", 46.3671},
                                               {"laws", "liang"},
                                               {"P", -1087975},
                                               {"load_angle", 70.918}}));
  CHECK(result.status == Status::ok);
  CHECK(std::ranges::max(result.column("residual")) < 1e-6);
}
