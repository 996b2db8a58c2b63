#include "materials/metals.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "materials/measured_curve.hpp"
#include "materials/steel_curves.hpp"

namespace stanchion {
namespace {

constexpr double steel_modulus = 200e3;

BackbonePtr read_elastic_plastic(Inputs& inputs, Messages& /*warnings*/) {
  const double E = inputs.number_or("E", steel_modulus);
  const double fy = inputs.number("fy");
  return elastic_plastic_curve(E, fy, inputs.number("plateau") * fy / E,
                               inputs.number("hardening") * E);
}

template <BackbonePtr (*curve)(const Steel&)>
BackbonePtr read_liang_steel(Inputs& inputs, Messages& warnings) {
  Steel steel{inputs.number_or("E", steel_modulus), inputs.number("fy")};
  steel.fu = inputs.number_or("fu", steel.fy + 100);
  if (steel.fu < steel.fy) {
    warnings.push_back(fmt::format("fu = {:g} MPa is below fy = {:g} MPa, so fy is used for both.",
                                   steel.fu, steel.fy));
    steel.fu = steel.fy;
  }
  return curve(steel);
}

}  // namespace

const std::vector<NamedMetal>& named_metals() {
  static const std::vector<NamedMetal> metals = {
      {"elastic-plastic", read_elastic_plastic},
      {"mild", read_liang_steel<mild_steel_curve>},
      {"cold-formed", read_liang_steel<cold_formed_steel_curve>},
      {"high-strength", read_liang_steel<high_strength_steel_curve>},
  };
  return metals;
}

Parameters metal_parameters() {
  using enum Dimension;
  return {
      declare::number("fy", stress, {10, 3000}, "Yield stress, or 0.2 % proof stress."),
      declare::number("fu", stress, {10, 4000}, "Tensile strength.").defaults_by("fy + 100 MPa"),
      declare::number("E", stress, {1e4, 1e6}, "Young's modulus of the metal.")
          .defaults_by("200000 MPa"),
      declare::number("hardening", none, {0, 0.9},
                      "Elastic-plastic law: slope after yield, over E.")
          .defaults_to(0),
      declare::number("plateau", none, {1, 1000},
                      "Elastic-plastic law: strain at which hardening starts, over fy/E.")
          .defaults_to(1),
      declare::points("steel_curve", "Measured strain and stress, in place of the metal's law."),
  };
}

BackbonePtr read_metal(Inputs& inputs, std::string_view key, Messages& warnings) {
  if (inputs.has("steel_curve")) return measured_metal_curve(inputs, "steel_curve");
  return std::ranges::find(named_metals(), inputs.text(key), &NamedMetal::name)
      ->read(inputs, warnings);
}

}  // namespace stanchion
