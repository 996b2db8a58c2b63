#include "specimens/encased/encased_section.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "core/text.hpp"
#include "design/eurocode4.hpp"
#include "materials/concrete/concretes.hpp"
#include "materials/metal/metals.hpp"
#include "materials/tube/sakino_laws.hpp"
#include "meshing/section/encased_outline.hpp"
#include "solver/section/section_analysis.hpp"
#include "specimens/catalogue/section_input.hpp"
#include "specimens/column/bars.hpp"

namespace stanchion::encased {
namespace {

using column::Bars;
using column::Specimen;

double bar_area(double diameter) { return std::numbers::pi / 4 * diameter * diameter; }

EncasedShape read_shape(Inputs& inputs, double width, double depth, Messages& warnings) {
  const double radius = read_standard_i(inputs, {"d", "bf", "tf", "tw"}, warnings);
  const EncasedShape shape{inputs.number("d"), inputs.number("bf"), inputs.number("tf"),
                           inputs.number("tw"), radius};
  if (shape.d > depth) inputs.reject("d", fmt::format("it must not exceed H, {:g} mm.", depth));
  if (shape.bf > width) inputs.reject("bf", fmt::format("it must not exceed B, {:g} mm.", width));
  if (2 * shape.tf >= shape.d) inputs.reject("tf", "it must be under half of d, to leave a web.");
  if (shape.tw >= shape.bf) inputs.reject("tw", "it must be under bf, to leave flanges.");
  return shape;
}

/// The effective confining pressure (Mander, Priestley and Park 1988) of one hoop around the bars,
/// whose mid-line measures `core`.
double tie_pressure(Inputs& inputs, Point core, const Bars& bars) {
  const double diameter = inputs.number("tie_diameter");
  const double spacing = inputs.number("tie_spacing");
  if (spacing < diameter) inputs.reject("tie_spacing", "it must be at least tie_diameter.");
  // The concrete arches between the bars, and between the ties.
  double arches = 0;
  Point before = bars.centres.back();
  for (const Point& centre : bars.centres) {
    arches += std::pow(size_of({centre.x - before.x, centre.y - before.y}) - bars.diameter, 2) / 6;
    before = centre;
  }
  const auto left = [](double lost) { return std::max(0.0, 1 - lost); };
  const double area = core.x * core.y;
  const double clear = spacing - diameter;
  const double reinforcement_ratio =
      static_cast<double>(bars.centres.size()) * bar_area(bars.diameter) / area;
  const double effectiveness = left(arches / area) * left(clear / (2 * core.x)) *
                               left(clear / (2 * core.y)) / (1 - reinforcement_ratio);
  return std::min(effectiveness, 1.0) * bar_area(diameter) * inputs.number("tie_fy") / spacing *
         (1 / core.x + 1 / core.y);
}

/// Each outstand is a cantilever under the pressure. Beside its axial stress it can spare the
/// transverse stress of a tube's wall, and it presses in one of the two directions.
double flange_pressure(const EncasedShape& shape, double fy) {
  const double outstand = std::max((shape.bf - shape.tw) / 2, shape.tf);
  return sakino_hoop_stress * fy * std::pow(shape.tf / outstand, 2) / 3 / 2;
}

void warn_if_unlike_tests(const Specimen& specimen, const EncasedShape& shape, double fc,
                          Messages& warnings) {
  std::vector<std::string> reasons;
  if (fc < 12 || fc > 45) reasons.emplace_back("their fc runs from 12 to 45 MPa");
  const double fy = specimen.steel.front().fy;
  if (fy < 220 || fy > 315) reasons.emplace_back("their fy runs from 220 to 315 MPa");
  const CompositeColumn& outer = specimen.description;
  if (std::max(outer.width, outer.depth) > 410) reasons.emplace_back("none is over 410 mm across");
  if (shape.d == outer.depth || shape.bf == outer.width)
    reasons.emplace_back("their steel is covered, and local buckling is not modelled");
  if (!reasons.empty()) {
    warnings.push_back(fmt::format(
        "Few tests or none lie near this column, so its error may be larger than theirs: {}.",
        join(reasons, "; ")));
  }
}

/// Gives the concrete under a lateral pressure.
std::function<Concrete(double)> read_concrete(Inputs& inputs, double size, Messages& warnings) {
  if (inputs.has("concrete_curve"))
    return [measured = read_measured_concrete(inputs)](double /*pressure*/) { return measured; };
  // The effect of size is that found in filled tubes, from a cylinder's 150 mm.
  const double fc = inputs.number("fc");
  const double strength = std::pow(size / 150, -0.08) * fc;
  const double Ec = inputs.number_or("Ec", eurocode_concrete_modulus(fc));
  const double ft = with_given_tension(inputs, mander_concrete(strength, Ec, 0, warnings)).ft;
  return [=](double pressure) {
    Messages repeated;
    return Concrete{mander_concrete(strength, Ec, pressure, repeated).curve, ft};
  };
}

Polygon centred_rectangle(Point size) {
  return rectangle({-size.x / 2, -size.y / 2}, {size.x / 2, size.y / 2});
}

}  // namespace

Parameters section_parameters() {
  using enum Dimension;
  const Range size{5, 20e3};
  const Range plate{0.1, 1000};
  return concatenate({
      {declare::number("H", length, size,
                       "Depth of the concrete, along the web and in the plane of load_angle = 0."),
       declare::number("B", length, size, "Width of the concrete.").defaults_by("H"),
       section_parameter("HEB 200 or W14x90"),
       declare::number("d", length, size, "Depth of the steel section."),
       declare::number("bf", length, size, "Width of its flanges."),
       declare::number("tf", length, plate, "Thickness of a flange."),
       declare::number("tw", length, plate, "Thickness of the web.")},
      column::bar_parameters("Clear cover to the ties, or to the bars if there are no ties."),
      {declare::number("tie_diameter", length, {0, 100}, "Of the ties; zero for none.")
           .defaults_to(0),
       declare::number("tie_spacing", length, {1, 10e3}, "From centre to centre."),
       declare::number("tie_fy", stress, {10, 3000}, "Yield stress of the ties."),
       declare::choice("laws", {"mander"}, "The set of laws; `steel` overrides it.")
           .defaults_to("mander"),
       declare::choice("steel", names_of(named_metals()), "The law of the steel section.")
           .defaults_to("mild")},
  });
}

Specimen read_encased_section(Inputs& inputs, Messages& warnings) {
  inputs.text("laws");  // There is one set.
  const double H = inputs.number("H");
  const double B = inputs.number_or("B", H);
  const EncasedShape shape = read_shape(inputs, B, H, warnings);
  const BackbonePtr steel = read_metal(inputs, "steel", warnings);
  const double fy = steel->landmarks().strength;
  Specimen specimen{.outline = centred_rectangle({B, H}),
                    .description = {.form = CompositeColumn::encased,
                                    .width = B,
                                    .depth = H,
                                    .steel_width = shape.bf,
                                    .steel_depth = shape.d},
                    .steel = {{shape.plates(), steel, fy}}};
  const auto concrete = read_concrete(inputs, std::sqrt(B * H), warnings);
  const auto add_zone = [&](std::vector<Polygon> outlines, double pressure) {
    specimen.concrete.push_back({std::move(outlines), column::always(concrete(pressure))});
  };

  Polygon inside_cover = shape.envelope();
  double pressure = 0;
  const double tie = inputs.number("tie_diameter");
  if (inputs.integer("bars") > 0) {
    const double margin = 2 * (inputs.number("cover") + tie);
    Bars bars = column::read_bars(inputs, B - margin, H - margin, false);
    if (tie > 0) {
      const Point core{B - margin + tie, H - margin + tie};
      pressure = tie_pressure(inputs, core, bars);
      inside_cover = centred_rectangle({std::max(core.x, shape.bf), std::max(core.y, shape.d)});
      add_zone({with_hole(inside_cover, shape.envelope())}, pressure);
    }
    specimen.steel.push_back(std::move(bars.part));
  } else if (tie > 0) {
    inputs.reject("tie_diameter", "ties need bars in their corners. Give `bars`, or no ties.");
  }
  add_zone(shape.pockets(), pressure + flange_pressure(shape, fy));
  add_zone({with_hole(specimen.outline, inside_cover)}, 0);
  const double fc = inputs.has("concrete_curve") && !inputs.has("fc")
                        ? concrete(0).curve->landmarks().strength
                        : inputs.number("fc");
  warn_if_unlike_tests(specimen, shape, fc, warnings);
  return specimen;
}

}  // namespace stanchion::encased
