#pragma once

#include "design/steel_member.hpp"
#include "specimens/catalogue/standard_section.hpp"

namespace stanchion::member {

/// The properties that section tables print, with any fillets and rounded corners. A box is stood
/// upright. An open section gets J, Iw and its shear centre only `with_torsion`, since they take
/// some milliseconds.
SteelSection steel_section(const StandardSection& solid, bool with_torsion);

}  // namespace stanchion::member
