#include "materials/metal/metals.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "materials/measured_curve.hpp"
#include "materials/metal/ramberg_osgood.hpp"

namespace stanchion::inline materials {
namespace {

BackbonePtr read_elastic_plastic(Inputs& inputs, Messages& /*warnings*/) {
  const double E = inputs.number_or("E", steel_modulus);
  const double fy = inputs.number("fy");
  return elastic_plastic_curve(E, fy, inputs.number("plateau") * fy / E,
                               inputs.number("hardening") * E);
}

double read_tensile_strength(Inputs& inputs, double fy, double fallback, Messages& warnings) {
  const double fu = inputs.number_or("fu", fallback);
  if (fu < fy) {
    warnings.push_back(
        fmt::format("fu = {:g} MPa is below fy = {:g} MPa, so fy is used for both.", fu, fy));
  }
  return std::max(fu, fy);
}

template <BackbonePtr (*curve)(const Steel&)>
BackbonePtr read_liang_steel(Inputs& inputs, Messages& warnings) {
  return curve(read_steel(inputs, warnings));
}

/// A grade gives the defaults. With another fy, its other stresses keep their ratios to fy.
BackbonePtr read_stainless(Inputs& inputs, Messages& warnings) {
  const Stainless& grade =
      *std::ranges::find(stainless_grades(), inputs.text("grade"), &Stainless::name);
  const double fy = inputs.number_or("fy", grade.fy);
  const double f1 = inputs.number_or("proof_1", fy * grade.f1 / grade.fy);
  if (f1 <= fy) inputs.reject("proof_1", "the 1 % proof stress must be above fy.");
  return stainless_curve(
      {.E = inputs.number_or("E", grade.E),
       .fy = fy,
       .f1 = f1,
       .fu = read_tensile_strength(inputs, fy, fy * grade.fu / grade.fy, warnings),
       .n = inputs.number_or("exponent", grade.n),
       .m = inputs.number_or("exponent_2", grade.m)});
}

BackbonePtr read_aluminium(Inputs& inputs, Messages& warnings) {
  const double fy = inputs.number("fy");
  return aluminium_curve(inputs.number_or("E", 70e3), fy,
                         read_tensile_strength(inputs, fy, 1.15 * fy, warnings),
                         inputs.number_or("exponent", std::max(5.0, fy / 10)));
}

}  // namespace

Steel read_steel(Inputs& inputs, Messages& warnings) {
  const double fy = inputs.number("fy");
  return {inputs.number_or("E", steel_modulus), fy,
          read_tensile_strength(inputs, fy, fy + 100, warnings)};
}

const std::vector<NamedMetal>& named_metals() {
  static const std::vector<NamedMetal> metals = {
      {"elastic-plastic", read_elastic_plastic},
      {"mild", read_liang_steel<mild_steel_curve>},
      {"cold-formed", read_liang_steel<cold_formed_steel_curve>},
      {"high-strength", read_liang_steel<high_strength_steel_curve>},
      {"stainless", read_stainless},
      {"aluminium", read_aluminium},
  };
  return metals;
}

Parameters metal_parameters() {
  using enum Dimension;
  return {
      declare::number("fy", stress, {10, 3000}, "Yield stress, or 0.2 % proof stress."),
      declare::number("fu", stress, {10, 4000}, "Tensile strength.")
          .defaults_by("fy + 100 MPa; by grade for stainless, 1.15 fy for aluminium"),
      declare::number("E", stress, {1e4, 1e6}, "Young's modulus of the metal.")
          .defaults_by("200000 MPa; by grade for stainless, 70000 for aluminium"),
      declare::number("hardening", none, {0, 0.9},
                      "Elastic-plastic law: slope after yield, over E.")
          .defaults_to(0),
      declare::number("plateau", none, {1, 1000},
                      "Elastic-plastic law: strain at which hardening starts, over fy/E.")
          .defaults_to(1),
      declare::choice("grade", names_of(stainless_grades()),
                      "Stainless law: gives the defaults. 1.4003, 1.4404, 1.4162 and 1.4462 are "
                      "coupons, with -T across the rolling direction; the others are nominal.")
          .defaults_to("1.4404"),
      declare::number("proof_1", stress, {10, 4000}, "Stainless law: 1 % proof stress.")
          .defaults_by("by grade"),
      declare::number("exponent", none, {2, 300},
                      "Ramberg-Osgood exponent of stainless steel and aluminium.")
          .defaults_by("by grade; fy / 10 MPa for aluminium"),
      declare::number("exponent_2", none, {1, 20}, "Stainless law: exponent beyond fy.")
          .defaults_by("by grade"),
      declare::points("steel_curve", "Measured strain and stress, in place of the metal's law."),
  };
}

constexpr double least_metal_modulus = 20e3;

BackbonePtr read_metal(Inputs& inputs, std::string_view key, Messages& warnings) {
  if (inputs.has("steel_curve")) {
    BackbonePtr curve = measured_metal_curve(inputs, "steel_curve");
    const double modulus = curve->landmarks().modulus;
    const std::string doubt = fmt::format(
        "steel_curve has a modulus of {:.4g} MPa, far below any structural metal's. If its strains "
        "are in per cent, say so, as in \"0.2 %\".",
        modulus);
    if (modulus < least_metal_modulus && std::ranges::count(warnings, doubt) == 0)
      warnings.push_back(doubt);
    return curve;
  }
  return std::ranges::find(named_metals(), inputs.text(key), &NamedMetal::name)
      ->read(inputs, warnings);
}

}  // namespace stanchion::inline materials
