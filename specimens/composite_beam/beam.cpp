#include "specimens/composite_beam/beam.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "materials/concrete/concretes.hpp"
#include "materials/measured_curve.hpp"
#include "materials/metal/metals.hpp"
#include "materials/metal/steel_curves.hpp"
#include "specimens/catalogue/section_input.hpp"
#include "specimens/common/connector.hpp"

namespace stanchion::composite_beam {
namespace {

using enum Dimension;

Parameter size(std::string name, std::string help) {
  return declare::number(std::move(name), length, {1, 1e5}, std::move(help));
}

/// Each pair of root fillets becomes a wider piece of the web, with their area and their centroid.
void add_root_fillets(double radius, std::vector<SteelPlate>& plates) {
  using std::numbers::pi;
  const double area = 2 * (1 - pi / 4) * radius * radius;
  const double depth = 2 * (10 - 3 * pi) / (12 - 3 * pi) * radius;
  const SteelPlate flange = plates[0];
  SteelPlate web = plates[1];
  const SteelPlate root{web.width + area / depth, depth, web.fy};
  web.depth -= 2 * depth;
  plates = {flange, root, web, root, flange};
}

CompositeSection read_section(Inputs& inputs, Messages& warnings) {
  const double radius = read_standard_i(inputs, {"H", "B", "tf", "tw"}, warnings);
  const double H = inputs.number("H");
  const double tf = inputs.number("tf");
  if (2 * tf >= H) inputs.reject("tf", "the flanges leave no web. Make them thinner.");
  const SteelPlate flange{inputs.number("B"), tf, inputs.number("fy")};
  const SteelPlate web{inputs.number("tw"), H - 2 * tf, inputs.number_or("fy_web", flange.fy)};
  if (web.width > flange.width) inputs.reject("tw", "the web is wider than the flanges.");
  CompositeSection section{{flange, web, flange},
                           inputs.number_or("slab_width", inputs.number("L") / 4),
                           inputs.number("slab_thickness"),
                           inputs.number("rib_height"),
                           inputs.number("fc")};
  if (section.rib_height > 0.9 * section.slab_thickness)
    inputs.reject("rib_height",
                  "the ribs leave no slab above them. slab_thickness is the overall one.");
  if (radius > 0) add_root_fillets(radius, section.plates);
  return section;
}

double read_shear_span(Inputs& inputs, double L) {
  const std::string& load = inputs.text("load");
  if (load != "two-point") return load == "point" ? L / 2 : 0;
  const double span = inputs.number_or("shear_span", L / 3);
  if (span > L / 2) inputs.reject("shear_span", "it may be at most half the span.");
  return span;
}

void read_connector(Inputs& inputs, Beam& beam, Messages& warnings) {
  ConnectorLaw law;
  if (inputs.has("connector_curve")) {
    law.curve = read_rising_points(inputs, "connector_curve", length, force);
    law.slip_capacity = law.curve.back().x;
  } else {
    inputs.or_default("connector", "headed-stud");
    const double fc = beam.section.fc;
    law = read_connector_law(inputs, fc,
                             inputs.has("Ec") ? inputs.number("Ec") : stud_concrete_modulus(fc));
    if (beam.section.rib_height > 0 && !inputs.has("connector_strength")) {
      warnings.emplace_back(
          "The connectors have their strength in a solid slab. Ribs may lower "
          "it: give connector_strength or connector_curve.");
    }
  }
  beam.connector_strength = std::ranges::max(law.curve, {}, &Point::y).y;
  if (beam.elastic) {
    beam.connector =
        elastic_curve(inputs.number_or("connector_stiffness", law.curve[1].y / law.curve[1].x));
    return;
  }
  beam.connector = multilinear_backbone(law.curve, law.curve[1].y, law.curve[1].x);
  beam.slip_capacity = inputs.number_or("slip_capacity", law.slip_capacity);
}

void read_layout(Inputs& inputs, Beam& beam) {
  beam.per_row = inputs.integer("connectors_per_row");
  const double reach = beam.shear_span > 0 ? beam.shear_span : beam.L / 2;
  const double needed =
      std::ceil(beam.section.full_force() / beam.connector_strength / beam.per_row);
  const double full = std::min(beam.per_row * std::ceil(needed * beam.L / reach), 4000.0);
  const int count = inputs.or_default("connectors", full).integer("connectors");
  if (count % beam.per_row != 0 || count < 2 * beam.per_row) {
    inputs.reject("connectors",
                  fmt::format("they must fill two or more rows of {}.", beam.per_row));
  }
  beam.rows = count / beam.per_row;
}

/// The limits of Eurocode 3 on a plate that yields in compression.
void warn_of_local_buckling(const Beam& beam, Messages& warnings) {
  const SteelPlate& flange = beam.section.plates[0];
  const SteelPlate& web = beam.web();
  const double steel = beam.section.steel_force();
  const double compression = (steel - std::min(beam.connection(), beam.section.full_force())) / 2;
  const double web_force = web.width * web.depth * web.fy;
  const double web_share = (compression - (steel - web_force) / 2) / web_force;
  if (web_share * web.depth / web.width > 41.5 * std::sqrt(235 / web.fy))
    warnings.emplace_back(
        "The web is too slender to yield in compression, and the model does not buckle.");
  if (web_share > 0 &&
      (flange.width - web.width) / 2 / flange.depth > 10 * std::sqrt(235 / flange.fy))
    warnings.emplace_back(
        "The top flange may buckle between connectors, which the model does not show.");
}

}  // namespace

double Beam::steel_depth() const {
  double depth = 0;
  for (const SteelPlate& plate : section.plates) depth += plate.depth;
  return depth;
}

std::vector<double> Beam::row_places() const {
  std::vector<double> places;
  for (int row = 0; 2 * row + 1 < rows; ++row) places.push_back((row + 0.5) * L / rows);
  return places;
}

double Beam::connection() const {
  const auto count = std::ranges::count_if(
      row_places(), [&](double x) { return shear_span == 0 || x <= shear_span; });
  return static_cast<double>(count * per_row) * connector_strength;
}

Parameters beam_parameters() {
  const Parameters concrete = concrete_parameters();
  const Parameters metal = metal_parameters();
  const Parameters own = {
      size("L", "Span between simple supports."),
      declare::choice("load", {"uniform", "point", "two-point"},
                      "Along the span, at mid-span, or in two equal halves.")
          .defaults_to("uniform"),
      size("shear_span", "Two-point load: from each support to its load.").defaults_by("L/3"),
      section_parameter("IPE 400 or W18x35"),
      size("H", "Overall depth of the steel I-section."),
      size("B", "Width of its flanges."),
      size("tf", "Thickness of its flanges."),
      size("tw", "Thickness of its web."),
      *find_parameter(metal, "fy"),
      declare::number("fy_web", stress, {10, 3000}, "Yield stress of the web.").defaults_by("fy"),
      declare::number("E", stress, {1e4, 1e6}, "Young's modulus of the steel.")
          .defaults_to(steel_modulus),
      declare::number("hardening", none, {0, 0.9},
                      "Slope of the steel's curve after yield, over E.")
          .defaults_to(0),
      size("slab_width", "Effective width of the slab.").defaults_by("L/4"),
      size("slab_thickness", "Overall, with any ribs."),
      declare::number("rib_height", length, {0, 1e3}, "Of sheeting that lies across the beam.")
          .defaults_to(0),
      declare::number("bar_ratio", none, {0.001, 0.08},
                      "Area of bars along the beam, over that of the concrete above the ribs.")
          .defaults_to(0.003),
      declare::choice("concrete", {"portland", "geopolymer"}, "The slab's concrete.")
          .defaults_to("portland"),
      *find_parameter(concrete, "fc"),
      *find_parameter(concrete, "Ec"),
      *find_parameter(concrete, "density"),
      declare::integer("connectors", {2, 4000}, "How many, equally spaced along the whole span.")
          .defaults_by("enough for complete shear connection"),
      declare::integer("connectors_per_row", {1, 8}, "How many stand side by side.").defaults_to(1),
      find_parameter(connector_parameters(), "connector")->defaults_by("headed-stud"),
      declare::points("connector_curve",
                      "Slip and load of one connector, such as a push-out's curve.csv, in place of "
                      "the formula."),
      declare::number("slip_capacity", length, {0.01, 1e3}, "The slip at which a connector breaks.")
          .defaults_by("6 mm for a stud; d beyond bearing for a bolt; the end of connector_curve"),
      declare::number("connector_stiffness", force_per_length, {1e-3, 1e12},
                      "Elastic analysis: of one connector.")
          .defaults_by("the first slope of its curve"),
  };
  return concatenate({own, connector_parameters()});
}

Beam read_beam(Inputs& inputs, bool elastic, Messages& warnings) {
  Beam beam{.L = inputs.number("L"),
            .section = read_section(inputs, warnings),
            .E = inputs.number("E"),
            .elastic = elastic};
  if (beam.L < 4 * (beam.steel_depth() + beam.section.slab_thickness))
    inputs.reject("L",
                  "a beam must span at least four times its overall depth. Plain numbers are mm.");
  beam.shear_span = read_shear_span(inputs, beam.L);
  beam.concrete = read_slab_curve(inputs);
  read_connector(inputs, beam, warnings);
  read_layout(inputs, beam);
  if (elastic) return beam;
  beam.hardening = inputs.number("hardening");
  beam.bar_ratio = inputs.number("bar_ratio");
  warn_of_local_buckling(beam, warnings);
  return beam;
}

}  // namespace stanchion::composite_beam
