#include "specimens/member/member_section.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "meshing/midline/midline_shapes.hpp"
#include "specimens/catalogue/section_input.hpp"
#include "specimens/common/build_at.hpp"

namespace stanchion::member {
namespace {

/// Reads sizes in the user's convention, with the named section's for defaults.
struct SizeReader {
  Inputs& inputs;
  Messages& warnings;
  std::optional<StandardSection> named;

  double thickness(std::string_view key, double Dimensions::*nominal) {
    return named ? inputs.number_or(key, named->size.*nominal) : inputs.number(key);
  }

  /// Gives the size to the mid-line, which must exceed `least`. The outside size is `walls` more.
  double width(std::string_view key, double walls, double least) {
    const bool outside = inputs.text("dimensions") == "outside";
    const double excess = outside ? walls : 0;
    if (named && key != "lip") {
      const double nominal = key == "B" ? named->size.B : named->size.H;
      const double size = inputs.number_or(key, outside ? nominal : nominal - walls);
      if (!inputs.has("dimensions") && !outside && size > nominal - walls / 2) {
        warnings.push_back(fmt::format(
            "{} = {:g} mm is taken to the mid-line, but is nearer to the section's outside size of "
            "{:g} mm. If it is one, add dimensions = \"outside\".",
            key, size, nominal));
      }
    }
    if (inputs.number(key) <= least + excess) {
      inputs.reject(
          key, fmt::format("it must exceed {:g} mm, which the walls take up.", least + excess));
    }
    return inputs.number(key) - excess;
  }

  /// The mid-line radius of the folds in a wall of thickness t; zero if they are sharp.
  double fold_radius(double t) {
    if (inputs.has("corner_radius") && inputs.has("inside_radius"))
      inputs.reject("inside_radius", "corner_radius is given too. Give one of them.");
    const bool has_corners = named && named->shape == "box" && !inputs.has("corner_radius");
    if (!has_corners && !inputs.has("inside_radius")) return inputs.number("corner_radius");
    if (has_corners)
      inputs.or_default("inside_radius", tidy_size(named->size.radius - named->size.t));
    const double inside = inputs.number("inside_radius");
    return inside > 0 ? inside + t / 2 : 0;
  }

  /// `room` is the most that the plates leave.
  double root_radius(double room) {
    if (!named && !inputs.has("inside_radius")) return 0;
    const double radius = inputs.number_or("inside_radius", named ? named->size.radius : 0);
    if (radius >= room) {
      inputs.reject("inside_radius",
                    fmt::format("the root fillets do not fit. Give less than {:g} mm.", room));
    }
    return radius;
  }

  /// As build_at(), but a radius that does not fit is named as the user gave it.
  template <class Builder, class... Arguments>
  Midline folded(const Builder& builder, const Arguments&... arguments) {
    try {
      return builder(arguments...);
    } catch (const InputError& error) {
      if (std::string_view(error.what()).starts_with("corner_radius") &&
          !inputs.has("corner_radius"))
        inputs.reject("inside_radius", "it leaves no flat in a wall. Give a smaller one.");
      throw InputError(inputs.origin(), error.what());
    }
  }
};

enum class Lips { never, optional, always };

/// Which of a shape's H and B have a wall across both ends, even without lips.
enum class Bounded { neither, depth, both };

FoldedShape read_sheet(SizeReader& sizes, Lips lips, Bounded bounded) {
  Inputs& inputs = sizes.inputs;
  FoldedShape shape{.t = sizes.thickness("t", &Dimensions::t)};
  shape.corner_radius = sizes.fold_radius(shape.t);
  const bool lipped = lips == Lips::always || (inputs.has("lip") && inputs.number("lip") > 0);
  if (lipped && lips == Lips::never) inputs.reject("lip", "this shape has no lips.");
  if (lipped && bounded == Bounded::depth) shape.lip_angle = inputs.number("lip_angle");
  // The outer faces of a fold meet t/2 tan(turn/2) beyond the point where its mid-lines do.
  const double square = shape.t / 2;
  const double at_lip = lipped ? square * std::tan(shape.lip_angle * std::numbers::pi / 360) : 0;
  shape.H = sizes.width("H", square + (bounded == Bounded::neither ? at_lip : square), shape.t);
  shape.B = sizes.width("B", square + (bounded == Bounded::both ? square : at_lip), shape.t);
  if (lipped) shape.lip = sizes.width("lip", at_lip, shape.t / 2);
  return shape;
}

template <Midline (*builder)(const FoldedShape&), Lips lips, Bounded bounded>
MemberSection read_folded(SizeReader& sizes) {
  return {sizes.folded(builder, read_sheet(sizes, lips, bounded))};
}

/// One with `t` is folded from sheet, and one with `tf` and `tw` is rolled.
MemberSection read_channel(SizeReader& sizes) {
  Inputs& inputs = sizes.inputs;
  if (!sizes.named && (inputs.has("t") || !(inputs.has("tf") || inputs.has("tw"))))
    return read_folded<channel_midline, Lips::never, Bounded::depth>(sizes);
  const double tf = sizes.thickness("tf", &Dimensions::tf);
  const double tw = sizes.thickness("tw", &Dimensions::tw);
  const double H = sizes.width("H", tf, tf);
  const double B = sizes.width("B", tw / 2, tw);
  const double radius = sizes.root_radius(std::min(B - tw / 2, (H - tf) / 2));
  const Points corners{{B, -H / 2}, {0, -H / 2}, {0, H / 2}, {B, H / 2}};
  const std::vector<Segment> walls{{0, 1, tf}, {1, 2, tw}, {2, 3, tf}};
  return {build_at(inputs, make_midline, corners, walls, 0.0),
          StandardSection{"channel", {H + tf, B + tw / 2, 0, tf, tw, radius}}};
}

/// A plain one with a sharp heel counts as rolled.
MemberSection read_angle(SizeReader& sizes) {
  const FoldedShape shape = read_sheet(sizes, Lips::optional, Bounded::neither);
  MemberSection section{sizes.folded(angle_midline, shape)};
  if (shape.lip == 0 && shape.corner_radius == 0)
    section.solid = {"angle", {shape.H + shape.t / 2, shape.B + shape.t / 2, shape.t}};
  return section;
}

MemberSection read_box(SizeReader& sizes) {
  const FoldedShape shape = read_sheet(sizes, Lips::never, Bounded::both);
  const bool sharp = shape.corner_radius == 0;
  const Dimensions size{.H = shape.H + shape.t,
                        .B = shape.B + shape.t,
                        .t = shape.t,
                        .radius = sharp ? 0 : shape.corner_radius + shape.t / 2};
  return {sizes.folded(box_midline, shape),
          StandardSection{"box", size, sharp ? Fabrication::welded : Fabrication::cold_formed}};
}

MemberSection read_i(SizeReader& sizes) {
  Inputs& inputs = sizes.inputs;
  const auto thickness = [&](std::string_view key, double Dimensions::*nominal) {
    return inputs.has("t") && !inputs.has(key) && !sizes.named
               ? inputs.number_or(key, inputs.number("t"))
               : sizes.thickness(key, nominal);
  };
  const double tf = thickness("tf", &Dimensions::tf);
  const double tw = thickness("tw", &Dimensions::tw);
  const double H = sizes.width("H", tf, tf);
  const double B = sizes.width("B", 0, tw);
  const double radius = sizes.root_radius(std::min(B - tw, H - tf) / 2);
  return {build_at(inputs, i_midline, H, B, tf, tw),
          StandardSection{"I",
                          {H + tf, B, 0, tf, tw, radius},
                          radius > 0 ? Fabrication::hot_rolled : Fabrication::welded}};
}

MemberSection read_tube(SizeReader& sizes) {
  const double t = sizes.thickness("t", &Dimensions::t);
  const double D = sizes.width("D", t, t);
  return {tube_midline(D, t), StandardSection{"tube", {D + t, D + t, t}, Fabrication::cold_formed}};
}

MemberSection read_custom(SizeReader& sizes) {
  Inputs& inputs = sizes.inputs;
  Points points = inputs.points("points", length, length);
  std::vector<Segment> segments;
  for (Inputs& segment : inputs.records("segments")) {
    const auto end = [&](std::string_view name) {
      return static_cast<std::size_t>(segment.integer(name) - 1);
    };
    segments.push_back(
        {end("from"), end("to"), segment.has("t") ? segment.number("t") : inputs.number("t")});
  }
  if (segments.empty()) {
    const bool closed =
        points.size() > 3 && points[0].x == points.back().x && points[0].y == points.back().y;
    if (closed) points.pop_back();
    segments = chain_of(points.size(), inputs.number("t"), closed);
  }
  const double t = segments.empty() ? 0 : segments[0].t;
  if (inputs.has("inside_radius") &&
      std::ranges::any_of(segments, [&](const Segment& segment) { return segment.t != t; }))
    inputs.reject("inside_radius", "it needs walls of one thickness. Give corner_radius.");
  return {sizes.folded(make_midline, points, segments, sizes.fold_radius(t))};
}

struct NamedShape {
  std::string_view name;
  MemberSection (*read)(SizeReader& sizes);
};

constexpr std::array<NamedShape, 9> shapes = {
    {{"lipped-channel", read_folded<channel_midline, Lips::always, Bounded::depth>},
     {"channel", read_channel},
     {"zed", read_folded<zed_midline, Lips::optional, Bounded::depth>},
     {"hat", read_folded<hat_midline, Lips::always, Bounded::both>},
     {"angle", read_angle},
     {"box", read_box},
     {"I", read_i},
     {"tube", read_tube},
     {"custom", read_custom}}};

}  // namespace

Parameters section_parameters() {
  using enum Dimension;
  const Range size{0.1, 20e3};
  const Range thickness{0.01, 1000};
  const Range point_number{1, 1000};
  return {
      section_parameter("IPE 300, W14x90 or SHS 100x100x5"),
      declare::choice("shape", names_of(shapes), "Shape of the section.")
          .defaults_by("that of section; custom if points are given"),
      declare::choice(
          "dimensions", {"mid-line", "outside"},
          "What H, B, D and lip are measured to: the walls' mid-lines, or their outer faces.")
          .defaults_by("mid-line; outside if section supplies them all"),
      declare::number(
          "H", length, size,
          "Depth along y, between the walls' mid-lines unless `dimensions` is outside."),
      declare::number(
          "B", length, size,
          "Width along x, between the walls' mid-lines unless `dimensions` is outside."),
      declare::number("lip", length, {0, 20e3},
                      "Length of each lip, or of a hat's brim, measured as H is. Optional in a zed "
                      "or an angle."),
      declare::number("lip_angle", angle, {10, 170},
                      "Turn from the flange to the lip, in a lipped channel or a zed.")
          .defaults_to(90),
      declare::number("D", length, size,
                      "Diameter of a tube's mid-line, unless `dimensions` is outside."),
      declare::number("t", length, thickness, "Wall thickness."),
      declare::number("tf", length, thickness,
                      "Thickness of an I's flanges, or of a channel's without t.")
          .defaults_by("t"),
      declare::number("tw", length, thickness,
                      "Thickness of an I's web, or of a channel's without t.")
          .defaults_by("t"),
      declare::number("inside_radius", length, {0, 10e3},
                      "Inside radius of every fold, in place of corner_radius; or that of the root "
                      "fillets. Zero is sharp.")
          .defaults_by("that of section"),
      declare::number("corner_radius", length, {0, 10e3}, "Mid-line radius of every fold.")
          .defaults_to(0),
      declare::points("points",
                      "x and y of a custom mid-line. Without segments they are joined in order; "
                      "repeat the first to close it."),
      declare::records("segments",
                       {declare::integer("from", point_number, "A point's number, from 1."),
                        declare::integer("to", point_number, "The point at the other end."),
                        declare::number("t", length, thickness, "Thickness.").defaults_by("t")},
                       "The walls of a custom mid-line."),
  };
}

MemberSection read_member_section(Inputs& inputs, Messages& warnings) {
  if (inputs.has("points")) inputs.or_default("shape", "custom");
  std::vector<std::string> wanted;
  if (inputs.has("shape") || inputs.has("points")) wanted = {inputs.text("shape")};
  const bool has_plates = inputs.has("t") || (inputs.has("tf") && inputs.has("tw"));
  const bool has_outline = inputs.has("D") || (inputs.has("H") && inputs.has("B"));
  const bool described = inputs.has("points") || (inputs.has("shape") && has_outline && has_plates);
  SizeReader sizes{inputs, warnings, read_standard_section(inputs, wanted, described, warnings)};
  const std::optional<StandardSection>& named = sizes.named;
  if (named) {
    inputs.or_default("shape", named->shape);
    warn_of_taper(*named, warnings);
  }
  const std::string& shape = inputs.text("shape");
  if (shape != "custom") {
    const bool any_given = inputs.has("H") || inputs.has("B") || inputs.has("D");
    inputs.or_default("dimensions", named && !any_given ? "outside" : "mid-line");
  }

  MemberSection section = std::ranges::find(shapes, shape, &NamedShape::name)->read(sizes);
  if (named && section.solid) {
    section.solid->fabrication = named->fabrication;
    section.is_named = true;
  }
  return section;
}

}  // namespace stanchion::member
