#pragma once

#include "specimens/kind.hpp"

namespace stanchion::member {

Kind kind();

}  // namespace stanchion::member
