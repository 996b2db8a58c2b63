#pragma once

#include "specimens/pushout/stud_specimen.hpp"

namespace stanchion::pushout {

/// The stud, with its collar, shares its lowest nodes with the flange. The concrete is cast round
/// it, and touches it with friction but no bond.
PushModel build_stud_model(const StudSpecimen& specimen);

}  // namespace stanchion::pushout
