#pragma once

#include "design/steel_member.hpp"

namespace stanchion::inline design {

/// The nominal strength of a bare steel member by AISC 360-16, Chapters E, F and H.
CodeStrength aisc360_strength(const SteelMember& member, const MemberLoad& load);

}  // namespace stanchion::inline design
