#pragma once

#include "specimens/kind.hpp"

namespace stanchion::frame {

Kind kind();

}  // namespace stanchion::frame
