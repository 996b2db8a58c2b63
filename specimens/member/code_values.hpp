#pragma once
// Eurocode 3 and AISC 360 beside the analysis. They are formulas, and use nothing of its model.

#include "specimens/member/thin_member.hpp"

namespace stanchion::member {

std::vector<Output> code_outputs();

/// Adds each code's scope and, inside it, its Pu or Mu. A member without a yield stress gets none.
void add_code_values(Inputs& inputs, const ThinMember& member, Result& result);

}  // namespace stanchion::member
