#pragma once

#include <vector>

#include "meshing/section/polygon.hpp"

namespace stanchion::inline meshing {

/// An I-section, centred on the origin, with its web along y.
struct EncasedShape {
  double d = 0;
  double bf = 0;
  double tf = 0;
  double tw = 0;
  double radius = 0;  ///< Of the root fillets.

  /// The two flanges, the web and any fillets.
  [[nodiscard]] std::vector<Polygon> plates() const;
  /// The concrete that the flanges confine, on each side of the web. It ends at a parabola that
  /// leaves the flanges' tips at 45 degrees, or touches the web if the flanges are too narrow.
  [[nodiscard]] std::vector<Polygon> pockets() const;
  /// Around the plates and the pockets.
  [[nodiscard]] Polygon envelope() const;
};

}  // namespace stanchion::inline meshing
