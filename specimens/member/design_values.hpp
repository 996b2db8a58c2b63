#pragma once
// Elastic buckling stresses and Direct Strength values, which stand beside every analysis.

#include "specimens/member/thin_member.hpp"

namespace stanchion::member {

std::vector<Output> design_outputs();

/// Adds fcrl, fcrd and fcre at the member's length and with its ends, their numbers of half-waves,
/// and the Direct Strength values. The member must have a length.
void add_design_values(const ThinMember& member, Result& result);

/// Adds these buckling stresses of `section`, the loads at which they are reached, and the Direct
/// Strength values if the member has a yield stress.
void add_direct_strength(const ThinMember& member, const StripSection& section,
                         const ByClass<std::optional<double>>& stresses, Result& result);

}  // namespace stanchion::member
