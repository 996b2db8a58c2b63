#include "meshing/tube_mesh.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace stanchion {
namespace {

/// The corner in the quadrant of positive x and y, up to where the flat walls start.
Polygon corner_of(const Tube& tube) {
  constexpr double quarter_turn = std::numbers::pi / 2;
  const Point start{tube.flat(tube.width) / 2, tube.flat(tube.depth) / 2};
  Polygon corner{{tube.width / 2, start.y}};
  append_arc(corner, {tube.width / 2 - tube.radius, tube.depth / 2 - tube.radius}, tube.radius, 0,
             quarter_turn);
  corner.push_back({start.x, tube.depth / 2});
  append_arc(corner, start, std::max(tube.radius - tube.t, 0.0), quarter_turn, 0);
  return corner;
}

Polygon mirrored(Polygon polygon, Point signs) {
  for (Point& p : polygon) p = {signs.x * p.x, signs.y * p.y};
  if (signs.x * signs.y < 0) std::ranges::reverse(polygon);
  return polygon;
}

}  // namespace

double Tube::flat(double side) const { return side - 2 * std::max(t, radius); }

Polygon Tube::outer() const { return rounded_rectangle(width, depth, radius); }

Polygon Tube::inner() const {
  return rounded_rectangle(width - 2 * t, depth - 2 * t, std::max(radius - t, 0.0));
}

TubeMesh mesh_tube(const Tube& tube, int columns, int rows) {
  const auto cut = [&](const Polygon& part) {
    const Bounds box = bounds_of(part);
    const auto count = [](double share, int whole) {
      return std::max(1, static_cast<int>(std::ceil(share * whole - 1e-9)));
    };
    return cut_into_cells(part, count((box.high.x - box.low.x) / tube.width, columns),
                          count((box.high.y - box.low.y) / tube.depth, rows));
  };

  TubeMesh mesh;
  const Polygon inner = tube.inner();
  mesh.core = cut_into_cells(inner, columns, rows);
  if (tube.is_circular()) {
    mesh.curved = cut(with_hole(tube.outer(), inner));
    return mesh;
  }
  const Polygon corner = corner_of(tube);
  for (const Point signs : {Point{1, 1}, Point{-1, 1}, Point{-1, -1}, Point{1, -1}}) {
    std::ranges::move(cut(mirrored(corner, signs)), std::back_inserter(mesh.curved));
  }
  const Point half{tube.flat(tube.width) / 2, tube.flat(tube.depth) / 2};
  const double h = tube.t / 2;
  for (const double side : {1, -1}) {
    const double x = side * (tube.width / 2 - h);
    const double y = side * (tube.depth / 2 - h);
    if (half.x > 0) {
      mesh.walls.push_back(
          {{-half.x, y}, {half.x, y}, cut(rectangle({-half.x, y - h}, {half.x, y + h}))});
    }
    if (half.y > 0) {
      mesh.walls.push_back(
          {{x, -half.y}, {x, half.y}, cut(rectangle({x - h, -half.y}, {x + h, half.y}))});
    }
  }
  return mesh;
}

}  // namespace stanchion
