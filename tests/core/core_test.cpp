#include <cmath>
#include <random>

#include "core/inputs.hpp"
#include "core/roots.hpp"
#include "core/simd_math.hpp"
#include "support/catch.hpp"

using namespace stanchion;

namespace {

const Parameters& declared() {
  static const Parameters parameters = {
      declare::number("t", Dimension::length, {0.1, 100}, "Wall."),
      declare::number("bow", Dimension::length, {0, 100}, "Bow.").defaults_by("t/10"),
      declare::choice("steel", {"mild", "cold-formed"}, "Law.").defaults_to("mild"),
      declare::numbers("history", Dimension::length, {}, "Targets."),
      declare::records("joints", {declare::number("x", Dimension::length, {}, "Place.")},
                       "Joints.")};
  return parameters;
}

Inputs inputs_with(std::string_view key, Value value) {
  value.origin = "case.toml:3";
  return {declared(), Value().set(key, std::move(value))};
}

}  // namespace

TEST_CASE("Quantities are read into N, mm and MPa") {
  CHECK(parse_quantity("0.5 m", Dimension::length) == 500);
  CHECK(parse_quantity("2in", Dimension::length) == within(50.8, 1e-15));
  CHECK(parse_quantity("50 ksi", Dimension::stress) == within(344.7379, 1e-6));
  CHECK(parse_quantity("1e1 N/mm²", Dimension::stress) == 10);
  CHECK(parse_quantity("−3 kN·m", Dimension::moment) == -3e6);
  CHECK(parse_quantity("0.2 %", Dimension::none) == within(0.002, 1e-15));
  CHECK_THROWS_WITH(parse_quantity("8 MPa", Dimension::length), has_text("unit of stress"));
  CHECK_THROWS_WITH(parse_quantity("8,5", Dimension::length), has_text("decimal point"));
  CHECK_THROWS_WITH(parse_quantity("nan", Dimension::length), has_text("not a number"));
  CHECK_THROWS_WITH(parse_quantity("+-5", Dimension::length), has_text("not a number"));
  CHECK_THROWS(parse_quantity("5 mN", Dimension::force));
}

TEST_CASE("A heading gives its name and its unit") {
  for (const char* heading :
       {"e_top_mm", "e_top (mm)", " e_top [mm] ", "e_top mm", "e_top（mm）", "e_top 【mm】"}) {
    CHECK(split_heading(heading).name == "e_top");
    CHECK(split_heading(heading).unit == "mm");
  }
  CHECK(split_heading("load_angle").unit.empty());
  const std::string key = name_with_unit("k", result_unit(Dimension::force_per_length));
  CHECK(key == "k_kN_per_mm");
  CHECK(find_unit(split_heading(key).unit)->size == 1000);
}

TEST_CASE("Inputs fill in defaults and record what was used") {
  Inputs inputs(declared(), Value::table({{"t", "1 cm"}, {"history", "1, -2 cm"}}));
  CHECK(inputs.number_or("bow", inputs.number("t") / 10) == 1);
  CHECK(inputs.text("steel") == "mild");
  CHECK(inputs.unused() == std::vector<std::string>{"history"});
  CHECK(inputs.numbers("history") == std::vector<double>{1, -20});
  CHECK(inputs.record().find("bow")->number == 1);
  CHECK(inputs_with("steel", "Cold Formed").text("steel") == "cold-formed");
}

TEST_CASE("A bad input is named with its place, its value and a remedy") {
  CHECK_THROWS_WITH(inputs_with("t", -8),
                    "case.toml:3: t = -8: it must be positive. The valid range is 0.1 to 100 mm.");
  CHECK_THROWS_WITH(inputs_with("stele", "mild"), has_text("Did you mean 'steel'?"));
  CHECK_THROWS_WITH(inputs_with("steel", "milk"), has_text("Did you mean 'mild'?"));
  CHECK_THROWS_WITH(inputs_with("t_mm", 8), has_text("Put the unit in the value"));
  CHECK_THROWS_WITH(inputs_with("t", std::nan("")), has_text("finite"));
  CHECK_THROWS_WITH(inputs_with("bow", 1).number("t"), has_text("'t' is missing"));
  CHECK_THROWS_WITH(inputs_with("joints", Value::list({Value::table({{"y", 1}})})),
                    has_text("unknown key 'y'"));
}

TEST_CASE("Müller's method converges fast, and survives what a parabola cannot follow") {
  int calls = 0;
  const auto cubic = [&](double x) { return ++calls, x * x * x - 2; };
  CHECK(muller(cubic, {{0, -2}, {2, 6}}, 1e-14).x == within(std::cbrt(2), 1e-13));
  CHECK(calls <= 8);
  const Sample jump =
      muller([](double x) { return x < 0.3 ? -1.0 : 1.0; }, {{0, -1}, {1, 1}}, 1e-9);
  CHECK(jump.x == within(0.3, 1e-12));
  CHECK(std::abs(jump.f) == 1);
  const auto sine = [](double x) { return std::sin(x); };
  CHECK(rising_root(sine, {5, 0.1, -10, 10, 1e-12})->x == within(2 * std::numbers::pi, 1e-11));
  CHECK_FALSE(rising_root(sine, {5, 0.1, -10, 6, 1e-12}));
  CHECK(golden_maximum([](double x) { return -std::abs(x - 1); }, 0, {2, -1}, 5, 1e-7).x ==
        within(1, 1e-6));
}

TEST_CASE("The vectorised power agrees with the library's") {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> uniform(-1, 1);
  double worst = 0;
  for (int i = 0; i < 20000; ++i) {
    const double x = std::pow(10, 4 * uniform(random));
    const double y = 20 * uniform(random);
    worst = std::max(worst, std::abs(simd::power(x, y) / std::pow(x, y) - 1));
  }
  CHECK(worst < 1e-12);
  CHECK(simd::power(1e-30, 21) < 1e-100);
}

TEST_CASE("The vectorised log1p and expm1 keep their digits, however small the argument") {
  for (int decade = -30; decade <= 2; ++decade) {
    for (const double digits : {-9.9, -4.1, -2.9, 1.0, 3.5, 4.2, 9.9}) {
      const double x = digits * std::pow(10, decade - 1);
      INFO(x);
      CHECK(simd::expm1(x) == within(std::expm1(x), 1e-12));
      if (x > -1) CHECK(simd::log1p(simd::all<simd::Four>(x))[3] == within(std::log1p(x), 1e-12));
    }
  }
}
