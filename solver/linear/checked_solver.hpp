#pragma once

#include "core/archive.hpp"
#include "solver/linear/linear_solver.hpp"
#include "solver/path/equations.hpp"

namespace stanchion::inline solver_linear {

/// How well the linear systems were solved.
struct LinearSolves {
  double backward_error = 0;  ///< The largest that was measured and accepted.
  int pivoted = 0;            ///< Systems that were solved again, with pivoting.
};

/// Solves with a tangent in the quickest way that proves good enough: by factors in single
/// precision with iterative refinement (Langou et al. 2006), then in double, then with pivoting.
class CheckedSolver {
 public:
  /// The matrix must outlive this object. `scales` are those of Equations.
  CheckedSolver(const SparseMatrix& matrix, Vector scales);

  /// The least that later factors may have. It starts as full.
  void allow(Precision precision) { allowed_ = precision; }

  /// Whether iterate() may be used. Only friction and concrete make a solid's tangent unsymmetric,
  /// and only they take so many iterations that it pays.
  [[nodiscard]] bool is_inexact() const {
    return allowed_ == Precision::single && !matrix_->symmetric && is_large(*matrix_);
  }

  /// The matrix is no longer the one that was factorised. The factors still serve.
  void values_changed() { checks_next_solve_ = false; }
  void pattern_changed() {
    values_changed();
    has_new_pattern_ = true;
  }

  std::optional<int> factorise();
  [[nodiscard]] std::optional<int> negative_pivots() const { return negative_pivots_; }

  /// The first solution with new factors is the one that is checked, and refined. The later ones
  /// of Newton's method are approximations anyway.
  [[nodiscard]] Vector solve(Vector right_side);

  /// A rough solution with the matrix as it now is, from the last factors. Nothing if factorising
  /// would be better.
  [[nodiscard]] std::optional<Vector> iterate(const Vector& right_side);

  /// At the end of an increment. Factors serve iterate() in so many at most, since only new ones
  /// show whether the structure is still stable.
  void age_factors(int lifetime) { is_stale_ = is_stale_ || ++age_ >= lifetime; }

  /// It holds the factors that solve() uses, and takes any matrix of the same pattern.
  [[nodiscard]] LinearSolver& factors() { return *current_; }
  [[nodiscard]] const LinearSolves& record() const { return record_; }

  /// The matrix's largest diagonal entry, as a force over a length.
  [[nodiscard]] double largest_stiffness() const;

  friend void keep_in(Archive& archive, CheckedSolver& solver) {
    archive(solver.factorisations_, solver.single_from_, solver.record_);
  }

 private:
  struct Solution {
    Vector x;
    Vector residual;
    double backward_error = 0;
  };

  void factorise_in(Precision precision);
  void abandon_single_precision();
  [[nodiscard]] bool resolves_softest_shape();
  /// Adds the correction for the solution's residual.
  void improve(Solution& solution, const Vector& right_side);
  [[nodiscard]] std::optional<Solution> refined(const Vector& right_side);
  [[nodiscard]] Solution measured(const Vector& right_side);

  const SparseMatrix* matrix_;
  Vector scales_;
  Precision allowed_ = Precision::full;
  Precision precision_ = Precision::full;  ///< Of `unpivoted_`.
  std::unique_ptr<LinearSolver> unpivoted_;
  std::unique_ptr<LinearSolver> pivoting_;
  LinearSolver* current_ = nullptr;
  std::optional<int> negative_pivots_;
  std::optional<double> stiffness_;  ///< largest_stiffness() of the matrix that was factorised.
  bool has_new_pattern_ = false;
  bool is_stale_ = false;  ///< iterate() has done with the factors.
  int age_ = 0;
  bool checks_next_solve_ = false;
  int factorisations_ = 0;
  int single_from_ = 0;  ///< The factorisation at which single precision is next tried.
  LinearSolves record_;
};

}  // namespace stanchion::inline solver_linear
