#include "specimens/member/code_values.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/text.hpp"
#include "design/aisc360_steel.hpp"
#include "design/eurocode3.hpp"
#include "specimens/member/steel_section.hpp"

namespace stanchion::member {
namespace {

struct SteelCode {
  const char* name;
  CodeStrength (*strength)(const SteelMember& member, const MemberLoad& load);
};

constexpr std::array<SteelCode, 2> steel_codes = {
    {{"ec3", eurocode3_strength}, {"aisc", aisc360_strength}}};

/// Why neither code applies; empty if either may.
std::string common_obstacle(Inputs& inputs, const ThinMember& member, const std::string& metal) {
  if (metal == "aluminium") return "aluminium";
  if (inputs.text("shape") == "custom") return "a custom section";
  if (!member.solid) return "a cold-formed open section";
  // Far beyond any structural section, and slow to solve for torsion.
  const Dimensions& d = member.solid->size;
  if (std::max(d.H, d.B) > 600 * member.midline.least_thickness()) return "wall slenderness";
  return "";
}

/// A pattern of residual stress says more of an unnamed section than its corners do.
Fabrication fabrication_of(Inputs& inputs, const ThinMember& member) {
  if (!member.is_named && member.solid->shape == "I" && inputs.has("residual_stress")) {
    if (inputs.text("residual_stress") == "rolled") return Fabrication::hot_rolled;
    if (inputs.text("residual_stress") == "welded") return Fabrication::welded;
  }
  return member.solid->fabrication;
}

BucklingLengths lengths_of(const ThinMember& member) {
  const double L = member.L.value_or(0);
  const double flexure = member.ends == Ends::fixed ? L / 2 : L;
  return {flexure, flexure, member.ends == Ends::pinned_free_warping ? L : L / 2, flexure};
}

MemberLoad load_on(const StandardSection& solid, const SectionLoad& load) {
  const double M = std::hypot(load.Mx, load.My);
  if (solid.shape == "tube") return {load.P, M};
  // The cosine of a right angle is not quite zero.
  const auto clean = [&](double part) { return std::abs(part) < 1e-9 * M ? 0 : part; };
  if (solid.shape == "box" && solid.size.B > solid.size.H)
    return {load.P, std::abs(clean(load.My)), clean(load.Mx)};
  return {load.P, std::abs(clean(load.Mx)), clean(load.My)};
}

const char* word_for(Fabrication fabrication) {
  if (fabrication == Fabrication::welded) return "welded";
  return fabrication == Fabrication::hot_rolled ? "hot-rolled" : "cold-formed";
}

}  // namespace

std::vector<Output> code_outputs() {
  using enum Dimension;
  return {
      {"Pu_ec3", force, "Pu by Eurocode 3, without partial factors."},
      {"Mu_ec3", moment, "Mu by Eurocode 3, without partial factors."},
      {"ec3_scope", none, "Inside the scope of Pu_ec3 and Mu_ec3, or why they are left out."},
      {"Pu_aisc", force, "Pu by AISC 360, without resistance factors."},
      {"Mu_aisc", moment, "Mu by AISC 360, without resistance factors."},
      {"aisc_scope", none, "Inside the scope of Pu_aisc and Mu_aisc, or why they are left out."}};
}

void add_code_values(Inputs& inputs, const ThinMember& member, Result& result) {
  if (!member.steel) return;
  const std::string metal = inputs.has("steel") ? inputs.text("steel") : "";
  if (const std::string obstacle = common_obstacle(inputs, member, metal); !obstacle.empty()) {
    for (const SteelCode& code : steel_codes)
      result.set(std::string(code.name) + "_scope", "outside: " + obstacle);
    return;
  }
  StandardSection solid = *member.solid;
  solid.fabrication = fabrication_of(inputs, member);
  const SteelMember steel{.section = steel_section(solid, member.L.has_value()),
                          .fy = member.fy,
                          .E = member.E,
                          .G = member.E / (2 * (1 + member.nu)),
                          .stainless = metal == "stainless",
                          .lengths = lengths_of(member)};
  bool any_inside = false;
  for (const SteelCode& code : steel_codes) {
    const std::string name = code.name;
    const auto [factor, reasons] = code.strength(steel, load_on(solid, member.load));
    if (reasons.empty()) result.set((member.in_bending() ? "Mu_" : "Pu_") + name, factor);
    result.set(name + "_scope", reasons.empty() ? "inside" : "outside: " + join(reasons));
    any_inside = any_inside || reasons.empty();
  }
  if (any_inside) {
    result.notes.push_back(fmt::format("The codes take the section as {}{}.",
                                       word_for(solid.fabrication),
                                       member.L ? "" : ", and without L as fully braced"));
  }
}

}  // namespace stanchion::member
