#include "specimens/member/member.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "specimens/common/curve.hpp"
#include "specimens/member/analyses.hpp"
#include "specimens/member/code_values.hpp"
#include "specimens/member/design_values.hpp"
#include "specimens/member/steel_section.hpp"

namespace stanchion::member {
namespace {

using enum Dimension;

struct NamedAnalysis {
  std::string_view name;
  void (*run)(const Job& job);
};

constexpr std::array<NamedAnalysis, 3> analyses = {{{"signature-curve", analyse_signature_curve},
                                                    {"buckling", analyse_buckling},
                                                    {"collapse", analyse_collapse}}};

Parameters analysis_parameters() {
  return {
      declare::choice("analysis", names_of(analyses), "What to compute.").defaults_to("collapse"),
      declare::numbers("half_wavelengths", length, {0.1, 1e7},
                       "Where the signature curve is evaluated.")
          .defaults_by("100 lengths, from a tenth of the section's size to 100 times it"),
      declare::integer("modes", {1, 100}, "Shell modes to find in a buckling analysis.")
          .defaults_to(6),
      declare::number("imperfection_local", length, {-1e3, 1e3},
                      "Largest local bulge; positive is outward at mid-length.")
          .defaults_by("the widest wall, or the half-wavelength if less, over 200; an outstand's "
                       "width over 50; with the adverse sign"),
      declare::number("imperfection_distortional", length, {-1e3, 1e3},
                      "Movement of a flange's edge; positive opens the section at mid-length.")
          .defaults_by("0.94 t in an open section, with the adverse sign"),
      declare::number("imperfection_global", length, {-1e4, 1e4},
                      "Largest movement in the global mode; positive is towards +x or +y.")
          .defaults_by("L/1000, with the adverse sign"),
      declare::choice("residual_stress", {"none", "welded", "rolled", "cold-formed"},
                      "Pattern of residual stress.")
          .defaults_to("none"),
      declare::choice("cyclic_rule", {"isotropic", "kinematic"}, "How the metal hardens.")
          .defaults_to("isotropic"),
      declare::number("mesh_size", length, {0.05, 1e4}, "Largest side of a shell element.")
          .defaults_by("from the buckling half-wavelengths"),
      step_scale_parameter(),
      measured_curve_parameter(),
  };
}

std::vector<Output> outputs() {
  std::vector<Output> list = {
      {"Pu", force, "Axial strength, by shell analysis."},
      {"Mu", moment, "Bending strength, by shell analysis."},
      {"capacity_at", none, "Where the strength is read: peak, strain-limit or deflection-limit."},
      {"deflection_at_peak", length, "Largest sideways movement at the peak."},
      {"element_count", none, "Shell elements in the mesh."},
      {"buckling_stresses", stress, "Largest compression at each shell mode, lowest first."},
      {"local_shares", none, "Local share of each shell mode.", true},
      {"distortional_shares", none, "Distortional share of each shell mode.", true},
      {"global_shares", none,
       "Global share of each shell mode. What the three leave is shear and stretching.", true}};
  std::ranges::move(code_outputs(), std::back_inserter(list));
  std::ranges::move(design_outputs(), std::back_inserter(list));
  list.insert(list.end(),
              {{"Lcrl", length, "Half-wavelength of fcrl on the signature curve."},
               {"Lcrd", length, "Half-wavelength of fcrd."},
               {"Lcre", length, "Half-wavelength of fcre: L, or L/2 between fixed ends."}});
  return list;
}

/// The walls meet at their mid-lines, where they overlap and have no fillets.
void note_root_fillets(const ThinMember& member, Result& result) {
  if (!member.solid || member.solid->shape == "box" || member.solid->size.radius == 0) return;
  const double solid = steel_section(*member.solid, false).A;
  result.notes.push_back(fmt::format(
      "The model has no root fillets. Its area is {:.1f} % of the section's {:.0f} mm2.",
      100 * area_moments(member.midline).area / solid, solid));
}

Result analyse(Inputs& inputs, const Request& request) {
  Result result;
  const ThinMember member = read_thin_member(inputs, result.warnings);
  std::ranges::find(analyses, inputs.text("analysis"), &NamedAnalysis::name)
      ->run({inputs, member, request, result});
  if (result.status == Status::ok) add_code_values(inputs, member, result);
  note_root_fillets(member, result);
  return result;
}

std::vector<Trait> traits(const Value& inputs) {
  std::vector<Trait> list;
  if (const Value* fy = inputs.find("fy")) list.push_back({{"fy", stress}, fy->number});
  if (const Value* L = inputs.find("L")) list.push_back({{"Length", length}, L->number});
  const Value* t = inputs.find("t");
  for (const std::string name : {"H", "B", "D"}) {
    const Value* width = inputs.find(name);
    if (width != nullptr && t != nullptr)
      list.push_back({{name + "/t"}, width->number / t->number});
  }
  return list;
}

}  // namespace

Kind kind() {
  return {.name = "member",
          .help = "A thin-walled column or beam: its buckling and its collapse.",
          .parameters = concatenate({analysis_parameters(), thin_member_parameters()}),
          .outputs = outputs(),
          .analyse = analyse,
          .traits = traits,
          .build = build};
}

}  // namespace stanchion::member
