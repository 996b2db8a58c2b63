#pragma once

#include <span>

#include "core/result.hpp"
#include "materials/solid_law.hpp"

namespace stanchion::material {

/// A cylinder of one solid law in a triaxial cell.
struct TriaxialCell {
  double pressure = 0;  ///< It acts on all sides first, and is then held on the curved one.
  double length = 0;    ///< Over which softening spreads.
};

/// Sets the curve, compression positive. The strains count from the state under the pressure.
void drive_in_cell(const SolidLaw& law, const TriaxialCell& cell, std::span<const double> strains,
                   Result& result);

}  // namespace stanchion::material
