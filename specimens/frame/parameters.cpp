#include "specimens/frame/parameters.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "core/text.hpp"
#include "materials/concrete/concretes.hpp"
#include "materials/named_laws.hpp"
#include "specimens/catalogue/section_input.hpp"
#include "specimens/common/connector.hpp"
#include "specimens/common/curve.hpp"
#include "specimens/frame/layout.hpp"

namespace stanchion::frame {
namespace {

using enum Dimension;
using declare::choice;
using declare::flag;
using declare::integer;
using declare::number;
using declare::text;

constexpr Range place{-1e8, 1e8};
constexpr Range size{1e-3, 1e5};
constexpr Range positive{1e-12, 1e30};

Parameter name_of(const std::string& what) {
  return text("name", "What the " + what + " is called.");
}

Parameters material_fields() {
  Parameters fields = concatenate(
      {{name_of("material"), number("nu", none, {0, 0.5}, "Poisson's ratio.").defaults_to(0.3)},
       law_parameters()});
  for (Parameter& field : fields) {
    if (field.name == "law") {
      field.choices.insert(field.choices.begin(), "elastic");
      field.default_rule = "elastic-plastic if fy is given, portland if fc is, else elastic";
    }
    if (field.name == "E" || field.name == "fy") field.range = {1e-6, 1e12};  // Benchmarks use any.
  }
  return fields;
}

Parameters section_fields() {
  return concatenate({
      {name_of("section"),
       section_parameter("IPE 300, W14x90 or SHS 100x100x5"),
       choice("shape", shape_names(),
              "A general section has only the constants below, and stays elastic.")
           .defaults_by("that of section"),
       text("material", "Its material; at the bottom of a graded section.")
           .defaults_by("the only one"),
       number("H", length, size, "Overall depth."),
       number("B", length, size, "Overall width."),
       number("D", length, size, "Outer diameter of a tube."),
       number("t", length, size, "Thickness of a wall or a leg."),
       number("tf", length, size, "Thickness of a flange."),
       number("tw", length, size, "Thickness of the web."),
       number("corner_radius", length, {0, 1e4},
              "Of the root fillets, or of a box's outer corners.")
           .defaults_to(0),
       number("angle", angle, {-360, 360},
              "Turns the section anticlockwise; 90 bends it about its minor axis.")
           .defaults_to(0),
       choice("residual_stress", {"none", "rolled", "welded"}, "Pattern of residual stress.")
           .defaults_to("none"),
       declare::points("outline", "Corners of a polygon, as [across, up]."),
       declare::points("hole", "Corners of a hole in it."),
       declare::records(
           "bars",
           {number("x", length, place, "Across the section."),
            number("y", length, place, "Up the section."), number("d", length, size, "Diameter.")},
           "Reinforcing bars."),
       text("bar_material", "Of the bars."),
       text("top_material", "At the top of a graded section."),
       number("exponent", none, {0, 1000}, "Of a graded section's power law."),
       number("A", area, positive, "Area of a general section."),
       number("I", second_moment, positive,
              "Its second moment for bending in the plane of its depth."),
       number("I_minor", second_moment, positive, "Its other second moment."),
       number("J", second_moment, positive, "Its torsion constant."),
       number("Iw", warping_constant, {0, 1e30}, "Its warping constant.").defaults_to(0),
       number("shear_area", area, positive, "Its shear area; without one it does not shear."),
       number("hinge_length", length, size,
              "Length over which the section deforms once it softens.")
           .defaults_by("its depth"),
       binder_parameter()},
      concrete_parameters(),
  });
}

Parameters joint_fields() {
  return {name_of("joint"), number("x", length, place, "Coordinate."),
          number("y", length, place, "Coordinate."),
          number("z", length, place, "Coordinate.").defaults_to(0)};
}

Parameters member_fields() {
  const auto connection = [](const std::string& key, const std::string& which) {
    return text(key, "rigid, pinned, or a spring's name, for " + which + ".");
  };
  return {
      name_of("member").defaults_by("its joints, as in A-B"),
      text("from", "The joint at its start."),
      text("to", "The joint at its end."),
      choice("type", {"beam", "truss", "rigid"}, "Rigid members that meet move as one body.")
          .defaults_to("beam"),
      text("section", "The name of one of the sections, or of a standard one such as IPE 300.")
          .defaults_by("the only one"),
      declare::numbers("through", length, place, "A point that makes it a circular arc."),
      declare::numbers("depth_direction", none, {}, "Where its section's top faces, in space.")
          .defaults_by("see the frame's page"),
      number("bow", length, place, "Initial deflection at mid-length, towards its section's top.")
          .defaults_to(0),
      number("bow_minor", length, place, "The same, towards its section's right.").defaults_to(0),
      connection("start", "bending at its start").defaults_to("rigid"),
      connection("end", "bending at its end").defaults_to("rigid"),
      connection("start_minor", "minor-axis bending at its start")
          .defaults_by("pinned if start is, else rigid"),
      connection("end_minor", "minor-axis bending at its end")
          .defaults_by("pinned if end is, else rigid"),
      integer("elements", {1, 2000}, "Elements along it.")
          .defaults_by("the frame's; an arc has one for each 2 degrees")};
}

Parameters spring_fields() {
  const Parameters own = {
      name_of("spring"),
      number("k", force_per_length, positive, "Stiffness against translation."),
      number("k_rotation", rotational_stiffness, positive, "Stiffness against rotation, at first."),
      number("Mu", moment, positive, "Ultimate moment, which makes it a Kishi-Chen joint."),
      number("exponent", none, {0.1, 20}, "Shape parameter of a Kishi-Chen joint."),
      declare::points("curve",
                      "Movement and force, or rotation and moment, of a multilinear spring."),
      number("fc", stress, {1, 400}, "Strength of the concrete around a connector.")};
  return concatenate({own, connector_parameters()});
}

Parameters support_fields() {
  return {text("joint", "The joint that is held."),
          text("hold", "fixed, pinned, or any of: x y z rx ry rz warping."),
          text("spring", "Holds them through this spring.").defaults_by("rigidly"),
          text("axes", "Takes x, y and z along this member, its depth and its width.")
              .defaults_by("global")};
}

Parameters load_fields() {
  Parameters fields = {
      text("joint", "The joint that is loaded or moved."),
      text("member", "Or the member that is loaded."),
      flag("held", "Applied first and held, while the other loads grow.").defaults_to("false")};
  const auto for_each_axis = [&](const std::string& prefix, Dimension dimension,
                                 const std::string& help) {
    for (const std::string axis : {"x", "y", "z"})
      fields.push_back(number(prefix + axis, dimension, {}, fmt::format("{} {}.", help, axis)));
  };
  for_each_axis("F", force, "Force along");
  for_each_axis("M", moment, "Moment about");
  for_each_axis("u", length, "Imposed displacement along");
  for_each_axis("r", rotation, "Imposed rotation about");
  for_each_axis("q", force_per_length, "Load on each unit of the member's length, along");
  fields.push_back(number("q_normal", force_per_length, {},
                          "The same, towards its section's top; radial on an arc."));
  return fields;
}

Parameters analysis_parameters() {
  return {
      choice("analysis", {"linear", "buckling", "second-order", "collapse"},
             "What to compute; only collapse is inelastic.")
          .defaults_to("collapse"),
      flag("second_order", "Whether a collapse analysis finds equilibrium on the deformed shape.")
          .defaults_to("true"),
      flag("space", "Whether the frame can leave the x-y plane.")
          .defaults_by("true if a joint, a load, a support or an imperfection lies outside it"),
      choice("vertical", {"y", "z"}, "The axis that points up.").defaults_to("y"),
      flag("shear_deformation", "Whether beams deform in shear.").defaults_to("true"),
      number("sway", none, {-0.1, 0.1}, "Initial lean towards x: 0.005 for 1/200.").defaults_to(0),
      number("sway_across", none, {-0.1, 0.1}, "Initial lean along the other horizontal axis.")
          .defaults_to(0),
      number("imperfection_global", length, place,
             "Largest initial displacement in the shape of the first buckling mode.")
          .defaults_to(0),
      integer("modes", {1, 100}, "Buckling modes to find.").defaults_to(4),
      text("watch", "A joint and a freedom, as in \"B x\", for the curve.")
          .defaults_by("what moves most"),
      number("final_displacement", length, place,
             "Ends the path when the watched freedom reaches it."),
      number("final_load_factor", none, positive, "Ends the path at this factor.")
          .defaults_by("1 in a second-order analysis without final_displacement"),
      choice("control", {"riks", "crisfield", "minimum-residual", "load", "displacement"},
             "What each step holds constant.")
          .defaults_to("riks"),
      flag("switch_branch", "Whether the path leaves a bifurcation on the buckled branch.")
          .defaults_to("true"),
      integer("steps", {1, 100000},
              "Equal steps to the final displacement or factor. More are added at peaks, "
              "bifurcations and sharp turns.")
          .defaults_by("chosen along the way"),
      number("step_scale", none, {0.02, 4}, "Factor on the size of automatic steps.")
          .defaults_to(1),
      integer("elements", {1, 2000}, "Elements along each straight member.")
          .defaults_to(default_elements),
      integer("fibres", {2, 100}, "Cells across a section's depth; each has up to four fibres.")
          .defaults_to(8),
      measured_curve_parameter(),
  };
}

}  // namespace

Parameters parameters() {
  return concatenate(
      {analysis_parameters(),
       {declare::records("materials", material_fields(), "Materials."),
        declare::records("sections", section_fields(),
                         "Cross-sections; a filled tube describes its own concrete."),
        declare::records("joints", joint_fields(), "Joints."),
        declare::records("members", member_fields(), "Members between joints."),
        declare::records("springs", spring_fields(), "Springs, for connections and supports."),
        declare::records("supports", support_fields(), "Supports."),
        declare::records("loads", load_fields(), "Loads, which keep their direction.")}});
}

std::size_t find_named(Inputs& top, std::string_view list, Inputs& user, std::string_view key) {
  std::vector<Inputs>& records = top.records(list);
  if (!user.has(key) && records.size() == 1) return 0;
  const std::string& name = user.text(key);
  std::vector<std::string> names;
  for (Inputs& record : records) {
    names.push_back(record.has("name") ? record.text("name") : "");
    if (names.back() == name) return names.size() - 1;
  }
  user.reject(key, fmt::format("none of the {} has this name. {}", list, suggest(name, names)));
}

void refuse_repeated_names(Inputs& top, std::string_view list) {
  std::set<std::string> seen;
  for (Inputs& record : top.records(list)) {
    if (record.has("name") && !seen.insert(record.text("name")).second) {
      record.reject("name", fmt::format("two of the {} have this name. Rename one.", list));
    }
  }
}

}  // namespace stanchion::frame
