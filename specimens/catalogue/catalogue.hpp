#pragma once
// Standard steel sections by name.

#include <string_view>

#include "specimens/catalogue/standard_section.hpp"

namespace stanchion::inline specimens_catalogue {

/// Throws InputError, without a place, that gives the nearest names.
StandardSection find_standard_section(std::string_view name);

}  // namespace stanchion::inline specimens_catalogue
