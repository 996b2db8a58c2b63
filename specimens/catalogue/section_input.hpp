#pragma once
// The key `section`, which several kinds share.

#include <array>
#include <optional>
#include <span>

#include "core/inputs.hpp"
#include "core/result.hpp"
#include "specimens/catalogue/standard_section.hpp"

namespace stanchion::inline specimens_catalogue {

/// `examples` are names that suit the kind.
Parameter section_parameter(const std::string& examples);

/// The section that `section` names, if it is given. It must have one of `shapes`, unless that is
/// empty. Tables often label their rows in a column of this name. So where the other keys have
/// `described` the section in full, a name that does not fit is a warning, and not an error.
std::optional<StandardSection> read_standard_section(Inputs& inputs,
                                                     std::span<const std::string> shapes,
                                                     bool described, Messages& warnings);

/// For a kind that takes only an I. Its depth, width, tf and tw become the defaults of the four
/// `keys`. Gives the radius of its root fillets, which is zero without `section`.
double read_standard_i(Inputs& inputs, const std::array<std::string_view, 4>& keys,
                       Messages& warnings);

/// For an analysis in which the section's minor axis matters.
void warn_of_taper(const StandardSection& section, Messages& warnings);

}  // namespace stanchion::inline specimens_catalogue
