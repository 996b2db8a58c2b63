#pragma once
// The member's section: by its name, by its outside sizes, or by its mid-line.

#include <optional>

#include "core/inputs.hpp"
#include "core/result.hpp"
#include "meshing/midline/midline.hpp"
#include "specimens/catalogue/standard_section.hpp"

namespace stanchion::member {

struct MemberSection {
  Midline midline;  ///< Not yet subdivided.
  /// The same section in the solid, with any root fillets. Empty for an open section that is folded
  /// from sheet, and for a custom one.
  std::optional<StandardSection> solid;
  bool is_named = false;  ///< It is from the catalogue, so its fabrication is no guess.
};

Parameters section_parameters();

MemberSection read_member_section(Inputs& inputs, Messages& warnings);

}  // namespace stanchion::member
