#pragma once

#include <memory>
#include <optional>

#include "solver/linear/sparse_matrix.hpp"

namespace stanchion {

/// Factorises matrices of one pattern, which it analyses once.
class LinearSolver {
 public:
  virtual ~LinearSolver() = default;

  /// The number of negative pivots, or nothing if the matrix is singular. For a symmetric matrix
  /// it is the number of negative eigenvalues. For a large unsymmetric one it is 1 or 0, by the
  /// sign of the determinant.
  virtual std::optional<int> factorise(const SparseMatrix& matrix) = 0;

  /// Replaces the right-hand side with the solution.
  virtual void solve(double* x) = 0;
};

/// Picks one of those below by the matrix's size and symmetry.
std::unique_ptr<LinearSolver> make_linear_solver(const SparseMatrix& pattern);

/// Elimination within the band of a small matrix, symmetric or not.
std::unique_ptr<LinearSolver> make_band_solver();
/// Eigen's sparse LDL^T.
std::unique_ptr<LinearSolver> make_simplicial_solver();
/// LDL^T on CHOLMOD's supernodes, which gives up at a vanishing pivot. Null without CHOLMOD.
std::unique_ptr<LinearSolver> make_supernodal_solver();
/// MUMPS. It keeps global state, so threads take turns at it.
std::unique_ptr<LinearSolver> make_mumps_solver();

}  // namespace stanchion
