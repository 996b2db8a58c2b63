#pragma once

#include <functional>

#include "core/checkpoint.hpp"
#include "solver/path/equations.hpp"
#include "solver/path/path_settings.hpp"

namespace stanchion {

/// Follows the equilibrium path from the committed state, with the load factor rising at first,
/// unless displacement control drives it the other way. It sizes its own steps, and locates limit
/// points and the first bifurcation.
///
/// `on_step` is called after each commit, and returns false to stop. The equations are left at the
/// last converged point. With a checkpoint, `callers_state` names the equations' state and all that
/// `on_step` has gathered.
PathEnd follow_path(Equations& equations, const PathSettings& settings,
                    const std::function<bool(const PathStep&)>& on_step,
                    Checkpoint* checkpoint = nullptr, const LoopState& callers_state = {});

}  // namespace stanchion
