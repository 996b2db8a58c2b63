#pragma once

#include "solver/path/newton.hpp"

namespace stanchion::inline solver_path {

struct LineSearch {
  bool takes_whole = false;  ///< It searches only if the whole correction cannot be evaluated.
  bool wants_tangent = true;
  bool is_rough = false;    ///< Nodes touch or slip, or concrete cracks.
  bool may_refuse = false;  ///< If the whole correction is too long, none of it is taken.
};

/// Moves along a correction to about where the residual does no more work on it, by regula falsi
/// (Crisfield 1991, section 9.2). It never goes beyond the whole correction. Returns the step
/// length, or nothing if none can be evaluated.
std::optional<double> search_line(Equations& equations, const Increment& correction,
                                  const LineSearch& search);

}  // namespace stanchion::inline solver_path
