#include "specimens/member/member.hpp"

#include <algorithm>
#include <array>

#include "specimens/curve.hpp"
#include "specimens/member/analyses.hpp"
#include "specimens/member/design_values.hpp"

namespace stanchion::member {
namespace {

using enum Dimension;

struct NamedAnalysis {
  std::string_view name;
  void (*run)(const Job& job);
};

constexpr std::array<NamedAnalysis, 1> analyses = {{{"signature-curve", analyse_signature_curve}}};

Parameters analysis_parameters() {
  return {
      declare::choice("analysis", names_of(analyses), "What to compute.")
          .defaults_to("signature-curve"),
      declare::numbers("half_wavelengths", length, {0.1, 1e7},
                       "Where the signature curve is evaluated.")
          .defaults_by("100 lengths, from a tenth of the section's size to 100 times it"),
      measured_curve_parameter(),
  };
}

std::vector<Output> outputs() {
  std::vector<Output> list = design_outputs();
  list.insert(list.end(),
              {{"Lcrl", length, "Half-wavelength of fcrl on the signature curve."},
               {"Lcrd", length, "Half-wavelength of fcrd."},
               {"Lcre", length, "Half-wavelength of fcre: L, or L/2 between fixed ends."}});
  return list;
}

Result analyse(Inputs& inputs, const Request& request) {
  Result result;
  const ThinMember member = read_thin_member(inputs, result.warnings);
  std::ranges::find(analyses, inputs.text("analysis"), &NamedAnalysis::name)
      ->run({inputs, member, request, result});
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
          .help = "A thin-walled column or beam: its local, distortional and global buckling.",
          .parameters = concatenate({analysis_parameters(), thin_member_parameters()}),
          .outputs = outputs(),
          .analyse = analyse,
          .traits = traits};
}

}  // namespace stanchion::member
