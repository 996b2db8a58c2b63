#include "specimens/member/thin_member.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "materials/metal/metals.hpp"

namespace stanchion::member {
namespace {

using enum Dimension;

struct NamedEnds {
  std::string_view name;
  Ends ends;
};

constexpr std::array<NamedEnds, 3> named_ends = {
    {{"pinned-free-warping", Ends::pinned_free_warping},
     {"pinned", Ends::pinned},
     {"fixed", Ends::fixed}}};

SectionLoad read_load(Inputs& inputs, Ends ends, Messages& warnings) {
  const bool bending = inputs.text("load") == "bending";
  const double arm = bending ? 1 : inputs.number("e");
  if (arm == 0) return {.P = 1};
  if (!bending && ends == Ends::fixed) {
    warnings.emplace_back(
        "Fixed ends take the moment of the eccentricity themselves, so the member is loaded "
        "concentrically. For an eccentric load, use ends = \"pinned\".");
    return {.P = 1};
  }
  const double radians = inputs.number("load_angle") * std::numbers::pi / 180;
  return {bending ? 0.0 : 1.0, arm * std::cos(radians), arm * std::sin(radians)};
}

}  // namespace

Parameters thin_member_parameters() {
  const Parameters own = {
      declare::number("L", length, {1, 1e6}, "Length between the ends."),
      declare::choice("ends", names_of(named_ends),
                      "Hinged walls; rigid end plates that tilt; or end plates that cannot.")
          .defaults_to("pinned-free-warping"),
      declare::choice("load", {"compression", "bending"},
                      "An axial force, or a uniform moment. Give `e` for both at once.")
          .defaults_to("compression"),
      declare::number("e", length, {-1e6, 1e6}, "Eccentricity of the force from the centroid.")
          .defaults_to(0),
      declare::number("load_angle", angle, {-360, 360},
                      "The side that the moment or the eccentricity compresses: 0 is +y (bending "
                      "about x), 90 is +x.")
          .defaults_to(0),
      declare::choice("steel", names_of(named_metals()), "The law of the metal.")
          .defaults_to("elastic-plastic"),
      declare::number("nu", none, {0, 0.49}, "Poisson's ratio.").defaults_to(0.3),
  };
  return concatenate({section_parameters(), own, metal_parameters()});
}

ThinMember read_thin_member(Inputs& inputs, Messages& warnings) {
  ThinMember member{read_member_section(inputs, warnings)};
  if (inputs.has("L")) {
    member.L = inputs.number("L");
    member.ends = std::ranges::find(named_ends, inputs.text("ends"), &NamedEnds::name)->ends;
  }
  if (inputs.has("fy") || inputs.has("steel") || inputs.has("steel_curve")) {
    member.steel = read_metal(inputs, "steel", warnings);
    member.fy = inputs.has("fy") ? inputs.number("fy") : member.steel->landmarks().strength;
  }
  member.E =
      member.steel ? member.steel->landmarks().modulus : inputs.number_or("E", steel_modulus);
  member.nu = inputs.number("nu");
  member.load = read_load(inputs, member.ends, warnings);
  if (member.L) member.modes = buckle_member(strip_section(member), *member.L, member.ends);
  return member;
}

StripSection strip_section(const ThinMember& member, Midline subdivided) {
  std::vector<double> stresses = nodal_stresses(subdivided, member.load);
  const double largest = std::ranges::max(stresses);
  for (double& value : stresses) value /= largest;
  return {std::move(subdivided), member.E, member.nu, std::move(stresses)};
}

StripSection strip_section(const ThinMember& member) {
  const Midline& midline = member.midline;
  // Membrane strains are constant across a strip, which stiffens a wall that bends in its plane by
  // 10 % over the square of its number of strips.
  Subdivision rule{.per_flat = 6, .max_turn = 15};
  if (midline.mostly_curved()) {
    // A cylinder buckles in half-waves from 1.7 sqrt(R t) up, and size() is 2.8 R.
    rule.max_width = 0.25 * std::sqrt(midline.size() * midline.least_thickness());
    rule.max_turn = 5;
  }
  return strip_section(member, subdivide(midline, rule));
}

}  // namespace stanchion::member
