#include "specimens/cfst/cfst.hpp"

#include <algorithm>
#include <array>

#include "materials/concretes.hpp"
#include "materials/metals.hpp"
#include "specimens/cfst/analyses.hpp"
#include "specimens/curve.hpp"

namespace stanchion::cfst {
namespace {

using enum Dimension;

struct NamedAnalysis {
  std::string_view name;
  void (*run)(const Job& job);
};

constexpr std::array<NamedAnalysis, 5> analyses = {{{"axial", analyse_axial},
                                                    {"moment-curvature", analyse_moment_curvature},
                                                    {"load-deflection", analyse_load_deflection},
                                                    {"interaction", analyse_interaction},
                                                    {"cyclic", analyse_cyclic}}};

Parameters section_parameters() {
  const Range size{5, 20e3};
  return {
      declare::choice("analysis", names_of(analyses), "What to compute.")
          .defaults_by("load-deflection if L is given, else moment-curvature"),
      declare::choice("shape", {"circular", "rectangular"}, "Shape of the tube.")
          .defaults_by("circular if D is given"),
      declare::number("D", length, size, "Outer diameter of a circular tube."),
      declare::number("H", length, size,
                      "Outer depth of a rectangular tube, in the plane of load_angle = 0."),
      declare::number("B", length, size, "Outer width of a rectangular tube.").defaults_by("H"),
      declare::number("t", length, {0.1, 1000}, "Wall thickness."),
      declare::number("corner_radius", length, {0, 10e3},
                      "Outer radius of a rectangular tube's corners.")
          .defaults_to(0),
      declare::choice("fabrication", {"welded", "cold-formed", "hot-rolled", "seamless"},
                      "How the tube was made. Liang's laws record it and do not use it."),
      declare::choice("laws", {"liang"}, "The set of laws; `steel` and `concrete` override it.")
          .defaults_to("liang"),
      declare::choice("steel", names_of(named_metals()), "The law of the tube.")
          .defaults_to("mild"),
      binder_parameter(),
      declare::flag("local_buckling", "Whether flat walls buckle.").defaults_to("true"),
  };
}

Parameters loading_parameters() {
  const Range eccentricity{-1e6, 1e6};
  return {
      declare::number("L", length, {5, 500e3},
                      "Length between the ends, or height of the cantilever."),
      declare::choice("ends", {"pinned", "fixed"}, "Of a slender member.").defaults_to("pinned"),
      declare::number("e", length, eccentricity, "Eccentricity of the load at both ends.")
          .defaults_to(0),
      declare::number("e_top", length, eccentricity, "Eccentricity at the top.").defaults_by("e"),
      declare::number("e_bottom", length, eccentricity,
                      "Eccentricity at the bottom; the top's sign gives single curvature.")
          .defaults_by("e"),
      declare::number("load_angle", angle, {-360, 360},
                      "Direction of the eccentricity, from the depth H.")
          .defaults_by("0; about the weaker axis for a concentric column"),
      declare::number("bow", length, {0, 10e3},
                      "Initial deflection at mid-height, or at a cantilever's tip.")
          .defaults_by("L/1000"),
      declare::number("preload_ratio", none, {0, 0.95},
                      "Load on the bare tube before filling, over the bare member's strength.")
          .defaults_to(0),
      declare::number(
          "P", force, {-1e12, 1e12},
          "Constant axial load in moment-curvature and cyclic analyses, compression positive.")
          .defaults_to(0),
      declare::numbers("history", length, {-1e5, 1e5},
                       "Tip deflections to visit in a cyclic analysis.")
          .defaults_by("one cycle each at 0.25, 0.5, 1, 2, 3 and 4 % of L"),
  };
}

Parameters solution_parameters() {
  return {
      declare::choice("method", {"muller", "fibre-beam"},
                      "How a load-deflection analysis finds equilibrium.")
          .defaults_by("muller for pinned ends with equal eccentricities, else fibre-beam"),
      declare::integer("elements", {1, 101},
                       "Fibre beams along the member; an odd number puts a section at mid-height.")
          .defaults_to(5),
      declare::number("strain_limit", none, {0.002, 0.2},
                      "The analysis ends when the most compressed fibre reaches this strain.")
          .defaults_to(0.02),
      declare::integer("fibres", {8, 400},
                       "Fibres across the depth, and across the width in biaxial bending.")
          .defaults_to(40),
      declare::number("step_scale", none, {0.02, 2}, "Factor on the size of every step.")
          .defaults_to(1),
      measured_curve_parameter(),
  };
}

std::vector<Output> outputs() {
  return {
      {"Pu", force, "Axial strength."},
      {"Mu", moment, "Bending strength under the axial load P, if there is one."},
      {"Qu", force, "Largest lateral force on the cantilever."},
      {"M_max", moment, "Largest moment of the interaction diagram."},
      {"P_at_M_max", force, "The axial load that goes with it."},
      {"deflection_at_peak", length, "Deflection at the peak, not counting the bow."},
      {"curvature_at_peak", curvature, "Curvature at the peak."},
      {"strain_at_peak", none, "Strain of the most compressed fibre at the peak."},
      {"initial_stiffness", force_per_length,
       "Load over deflection at the start of the filled member's curve."},
      {"ductility", none, "Strain at 90 % of Pu past the peak, over the yield strain."},
      {"preload", force, "Load on the bare tube; it is part of Pu."},
      {"energy", moment, "Work of the lateral force over the history."},
      {"capacity_at", none, "Where the strength is read: peak, strain-limit or deflection-limit."},
  };
}

Result analyse(Inputs& inputs, const Request& request) {
  Result result;
  const std::string& name =
      inputs.text_or("analysis", inputs.has("L") ? "load-deflection" : "moment-curvature");
  const FilledTube filled = read_filled_tube(inputs, result.warnings);
  std::ranges::find(analyses, name, &NamedAnalysis::name)->run({inputs, filled, request, result});
  return result;
}

std::vector<Trait> traits(const Value& inputs) {
  const auto get = [&](std::string_view name) {
    const Value* value = inputs.find(name);
    return value == nullptr ? 0 : std::abs(value->number);
  };
  const double depth = std::max(get("D"), get("H"));
  std::vector<Trait> list = {{{"Depth or diameter", length}, depth},
                             {{"Wall slenderness D/t"}, std::max(depth, get("B")) / get("t")}};
  if (get("fy") > 0) list.push_back({{"fy", stress}, get("fy")});
  if (get("fc") > 0) list.push_back({{"fc", stress}, get("fc")});
  if (get("L") > 0) {
    list.push_back({{"Length L/D"}, get("L") / depth});
    list.push_back(
        {{"Eccentricity e/D"}, std::max({get("e"), get("e_top"), get("e_bottom")}) / depth});
  }
  return list;
}

}  // namespace

Kind kind() {
  return {
      .name = "cfst",
      .help = "A concrete-filled steel tube: a stub, a beam, a slender column or a cantilever.",
      .parameters = concatenate({section_parameters(), metal_parameters(), concrete_parameters(),
                                 loading_parameters(), solution_parameters()}),
      .outputs = outputs(),
      .analyse = analyse,
      .traits = traits};
}

}  // namespace stanchion::cfst
