#include "meshing/section/encased_outline.hpp"

#include <algorithm>

namespace stanchion::inline meshing {
namespace {

/// The free edge of the pocket at positive x, from the bottom flange's tip to the top one's.
Points arch_of(const EncasedShape& shape) {
  constexpr int pieces = 12;
  const double half = shape.d / 2 - shape.tf;
  const double rise = std::min(half, shape.bf - shape.tw) / 2;
  Points arch;
  for (int i = 0; i <= pieces; ++i) {
    const double s = 2.0 * i / pieces - 1;
    arch.push_back({shape.bf / 2 - rise * (1 - s * s), s * half});
  }
  return arch;
}

Points half_turned(Points points) {
  for (Point& p : points) p = {-p.x, -p.y};
  return points;
}

/// The edge of the top fillet at positive x, from the flange to the web. It is one point if sharp.
Points root_of(const EncasedShape& shape) {
  const double r = shape.radius;
  Points edge;
  append_arc(edge, {shape.tw / 2 + r, shape.d / 2 - shape.tf - r}, r, quarter_turn,
             2 * quarter_turn);
  return edge;
}

}  // namespace

std::vector<Polygon> EncasedShape::plates() const {
  const Polygon flange = rectangle({-bf / 2, d / 2 - tf}, {bf / 2, d / 2});
  std::vector<Polygon> parts{flange, half_turned(flange),
                             rectangle({-tw / 2, tf - d / 2}, {tw / 2, d / 2 - tf})};
  if (radius == 0) return parts;
  Polygon fillet = root_of(*this);
  fillet.push_back({tw / 2, d / 2 - tf});
  std::ranges::reverse(fillet);
  for (const Point signs : {Point{1, 1}, {1, -1}, {-1, 1}, {-1, -1}})
    parts.push_back(mirrored(fillet, signs));
  return parts;
}

std::vector<Polygon> EncasedShape::pockets() const {
  Polygon pocket = arch_of(*this);
  const Points root = root_of(*this);
  pocket.insert(pocket.end(), root.begin(), root.end());
  std::transform(root.rbegin(), root.rend(), std::back_inserter(pocket), [](Point p) {
    return Point{p.x, -p.y};
  });
  return {pocket, half_turned(pocket)};
}

Polygon EncasedShape::envelope() const {
  Polygon outline = arch_of(*this);
  outline.insert(outline.end(), {{bf / 2, d / 2}, {-bf / 2, d / 2}});
  const Points other_half = half_turned(outline);
  outline.insert(outline.end(), other_half.begin(), other_half.end());
  return outline;
}

}  // namespace stanchion::inline meshing
