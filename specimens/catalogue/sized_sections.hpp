#pragma once
// Hollow sections and angles, whose names hold their sizes.

#include <optional>

#include "specimens/catalogue/designation.hpp"
#include "specimens/catalogue/standard_section.hpp"

namespace stanchion::inline specimens_catalogue {

/// Empty for any other family. Throws InputError, without a place, if the sizes make no section.
std::optional<StandardSection> sized_section(const Designation& name);

}  // namespace stanchion::inline specimens_catalogue
