#pragma once

#include "core/figure.hpp"

namespace stanchion {

class Structure;

/// The bricks of a half model on its plane of symmetry y = 0, as they stand, coloured by their
/// plastic strain. It shows x to the right and z up, as far as `reach` each side of x = 0.
Drawing draw_cut(const Structure& structure, double reach);

/// The concrete on that plane and as seen from below, coloured by the opening of its cracks.
void add_crack_drawings(const Structure& structure, double reach, std::vector<Figure>& figures);

}  // namespace stanchion
