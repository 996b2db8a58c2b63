#pragma once

#include "specimens/kind.hpp"

namespace stanchion::plate {

Kind kind();

}  // namespace stanchion::plate
