#include "materials/metal/flow_curve.hpp"

#include <algorithm>

#include "core/roots.hpp"

namespace stanchion::inline materials {

FlowCurve::FlowCurve(const Backbone& backbone, StressMeasure given) {
  constexpr double last_strain = 2;
  const Backbone::Landmarks& marks = backbone.landmarks();
  const auto point_at = [&](double strain) {
    const double stress = backbone.at(strain).stress;
    const double plastic = strain - stress / marks.modulus;
    return given == StressMeasure::true_stress ? Point{plastic, stress}
                                               : Point{std::log1p(plastic), stress * (1 + strain)};
  };
  // A rounded curve is taken to be elastic until it is this far from the line.
  const double offset = 1e-4 * marks.strain;
  const auto beyond_offset = [&](double strain) { return point_at(strain).x / offset - 1; };
  const auto first = rising_root(beyond_offset, {0, marks.strain / 8, 0, last_strain, 1e-6});
  double strain = first ? first->x : marks.strain;
  points_ = {{0, point_at(strain).y}};

  // Walk on in small steps, and keep a point wherever the chord so far would miss the curve.
  Points walked;
  while (strain < last_strain) {
    strain *= 1.01;
    Point next = point_at(strain);
    next.x -= offset;
    const Point from = points_.back();
    const auto is_missed = [&](Point p) {
      return std::abs(std::lerp(from.y, next.y, (p.x - from.x) / (next.x - from.x)) - p.y) >
             5e-4 * p.y;
    };
    if (next.x <= (walked.empty() ? from.x : walked.back().x)) continue;
    if (std::ranges::any_of(walked, is_missed)) {
      points_.push_back(walked.back());
      walked.clear();
    }
    walked.push_back(next);
  }
  if (!walked.empty()) points_.push_back(walked.back());
  slopes_ = slopes_after(points_);
  for (const Point point : points_) strains_.push_back(point.x);
}

}  // namespace stanchion::inline materials
