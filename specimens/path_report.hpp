#pragma once
// How the kinds that follow a finite-element path present it.

#include <string>

#include "core/result.hpp"
#include "solver/load_path.hpp"

namespace stanchion {

/// Writes a load factor in the kind's own terms: "load factor 1.2", "350 kN".
using LoadText = std::function<std::string(double factor)>;

/// Says where a path branched, and marks the result unconverged if the path failed. A failure
/// well past the peak only ends the curve, if `peak_suffices`. Returns whether the result stands.
bool accept_path(const LoadPath& path, bool peak_suffices, const LoadText& load_text,
                 Result& result);

/// Adds the columns that describe the solution of each step.
void add_solver_columns(const LoadPath& path, Result& result);

}  // namespace stanchion
