#include "specimens/frame/sections.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "core/error.hpp"
#include "materials/concrete/concrete_laws.hpp"
#include "materials/concrete/concretes.hpp"
#include "materials/metal/metal_laws.hpp"
#include "materials/named_laws.hpp"
#include "meshing/section/shapes.hpp"
#include "model/beam_section.hpp"
#include "specimens/catalogue/section_input.hpp"
#include "specimens/common/build_at.hpp"
#include "specimens/frame/parameters.hpp"

namespace stanchion::frame {
namespace {

struct Material {
  LawPtr law;
  double nu = 0;
  bool yields = true;
  bool is_concrete = false;
  MetalRule rule = MetalRule::kinematic;

  [[nodiscard]] double E() const { return law->backbone().landmarks().modulus; }
  [[nodiscard]] double G() const { return E() / (2 * (1 + nu)); }
  [[nodiscard]] double strength() const { return law->backbone().landmarks().strength; }
};

/// A frame takes any modulus, since benchmarks come in any consistent units. So a slip of the unit
/// shows only in a yield strain, or a modulus, that no structural material has.
void warn_of_odd_modulus(Inputs& inputs, Messages& warnings) {
  if (!inputs.has("E") && !inputs.has("fy")) return;
  if (inputs.has("steel_curve") || inputs.has("concrete_curve") || inputs.has("fc")) return;
  const double E = inputs.has("E") ? inputs.number("E") : 200e3;
  std::string doubt;
  if (inputs.has("fy") && !(inputs.has("law") && inputs.text("law") == "elastic")) {
    const double fy = inputs.number("fy");
    if (fy > 0.05 * E || fy < 2e-5 * E)
      doubt = fmt::format(
          "E = {:g} MPa and fy = {:g} MPa give a yield strain of {:.2g}, which no metal has.", E,
          fy, fy / E);
  } else if (E < 500 || E > 1.2e6) {
    doubt = fmt::format("E = {:g} MPa is no structural material's modulus.", E);
  }
  if (doubt.empty()) return;
  doubt += " Plain numbers are MPa. Name any other unit, as in \"210 GPa\".";
  if (std::ranges::count(warnings, doubt) == 0) warnings.push_back(doubt);
}

Material read_material(Inputs& frame, Inputs& section, std::string_view key, Messages& warnings) {
  Inputs& inputs = frame.records("materials")[find_named(frame, "materials", section, key)];
  const double nu = inputs.number("nu");
  warn_of_odd_modulus(inputs, warnings);
  if (!inputs.has("steel_curve") && !inputs.has("concrete_curve")) {
    const char* likely =
        inputs.has("fc") ? "portland" : (inputs.has("fy") ? "elastic-plastic" : "elastic");
    if (inputs.text_or("law", likely) == "elastic") {
      return {linear_law(inputs.number_or("E", 200e3)), nu, false};
    }
  }
  const ChosenLaw chosen = read_law(inputs, false, warnings);
  const bool isotropic = inputs.has("cyclic_rule") && inputs.text("cyclic_rule") == "isotropic";
  return {chosen.law, nu, true, chosen.is_concrete,
          isotropic ? MetalRule::isotropic : MetalRule::kinematic};
}

/// Left out, it would be the frame's only material, and so change nothing in the section.
void require_second_material(const Inputs& section, std::string_view key) {
  if (!section.has(key)) section.reject(key, "it is missing. Name one of the [[materials]].");
}

struct NamedShape {
  std::string_view name;
  CrossSection (*build)(const Dimensions&, const ResidualStress&);
  std::vector<std::string_view> dimensions;
};

const std::vector<NamedShape>& named_shapes() {
  static const std::vector<NamedShape> shapes = {
      {"I", i_section, {"H", "B", "tf", "tw", "corner_radius"}},
      {"channel", channel_section, {"H", "B", "tf", "tw", "corner_radius"}},
      {"tee", tee_section, {"H", "B", "tf", "tw", "corner_radius"}},
      {"angle", angle_section, {"H", "B", "t", "corner_radius"}},
      {"box", box_section, {"H", "B", "t", "corner_radius"}},
      {"tube", tube_section, {"D", "t"}},
      {"rectangle", rectangle_section, {"H", "B"}},
      {"filled-box", filled_box_section, {"H", "B", "t", "corner_radius"}},
      {"filled-tube", filled_tube_section, {"D", "t"}},
      {"graded",
       [](const Dimensions& d, const ResidualStress&) { return layered_section(d); },
       {"H", "B"}},
  };
  return shapes;
}

ResidualStress read_residual_stress(Inputs& inputs, const Material& material) {
  const std::string& name = inputs.text("residual_stress");
  if (name == "none") return {};
  if (!material.yields || material.is_concrete)
    inputs.reject("residual_stress", "it needs a metal with a yield stress.");
  return {name == "rolled" ? ResidualStress::Pattern::rolled : ResidualStress::Pattern::welded,
          material.strength()};
}

std::vector<Bar> read_bars(Inputs& inputs, int material) {
  std::vector<Bar> bars;
  for (Inputs& bar : inputs.records("bars")) {
    bars.push_back({{bar.number("x"), bar.number("y")},
                    std::numbers::pi / 4 * std::pow(bar.number("d"), 2),
                    material});
  }
  return bars;
}

CrossSection read_shape(Inputs& inputs, const Material& material, const std::vector<Bar>& bars,
                        BeamSection::Source& source) {
  if (inputs.text("shape") == "polygon") {
    const Polygon outline = inputs.points("outline", Dimension::length, Dimension::length);
    std::vector<Polygon> holes;
    if (inputs.has("hole"))
      holes.push_back(inputs.points("hole", Dimension::length, Dimension::length));
    return build_at(inputs, polygon_section, outline, holes, bars);
  }
  const NamedShape& named =
      *std::ranges::find(named_shapes(), inputs.text("shape"), &NamedShape::name);
  const auto get = [&](std::string_view name) {
    return std::ranges::count(named.dimensions, name) > 0 ? inputs.number(name) : 0;
  };
  const Dimensions dimensions{.H = get("H") + get("D"),
                              .B = get("B"),
                              .t = get("t"),
                              .tf = get("tf"),
                              .tw = get("tw"),
                              .radius = get("corner_radius")};
  const ResidualStress residual = read_residual_stress(inputs, material);
  CrossSection shape = build_at(inputs, named.build, dimensions, residual);
  for (std::size_t i = 0; i < bars.size(); ++i) {
    if (patch_at(shape, bars[i].at) == nullptr) {
      inputs.records("bars")[i].reject(
          "x", "the bar lies outside the section, whose centre is at x = y = 0.");
    }
  }
  shape.bars = bars;
  if (bars.empty()) source.shape = named.name;
  source.dimensions = dimensions;
  return shape;
}

Point turned(Point p, double degrees) {
  // Exact at right angles, so that faces stay parallel to the axes.
  const auto clean = [](double value) { return std::abs(value) < 1e-12 ? 0 : value; };
  const double c = clean(std::cos(degrees * std::numbers::pi / 180));
  const double s = clean(std::sin(degrees * std::numbers::pi / 180));
  return {c * p.x - s * p.y, s * p.x + c * p.y};
}

void turn(CrossSection& shape, double degrees) {
  for (Patch& patch : shape.patches) {
    for (Point& p : patch.outline) p = turned(p, degrees);
    if (patch.residual_stress) {
      patch.residual_stress = [field = patch.residual_stress, degrees](Point p) {
        return field(turned(p, -degrees));
      };
    }
  }
  for (Bar& bar : shape.bars) bar.at = turned(bar.at, degrees);
}

Material read_infill(Inputs& inputs, const Material& steel, Messages& warnings) {
  const bool circular = inputs.text("shape") == "filled-tube";
  if (!steel.yields) inputs.reject("material", "a filled tube needs a metal with a yield stress.");
  const ConfiningTube tube{
      circular, circular ? inputs.number("D") : std::max(inputs.number("H"), inputs.number("B")),
      inputs.number("t"), steel.strength()};
  if (!circular && tube.size / tube.t > 32) {
    warnings.push_back(
        "A filled box has walls with b/t above 30, whose local buckling a frame does not model.");
  }
  return {make_concrete_law(read_confined_concrete(inputs, tube, warnings), ConcreteRule::straight),
          0.2, true, true};
}

SectionProperties general_properties(Inputs& inputs, const Material& material,
                                     const SectionOptions& options) {
  const double E = material.E();
  SectionProperties p{.area = inputs.number("A"), .EA = E * inputs.number("A")};
  // A section for bars alone needs no second moment; a beam that uses it is refused.
  if (!inputs.has("I")) return p;
  p.EIxx = E * inputs.number("I");
  if (options.shear_deformation && inputs.has("shear_area"))
    p.GAx = p.GAy = material.G() * inputs.number("shear_area");
  if (options.space) {
    p.EIyy = E * inputs.number("I_minor");
    p.GJ = material.G() * inputs.number("J");
    p.EIw = E * inputs.number("Iw");
    p.wagner.one = p.EIxx + p.EIyy;
  }
  return p;
}

/// A property that passes from the bottom's to the top's by a power law (Gan and Nguyen 2014).
Modulus graded(double bottom, double top, double H, double exponent) {
  return [=](int /*material*/, Point at) {
    return std::lerp(bottom, top, std::pow(std::clamp(at.y / H + 0.5, 0.0, 1.0), exponent));
  };
}

BeamSection::Source source_of(Inputs& inputs, const Material& material) {
  const char* unnamed = inputs.has("section") ? "section" : "shape";
  return {inputs.text(inputs.has("name") ? "name" : unnamed), material.E(), material.G()};
}

Section read_general_section(Inputs& inputs, const Material& material,
                             const SectionOptions& options) {
  if (options.inelastic && material.yields) {
    inputs.reject("shape",
                  "a general section cannot yield. Give its shape, or an elastic material.");
  }
  Section section{.properties = general_properties(inputs, material, options)};
  BeamSection beam = elastic_beam_section(section.properties, options.space, 0);
  beam.stress_points = {{material.E()}};
  beam.source = source_of(inputs, material);
  section.elastic = section.inelastic = beam;
  return section;
}

Section read_shaped_section(Inputs& frame, Inputs& inputs, std::vector<Material> materials,
                            const SectionOptions& options, Messages& warnings) {
  const std::string& name = inputs.text("shape");
  if (name.starts_with("filled")) materials.push_back(read_infill(inputs, materials[0], warnings));
  const std::vector<Bar> bars = read_bars(inputs, static_cast<int>(materials.size()));
  if (!bars.empty()) {
    if (materials.size() == 1) require_second_material(inputs, "bar_material");
    materials.push_back(read_material(frame, inputs, "bar_material", warnings));
  }
  BeamSection::Source source = source_of(inputs, materials[0]);
  CrossSection shape = read_shape(inputs, materials[0], bars, source);
  const bool yields = std::ranges::any_of(materials, &Material::yields);

  Modulus E = [&](int material, Point /*at*/) { return materials[material].E(); };
  Modulus G = [&](int material, Point /*at*/) { return materials[material].G(); };
  if (name == "graded") {
    require_second_material(inputs, "top_material");
    const Material top = read_material(frame, inputs, "top_material", warnings);
    if (yields || top.yields || !bars.empty())
      inputs.reject("shape", "a graded section takes two elastic materials, and no bars.");
    E = graded(materials[0].E(), top.E(), inputs.number("H"), inputs.number("exponent"));
    G = graded(materials[0].G(), top.G(), inputs.number("H"), inputs.number("exponent"));
  } else if (const double angle = inputs.number("angle"); angle != 0) {
    turn(shape, angle);
    source.shape.clear();
  }

  const Bending bending = options.space ? Bending::space : Bending::plane;
  Section section{.properties = properties(shape, E, G, bending)};
  SectionProperties& p = section.properties;
  if (name == "graded") p.GAx = p.GAy = 5 * p.GA / 6;  // As its authors take it.
  if (materials.size() == 1 && yields && !materials[0].is_concrete) {
    section.fy = materials[0].strength();
    // The elastic shear area is near the code's: the web of an I, or half of a tube.
    const double yield_strain = section.fy / std::numbers::sqrt3 / materials[0].G();
    section.plastic_shear = {p.GAx * yield_strain, p.GAy * yield_strain};
    section.plastic_torque =
        plastic_torsion_modulus(name, source.dimensions) * section.fy / std::numbers::sqrt3;
    section.walls = walls_of(name, source.dimensions);
    for (SectionWall& wall : section.walls) {
      wall.root = turned(wall.root, inputs.number("angle"));
      wall.tip = turned(wall.tip, inputs.number("angle"));
    }
  }
  if (!options.shear_deformation) p.GAx = p.GAy = 0;
  if (std::ranges::all_of(materials,
                          [](const Material& m) { return m.yields && !m.is_concrete; })) {
    std::vector<double> strengths(materials.size());
    std::ranges::transform(materials, strengths.begin(), &Material::strength);
    section.plastic = plastic_properties(shape, strengths);
    source.hardening = materials[0].rule;
  }

  const Bounds box = bounds_of(shape);
  BeamSection beam = elastic_beam_section(p, options.space,
                                          std::max(box.high.x - box.low.x, box.high.y - box.low.y));
  add_stress_points(beam, shape, p, E);
  beam.source = source;
  section.elastic = section.inelastic = beam;
  if (options.inelastic && yields) {
    std::vector<LawPtr> laws(materials.size());
    std::ranges::transform(materials, laws.begin(), &Material::law);
    add_fibres(beam,
               fibres(shape, {bending, options.fibres,
                              beam.components == 4 ? p.warping : SectionField{}, E}),
               p, laws);
    beam.hinge_length = inputs.number_or("hinge_length", box.high.y - box.low.y);
    section.inelastic = std::move(beam);
  }
  return section;
}

/// Makes the shape and the sizes of the section that `section` names the defaults.
void take_standard_section(Inputs& inputs, const SectionOptions& options, Messages& warnings) {
  if (!inputs.has("section")) return;
  std::vector<std::string> wanted;
  if (inputs.has("shape")) {
    const std::string& shape = inputs.text("shape");
    wanted = {shape.starts_with("filled-") ? shape.substr(shape.find('-') + 1) : shape};
  }
  const StandardSection section = *read_standard_section(inputs, wanted, false, warnings);
  inputs.or_default("shape", section.shape);
  const Dimensions& d = section.size;
  const auto& keys =
      std::ranges::find(named_shapes(), section.shape, &NamedShape::name)->dimensions;
  for (const auto& [key, size] : {std::pair<std::string_view, double>{"H", d.H},
                                  {"B", d.B},
                                  {"D", d.H},
                                  {"t", d.t},
                                  {"tf", d.tf},
                                  {"tw", d.tw},
                                  {"corner_radius", d.radius}}) {
    if (std::ranges::count(keys, key) > 0) inputs.or_default(key, size);
  }
  if (options.space || inputs.number("angle") != 0) warn_of_taper(section, warnings);
}

}  // namespace

std::vector<std::string> shape_names() {
  std::vector<std::string> names = names_of(named_shapes());
  names.insert(names.end(), {"polygon", "general"});
  return names;
}

Section read_section(Inputs& frame, Inputs& inputs, const SectionOptions& options,
                     Messages& warnings) {
  take_standard_section(inputs, options, warnings);
  const Material material = read_material(frame, inputs, "material", warnings);
  return inputs.text("shape") == "general"
             ? read_general_section(inputs, material, options)
             : read_shaped_section(frame, inputs, {material}, options, warnings);
}

}  // namespace stanchion::frame
