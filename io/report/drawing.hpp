#pragma once

#include <string>

#include "core/figure.hpp"

namespace stanchion::report {

/// Writes an <svg> element. A shape with a point that is not finite is left out.
void append_drawing(std::string& out, const Drawing& drawing);

}  // namespace stanchion::report
