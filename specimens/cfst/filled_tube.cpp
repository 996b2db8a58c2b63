#include "specimens/cfst/filled_tube.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "materials/cast_later.hpp"
#include "materials/concretes.hpp"
#include "materials/metals.hpp"

namespace stanchion::cfst {
namespace {

Tube read_tube(Inputs& inputs) {
  Tube tube;
  if (inputs.text_or("shape", inputs.has("D") ? "circular" : "rectangular") == "circular") {
    if (!inputs.has("D") && inputs.has("H")) inputs.reject("H", "a circular tube takes D instead.");
    tube.width = tube.depth = inputs.number("D");
    tube.radius = tube.width / 2;
  } else {
    if (!inputs.has("H") && inputs.has("D"))
      inputs.reject("D", "a rectangular tube takes H and B instead.");
    tube.depth = inputs.number("H");
    tube.width = inputs.number_or("B", tube.depth);
    tube.radius = inputs.number("corner_radius");
    if (2 * tube.radius >= std::min(tube.width, tube.depth)) {
      inputs.reject("corner_radius", "it must be under half of the smaller side.");
    }
  }
  tube.t = inputs.number("t");
  if (const double half = std::min(tube.width, tube.depth) / 2; tube.t >= half) {
    inputs.reject(
        "t", fmt::format("the wall must be thinner than {}, {:g} mm, to leave room for a "
                         "core. Check the units.",
                         tube.is_circular() ? "the radius" : "half of the smaller side", half));
  }
  return tube;
}

void add_wall(FibreGroup& steel, const TubeMesh::FlatWall& flat, const FilledTube& filled,
              bool permanent) {
  const auto along = flat.edge_a.y == flat.edge_b.y ? &Point::x : &Point::y;
  const double start = flat.edge_a.*along;
  const double b = flat.edge_b.*along - start;
  if (filled.local_buckling && WallBuckling::matters(b / filled.tube.t)) {
    BucklingWall wall{{b / filled.tube.t, filled.steel->landmarks().strength}, steel.size()};
    for (const Cell& cell : flat.cells) {
      const Bounds box = bounds_of(cell.outline);
      wall.extents.push_back({(box.low.*along - start) / b, (box.high.*along - start) / b});
    }
    wall.permanent = permanent;
    steel.walls.push_back(std::move(wall));
    steel.add(flat.edge_a, 0);
    steel.add(flat.edge_b, 0);
  }
  for (const Cell& cell : flat.cells) steel.add(cell.moments.centroid, cell.moments.area);
}

}  // namespace

FilledTube read_filled_tube(Inputs& inputs, Messages& warnings) {
  // The one set of laws so far does not tell one fabrication from another.
  inputs.text("laws");
  if (inputs.has("fabrication")) inputs.text("fabrication");

  FilledTube filled{read_tube(inputs), read_metal(inputs, "steel", warnings)};
  const Tube& tube = filled.tube;
  filled.concrete = read_confined_concrete(inputs,
                                           {tube.is_circular(), std::max(tube.width, tube.depth),
                                            tube.t, filled.steel->landmarks().strength},
                                           warnings);
  filled.local_buckling = !tube.is_circular() && inputs.flag("local_buckling");
  if (filled.local_buckling) {
    WallBuckling::warn_outside_range(tube.flat(tube.depth) / tube.t, warnings);
    if (tube.width != tube.depth)
      WallBuckling::warn_outside_range(tube.flat(tube.width) / tube.t, warnings);
  }
  filled.fibres = inputs.integer("fibres");
  filled.strain_limit = inputs.number("strain_limit");
  filled.step_scale = inputs.number("step_scale");
  return filled;
}

double read_load_angle(Inputs& inputs, const Tube& tube, double fallback) {
  if (tube.is_circular() && !inputs.has("load_angle")) return 0;
  const double angle = std::fmod(std::abs(inputs.number_or("load_angle", fallback)), 180);
  const double folded = tube.is_circular() ? 0 : std::min(angle, 180 - angle);
  const double nearest_axis = folded < 45 ? 0 : 90;
  return std::abs(folded - nearest_axis) < 1e-3 ? nearest_axis : folded;
}

double weaker_angle(const Tube& tube) { return tube.width < tube.depth ? 90 : 0; }

TubeSection build_section(const FilledTube& filled, const SectionRecipe& recipe) {
  const bool turned = recipe.load_angle == 90;
  const bool biaxial = recipe.load_angle != 0 && !turned;
  Tube tube = filled.tube;
  if (turned) std::swap(tube.width, tube.depth);
  TubeMesh mesh = mesh_tube(tube, biaxial ? filled.fibres : 1, filled.fibres);

  using Core = SectionRecipe::Core;
  std::vector<FibreGroup> groups(recipe.core == Core::none ? 1 : 2);
  groups[0].law = make_metal_law(filled.steel, recipe.steel_rule);
  for (const Cell& cell : mesh.curved) groups[0].add(cell.moments.centroid, cell.moments.area);
  for (const TubeMesh::FlatWall& wall : mesh.walls) {
    add_wall(groups[0], wall, filled, recipe.steel_rule == MetalRule::kinematic);
  }
  if (recipe.core != Core::none) {
    groups[1].law = make_concrete_law(filled.concrete, recipe.concrete_rule);
    if (recipe.core != Core::solid) {
      groups[1].law =
          make_cast_later(groups[1].law, filled.concrete.curve, recipe.core == Core::set_later);
    }
    const SectionState& cast = recipe.cast_at;
    for (const Cell& cell : mesh.core) {
      const Point at = cell.moments.centroid;
      groups[1].add(at, cell.moments.area,
                    cast.strain + cast.curvature.x * at.x + cast.curvature.y * at.y);
    }
  }

  const double angle = biaxial ? recipe.load_angle * std::numbers::pi / 180 : 0;
  return {{FibreSection(std::move(groups), biaxial ? 3 : 2),
           tube.outer(),
           {std::sin(angle), std::cos(angle)},
           filled.strain_limit,
           filled.step_scale},
          std::move(mesh),
          turned};
}

}  // namespace stanchion::cfst
