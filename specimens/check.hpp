#pragma once

#include "specimens/kind.hpp"

namespace stanchion {

/// Checks the values as run_case() does, and gives drawings of the model and no named results.
/// They come from the kind's `preview`, or else from its `to_deck`. Failing both, the case is
/// analysed until it hands out its mesh. Throws InputError.
Result check_case(const Kind& kind, const Value& values);

}  // namespace stanchion
