#pragma once

#include "specimens/kind.hpp"

namespace stanchion::material {

Kind kind();

}  // namespace stanchion::material
