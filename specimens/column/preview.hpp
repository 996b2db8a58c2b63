#pragma once

#include "core/result.hpp"
#include "specimens/column/specimen.hpp"

namespace stanchion::column {

/// Draws the section that `read` gives and, if it has a length, the member from the side.
Result preview(Inputs& inputs, Specimen (*read)(Inputs& inputs, Messages& warnings));

}  // namespace stanchion::column
