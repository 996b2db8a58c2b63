#include <array>
#include <random>

#include "core/text.hpp"
#include "materials/concrete/concrete_laws.hpp"
#include "materials/metal/metal_laws.hpp"
#include "materials/metal/ramberg_osgood.hpp"
#include "materials/metal/steel_curves.hpp"
#include "materials/metal/wall_buckling.hpp"
#include "materials/named_laws.hpp"
#include "support/catch.hpp"

using namespace stanchion;

namespace {

/// One fibre, with the history that a solver would keep for it.
struct Fibre {
  LawPtr law;
  std::vector<double> committed = std::vector<double>(law->state_size());
  std::vector<double> trial = committed;

  Response probe(double strain) {
    Response r;
    law->update({{&strain, 1}, {&r.stress, 1}, {&r.tangent, 1}, committed.data(), trial.data()});
    return r;
  }
  double move_to(double strain) {
    const double stress = probe(strain).stress;
    committed = trial;
    return stress;
  }
};

/// Every law that a user can name, with every rule for unloading.
std::vector<std::pair<std::string, LawPtr>> every_law() {
  static const Parameters parameters = law_parameters();
  std::vector<std::pair<std::string, LawPtr>> laws;
  for (const std::string& name : find_parameter(parameters, "law")->choices) {
    for (const std::string rule : {"kinematic", "isotropic", "peak-oriented"}) {
      Inputs inputs(parameters, Value::table({{"law", name},
                                              {"cyclic_rule", rule},
                                              {"fy", 350},
                                              {"hardening", 0.02},
                                              {"fc", 45},
                                              {"D", 300},
                                              {"B", 300},
                                              {"t", 6}}));
      Messages warnings;
      laws.emplace_back(join(std::array{name, rule}),
                        read_law(inputs, rule == "peak-oriented", warnings).law);
    }
  }
  return laws;
}

constexpr Steel steel{200e3, 320, 430};

}  // namespace

TEST_CASE("Every law's tangent matches finite differences along a random history") {
  for (const auto& [name, law] : every_law()) {
    std::mt19937 random(7);
    std::uniform_real_distribution<double> uniform(-1, 1);
    Fibre fibre{law};
    double strain = 0;
    for (int step = 0; step < 300; ++step) {
      strain += 4e-5 * step * uniform(random);
      const double h = 1e-10;
      const double slope =
          (fibre.probe(strain + h).stress - fibre.probe(strain - h).stress) / (2 * h);
      INFO(name << ", step " << step);
      REQUIRE(fibre.probe(strain).tangent == Approx(slope).epsilon(1e-4).margin(1));
      fibre.move_to(strain);
    }
  }
}

TEST_CASE("No law jumps, and none depends on how a leg of its history is divided") {
  for (const auto& [name, law] : every_law()) {
    Fibre coarse{law};
    Fibre fine{law};
    double from = 0;
    double stress = 0;
    for (const double to : {-0.001, 0.0003, -0.004, -0.003, -0.0035, 0.006, -0.03, 0.03, -0.001}) {
      for (int i = 1; i <= 2000; ++i) {
        const double next = fine.move_to(std::lerp(from, to, i / 2000.0));
        if (std::abs(next - stress) >
            5 * law->backbone().landmarks().modulus * std::abs(to - from) / 2000) {
          FAIL(name << " jumps on the way to " << to);
        }
        stress = next;
      }
      INFO(name << " at " << to);
      CHECK(coarse.move_to(to) == Approx(stress).margin(1e-7));
      from = to;
    }
  }
}

TEST_CASE("Every law follows its backbone under growing strain") {
  for (const auto& [name, law] : every_law()) {
    Fibre fibre{law};
    for (int i = 1; i < 50; ++i) {
      const double strain = -2e-5 * i * i;
      INFO(name << " at " << strain);
      REQUIRE(fibre.move_to(strain) == within(law->backbone().at(strain).stress, 1e-9));
    }
  }
}

TEST_CASE("Liang's steel curves pass through their stated points") {
  CHECK(mild_steel_curve(steel)->at(0.016).stress == within(320, 1e-12));
  CHECK(mild_steel_curve(steel)->at(-0.108).stress == within(-375, 1e-12));
  CHECK(mild_steel_curve(steel)->at(0.3).stress == within(430, 1e-12));
  for (const BackbonePtr& curve :
       {cold_formed_steel_curve(steel), high_strength_steel_curve(steel)}) {
    CHECK(curve->at(0.00144).stress == within(288, 1e-9));
    CHECK(curve->at(0.005).stress == within(320, 1e-9));
    CHECK(curve->at(0.1).stress == within(430, 1e-9));
  }
  CHECK(cold_formed_steel_curve(steel)->at(0.00322).stress ==
        within(320 * std::pow(0.5, 1.0 / 45), 5e-4));
  CHECK(high_strength_steel_curve(steel)->at(0.00322).stress == within(304, 1e-9));
}

TEST_CASE("Isotropic and kinematic hardening yield in reverse where they should") {
  const BackbonePtr curve = elastic_plastic_curve(200e3, 200, 0, 20e3);
  Fibre isotropic{make_metal_law(curve, MetalRule::isotropic)};
  Fibre kinematic{make_metal_law(curve, MetalRule::kinematic)};
  CHECK(isotropic.move_to(0.006) == within(300, 1e-12));
  CHECK(kinematic.move_to(0.006) == within(300, 1e-12));
  CHECK(isotropic.move_to(0) == within(-300 - 20e3 * 0.003, 1e-12));
  CHECK(kinematic.move_to(0) == within(-100 - 20e3 * 0.004, 1e-12));
}

TEST_CASE("Liang's cyclic steel heads for 0.9 ey, and then for its last unloading point") {
  Fibre fibre{make_metal_law(mild_steel_curve(steel), MetalRule::peak_oriented)};
  fibre.move_to(0.01);
  CHECK(fibre.move_to(0.0084) == Approx(0).margin(1e-9));
  const double span = 0.0084 + 0.00144;
  const double eta = 1.074 - 0.08 / (0.5 + 0.08);
  CHECK(fibre.move_to(0.0084 - span / 2) ==
        within(-(200e3 - eta * (200e3 - 288 / span)) * span / 2, 1e-3));
  CHECK(fibre.move_to(-0.00144) == within(-288, 1e-9));
  CHECK(fibre.move_to(0.01) == within(320, 1e-9));
}

TEST_CASE("Confined concrete follows Liang's equations") {
  Messages warnings;
  // D/t = 60: frp = 0.004099 fy, beta = 0.86604, and gamma_c is at its floor.
  const Confinement round = circular_tube_confinement(600, 10, 400, 40, warnings);
  const Concrete core = confined_concrete(Binder::portland, 40, 26e3, round, warnings);
  const double fcc = 34 + 4.1 * 1.6396;
  CHECK(core.curve->at((0.002 + 6.0 / 54000) * (1 + 20.5 * 1.6396 / 34)).stress ==
        within(fcc, 1e-9));
  CHECK(core.curve->at(0.03).stress == within(0.86604 * fcc, 1e-9));
  const Concrete square =
      confined_concrete(Binder::portland, 40, 26e3, rectangular_tube_confinement(500, 8), warnings);
  CHECK(square.curve->at(0.005).stress == within(34, 1e-9));
  CHECK(square.curve->at(0.01).stress == within(25.5, 1e-9));
  CHECK(square.curve->at(0).tangent == within(26e3, 1e-9));
  CHECK(warnings.empty());

  CHECK(circular_tube_confinement(100, 5, 250, 150, warnings).pressure == 0);
  CHECK(circular_tube_confinement(150.001, 1, 400, 40, warnings).pressure ==
        within(0.000886 * 400, 1e-4));
  CHECK(confined_concrete(Binder::portland, 200, 50e3, {}, warnings).curve->landmarks().strain >
        0.004);
  CHECK(warnings.size() == 3);
}

TEST_CASE("Concrete cracks, softens, and unloads to Mander's plastic strain") {
  Messages warnings;
  const Concrete concrete =
      confined_concrete(Binder::portland, 25, 25e3, {1, 0, 0.005, 0.015, 0.5}, warnings);
  Fibre fibre{make_concrete_law(concrete, ConcreteRule::curved)};
  CHECK(fibre.probe(1.2e-4).stress == within(3, 1e-9));
  CHECK(fibre.probe(6.6e-4).stress == within(1.5, 1e-9));
  CHECK(fibre.probe(1.3e-3).stress == 0);
  fibre.move_to(-0.002);  // Here ea = 0.001, and Eq. 10.101 gives 0.0005.
  CHECK(fibre.probe(-0.0005).stress == Approx(0).margin(1e-9));
  CHECK(fibre.probe(-0.0005 + 1.2e-4).stress == within(3 * 0.75, 1e-9));
}

TEST_CASE("Geopolymer concrete follows Bradford's Eqs. 1 and 2") {
  CHECK(bradford_concrete_modulus(Binder::geopolymer, 47, 2400) == within(25.1e3, 0.002));
  const BackbonePtr curve = unconfined_concrete(Binder::geopolymer, 47, 23e3, true).curve;
  CHECK(curve->at(0.4 * 47 / 23e3 + 1e-12).stress == within(0.4 * 47, 1e-8));
  CHECK(curve->at(0.0033).stress == within(47, 1e-9));
  const double n = 0.8 + 47.0 / 17;
  CHECK(curve->at(0.004).stress ==
        within(47 * n * (4 / 3.3) / (n - 1 + std::pow(4 / 3.3, n * (0.67 + 47.0 / 62))), 0.03));
  CHECK(unconfined_concrete(Binder::geopolymer, 47, 23e3, false).curve->at(0.01).stress ==
        within(47, 1e-9));
}

TEST_CASE("A wall loses Liang's width, continuously in its stresses and its slenderness") {
  const auto lost = [](double b_over_t, double a, double b) {
    const WallBuckling::Strip strip = WallBuckling(b_over_t, 300).ineffective_strip(a, b);
    return strip.to - strip.from;
  };
  CHECK(lost(60, 300, 300) == within(1 - 2 * 0.386648, 1e-6));
  CHECK(lost(60, 150, 150) == 0);
  CHECK(lost(100, 300, -1) == 0);
  CHECK(lost(100, 300, 1e-3) < 1e-4);
  for (const double edge : {20, 30, 100}) {
    CHECK(lost(edge - 1e-4, 300, 300) == Approx(lost(edge + 1e-4, 300, 300)).margin(1e-4));
  }
  CHECK(WallBuckling(100, 300).ineffective_strip(300, 150).from == within(0.2852, 1e-6));
}

TEST_CASE("Grade 1.4301 follows the two-stage curve of its nominal strengths") {
  // The Design Manual for Structural Stainless Steel, Annex C, with fy = 230 and fu = 540 MPa.
  const Stainless& grade = stainless_grades().front();
  REQUIRE(grade.name == "1.4301");
  const BackbonePtr curve = stainless_curve(grade);
  CHECK(curve->at(200 / 200e3 + 0.002 * std::pow(200.0 / 230, 7)).stress == within(200, 2e-4));
  const double Ey = 200e3 / (1 + 0.002 * 7 * 200e3 / 230);
  const double ratio = 230.0 / 540;
  for (const double stress : {250, 350, 500}) {
    const double strain = 0.002 + 230 / 200e3 + (stress - 230) / Ey +
                          (1 - ratio) * std::pow((stress - 230) / 310, 1 + 2.8 * ratio);
    CHECK(curve->at(strain).stress == within(stress, 2e-4));
  }
}

TEST_CASE("Stainless steel and aluminium pass through their proof stresses") {
  for (const Stainless& grade : stainless_grades()) {
    const BackbonePtr curve = stainless_curve(grade);
    CHECK(curve->landmarks().modulus == within(grade.E, 1e-12));
    CHECK(curve->at(grade.fy / grade.E + 0.002).stress == within(grade.fy, 1e-9));
    CHECK(curve->at(grade.f1 / grade.E + 0.01).stress == within(grade.f1, 1e-9));
  }
  const BackbonePtr alloy = aluminium_curve(70e3, 240, 280, 20);
  CHECK(alloy->at(216 / 70e3 + 0.002 * std::pow(0.9, 20)).stress == within(216, 2e-4));
  CHECK(alloy->at(0.5).stress == 280);
}
