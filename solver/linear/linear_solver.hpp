#pragma once

#include <memory>
#include <optional>

#include "solver/linear/sparse_matrix.hpp"

namespace stanchion::inline solver_linear {

/// A fill-reducing order of elimination, and a measure of its work when it was found.
struct Ordering {
  std::vector<int> equations;
  double work = 0;
};

/// Of the numbers in the factors. Single precision takes half the time and half the memory.
enum class Precision { single, full };

/// The factor C of a positive definite matrix A = C C^T. It is triangular but for a permutation.
class CholeskyFactor {
 public:
  virtual ~CholeskyFactor() = default;

  virtual void solve_lower(double* x) = 0;  ///< Replaces x with C^-1 x.
  virtual void solve_upper(double* x) = 0;  ///< Replaces x with C^-T x.
};

/// Factorises matrices of one pattern, which it analyses once.
class LinearSolver {
 public:
  virtual ~LinearSolver() = default;

  /// The number of negative pivots, or nothing if the matrix is singular. For a symmetric matrix
  /// it is the number of negative eigenvalues (Sylvester's law of inertia). For an unsymmetric one
  /// it is odd if the determinant is negative.
  virtual std::optional<int> factorise(const SparseMatrix& matrix) = 0;

  /// Replaces the right-hand side with the solution.
  virtual void solve(double* x) = 0;

  /// Of the last matrix, which must be symmetric and positive definite. It is valid until the next
  /// factorisation. Null if this solver does not offer the two substitutions apart.
  virtual CholeskyFactor* cholesky_factor() { return nullptr; }

  /// The operations of a factorisation, for each entry of the factors. Zero if it is not known.
  [[nodiscard]] virtual double intensity() const { return 0; }

  /// Prepares for matrices of a similar pattern, in the same memory. False if it cannot.
  virtual bool forget_pattern() { return false; }

  /// A start for the solver of a similar pattern. It may be empty.
  [[nodiscard]] virtual Ordering ordering() const { return {}; }
};

/// Whether make_linear_solver() takes this matrix for a large one.
bool is_large(const SparseMatrix& pattern);

/// Picks one of those below by the matrix's size and symmetry.
std::unique_ptr<LinearSolver> make_linear_solver(const SparseMatrix& pattern,
                                                 Ordering earlier = {});

/// Banded LU without pivoting, for a small matrix, symmetric or not.
std::unique_ptr<LinearSolver> make_band_solver();
/// Eigen's sparse LDL^T.
std::unique_ptr<LinearSolver> make_simplicial_solver();
/// Left-looking LDU on CHOLMOD's supernodes, which gives up at a vanishing pivot. Null without
/// CHOLMOD.
std::unique_ptr<LinearSolver> make_supernodal_solver(Ordering earlier = {},
                                                     Precision precision = Precision::full);
/// MUMPS: multifrontal, with pivoting. It keeps global state, so threads take turns at it.
std::unique_ptr<LinearSolver> make_mumps_solver();

}  // namespace stanchion::inline solver_linear
