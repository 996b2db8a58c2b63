// Braces and moment gradients, which the kind `member` does not reach. Section constants are those
// of the printed tables. tests/python/test_member_codes.py has the other examples.

#include <cmath>

#include "design/aisc360_steel.hpp"
#include "design/eurocode3.hpp"
#include "support/catch.hpp"

using namespace stanchion;

namespace {

using Form = SteelSection::Form;
constexpr Fabrication rolled = Fabrication::hot_rolled;

/// In kips and inches.
SteelMember grade_50(const SteelSection& section, BucklingLengths lengths, double Cb = 1) {
  return {section, 50, 29000, 11200, false, lengths, {Cb}};
}

SteelMember ipe_330(BucklingLengths lengths, MomentGradient gradient = {}) {
  const SteelSection section{
      Form::i_section,        rolled,  330,    160, 11.5, 7.5, 18, 6260, {11770e4, 713e3, 804e3},
      {788e4, 98.5e3, 154e3}, 28.15e4, 199.1e9};
  return {section, 235, 210e3, 80770, false, lengths, gradient};
}

}  // namespace

TEST_CASE("AISC Design Example E.1D: a column that is braced about its minor axis") {
  const SteelSection w14x90{
      Form::i_section,   rolled, 14,   14.5, 0.71, 0.44, 0.6, 26.5, {999, 143, 157},
      {362, 49.9, 75.6}, 4.06,   16000};
  CHECK(0.9 * aisc360_strength(grade_50(w14x90, {360, 180, 180}), {1}).factor ==
        within(927, 0.003));
}

TEST_CASE("AISC Design Examples F.1-2B and F.1-3B: a braced beam under a moment gradient") {
  const SteelSection w18x50{
      Form::i_section,    rolled, 18,  7.5, 0.57, 0.355, 0.402, 14.7, {800, 88.9, 101},
      {40.1, 10.7, 16.6}, 1.24,   3040};
  const auto Mn = [&](double Lb, double Cb) {
    return aisc360_strength(grade_50(w18x50, {0, 0, Lb, Lb}, Cb), {0, 1}).factor;
  };
  CHECK(Mn(11.7 * 12, 1.01) == within(4060, 0.005));
  CHECK(Mn(17.5 * 12, 1.30) == within(3840, 0.005));
  CHECK(Mn(11.7 * 12, 2) == within(50 * 101, 1e-9));
}

TEST_CASE("Eurocode 3: a column between knife edges buckles about its major axis") {
  // Ncr = 3812 kN and lambda = 0.621, so curve a has phi = 0.737 and chi = 0.882.
  CHECK(eurocode3_strength(ipe_330({.major = 8000}), {1}).factor ==
        within(0.882 * 6260 * 235, 1e-3));
}

TEST_CASE("Eurocode 3: a moment gradient raises a beam's resistance") {
  // With C1 = 1.77, Mcr = 1.77 x 133.5 kNm and lambda = 0.894. Curve c of 6.3.2.3 has phi = 0.921
  // and chi = 0.7045. kc = 0.752 makes f = 0.878.
  const SteelMember beam = ipe_330({0, 0, 5700, 5700}, {.Cb = 1.77});
  CHECK(beam.critical_moment() == within(1.77 * 133.5e6, 2e-3));
  CHECK(eurocode3_strength(beam, {0, 1}).factor == within(0.7045 / 0.878 * 804e3 * 235, 2e-3));
}

TEST_CASE("Eurocode 3: under unequal end moments the end section can govern a beam-column") {
  // Eq. 6.36, with a = 1 - 2 x 160 x 11.5 / 6260 = 0.412.
  const double e = 200;
  const double N = 1 / (1 / (6260.0 * 235) + (1 - 0.412 / 2) * e / (804e3 * 235));
  CHECK(eurocode3_strength(ipe_330({.major = 3000}, {.Cm = 0.4}), {1, e}).factor ==
        within(N, 1e-3));
}
