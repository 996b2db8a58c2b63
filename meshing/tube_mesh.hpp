#pragma once

#include <vector>

#include "meshing/polygon.hpp"

namespace stanchion {

/// A filled tube, centred on the origin, with its depth along y. A circle has
/// width = depth = 2 radius.
struct Tube {
  double width = 0;
  double depth = 0;
  double t = 0;
  double radius = 0;  ///< Of the outer corners.

  [[nodiscard]] bool is_circular() const { return 2 * radius == width && width == depth; }
  /// The clear, flat part of a side.
  [[nodiscard]] double flat(double side) const;
  [[nodiscard]] Polygon outer() const;
  [[nodiscard]] Polygon inner() const;
};

struct TubeMesh {
  struct FlatWall {
    Point edge_a;  ///< The ends of its mid-line.
    Point edge_b;
    std::vector<Cell> cells;
  };

  std::vector<Cell> core;
  std::vector<Cell> curved;  ///< The corners, or the whole wall of a circular tube.
  std::vector<FlatWall> walls;
};

/// Cells of about 1/columns of the width and 1/rows of the depth. One column gives the strips
/// that bending in one plane needs.
TubeMesh mesh_tube(const Tube& tube, int columns, int rows);

}  // namespace stanchion
