#pragma once

#include <vector>

#include "solver/linear/linear_solver.hpp"
#include "solver/path/equations.hpp"

namespace stanchion {

struct Eigenpair {
  double factor = 0;
  Vector shape;
};

struct CriticalFactors {
  std::vector<Eigenpair> positive;  ///< Lowest first.
  std::optional<Eigenpair>
      negative;  ///< The one nearest zero, if it is nearer than the last of those.
  bool confirmed = false;
};

/// Solves (K + factor G) x = 0 for a positive definite K, whose factors `solver` holds. The two
/// matrices are symmetric and share a pattern. The solver is left with other factors.
CriticalFactors critical_factors(const SparseMatrix& K, const SparseMatrix& G, LinearSolver& solver,
                                 int count);

}  // namespace stanchion
