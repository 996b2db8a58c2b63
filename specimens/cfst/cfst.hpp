#pragma once

#include "specimens/kind.hpp"

namespace stanchion::cfst {

Kind kind();

}  // namespace stanchion::cfst
