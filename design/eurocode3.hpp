#pragma once

#include "design/steel_member.hpp"

namespace stanchion::inline design {

/// The characteristic resistance by EN 1993-1-1:2005, with the effective widths of EN 1993-1-5. For
/// stainless steel, EN 1993-1-4:2006 with its amendment of 2015 takes their place where it differs.
CodeStrength eurocode3_strength(const SteelMember& member, const MemberLoad& load);

}  // namespace stanchion::inline design
