#pragma once

#include "solver/linear/linear_solver.hpp"
#include "solver/path/equations.hpp"

namespace stanchion::inline solver_linear {

struct KrylovSolution {
  Vector x;
  int iterations = 0;
};

/// Solves K x = b by generalised conjugate residuals (Eisenstat, Elman and Schultz 1983), with the
/// factors of a nearby matrix as the preconditioner. The residual, divided by `scales`, must fall
/// by `reduction`. Nothing if that would take more than `most_iterations`.
std::optional<KrylovSolution> conjugate_residuals(const SparseMatrix& K, const Vector& b,
                                                  LinearSolver& factors, const Vector& scales,
                                                  double reduction, int most_iterations);

}  // namespace stanchion::inline solver_linear
