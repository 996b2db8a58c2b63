#pragma once

#include "specimens/cfst/filled_tube.hpp"
#include "specimens/kind.hpp"

namespace stanchion::cfst {

/// What each analysis is given. It adds to `result`.
struct Job {
  Inputs& inputs;
  const FilledTube& filled;
  const Request& request;
  Result& result;
};

void analyse_axial(const Job& job);
void analyse_moment_curvature(const Job& job);
void analyse_interaction(const Job& job);
void analyse_load_deflection(const Job& job);
void analyse_cyclic(const Job& job);

/// Refuses the parameter `P`, and says what the section can carry.
[[noreturn]] void reject_axial_load(const Job& job);

}  // namespace stanchion::cfst
