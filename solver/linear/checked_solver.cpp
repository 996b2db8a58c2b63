#include "solver/linear/checked_solver.hpp"

#include <algorithm>
#include <utility>

#include "core/time_split.hpp"
#include "solver/linear/krylov.hpp"

namespace stanchion::inline solver_linear {
namespace {

/// Elimination without pivoting is backward stable for a positive definite matrix. So only one in
/// so many of those is checked, and every other matrix.
constexpr int definite_per_check = 16;
/// Beyond this backward error, the system is solved again in a better way.
constexpr double poor_backward_error = 1e-9;

/// Refinement must also bring the residual below this fraction of the right-hand side, so that
/// Newton's method does not notice the precision.
constexpr double forcing_term = 1e-3;
constexpr int most_refinements = 3;
/// The count of negative pivots is right unless a load is within this fraction of a critical one.
constexpr double softest_shape_error = 3e-3;

/// The tangent of friction and cracking holds only so far, so a closer solution would be wasted.
constexpr double rough_reduction = 0.1;
/// A factorisation costs about as much as one iteration for each so much of its intensity.
constexpr double intensity_per_iteration = 23;
constexpr int most_iterations = 30;
/// Factors that needed this fraction of the iterations allowed are not tried again.
constexpr double stale_fraction = 0.65;

}  // namespace

CheckedSolver::CheckedSolver(const SparseMatrix& matrix, Vector scales)
    : matrix_(&matrix), scales_(std::move(scales)), unpivoted_(make_linear_solver(matrix)) {}

void CheckedSolver::factorise_in(Precision precision) {
  if (std::exchange(has_new_pattern_, false)) {
    if (!unpivoted_->forget_pattern()) unpivoted_ = make_linear_solver(*matrix_);
    pivoting_.reset();
  }
  if (precision != precision_) {
    Ordering ordering = unpivoted_->ordering();
    auto next = precision == Precision::full
                    ? make_linear_solver(*matrix_, std::move(ordering))
                    : make_supernodal_solver(std::move(ordering), precision);
    if (next) {
      unpivoted_ = std::move(next);
      precision_ = precision;
    }
  }
  current_ = unpivoted_.get();
  negative_pivots_ = current_->factorise(*matrix_);
}

/// A body may be loose only for a while, so it is tried again, at growing intervals.
void CheckedSolver::abandon_single_precision() {
  single_from_ = factorisations_ + std::max(8, factorisations_ / 4);
  factorise_in(Precision::full);
}

/// A load with some of every shape in it moves the softest one most. The first refinement then
/// gives the relative error of that shape's stiffness.
bool CheckedSolver::resolves_softest_shape() {
  const Vector load = pseudorandom_vector(scales_.size(), 2).cwiseProduct(scales_);
  Solution solution = measured(load);
  current_->solve(solution.residual.data());
  return solution.residual.cwiseProduct(scales_).norm() <
         softest_shape_error * solution.x.cwiseProduct(scales_).norm();
}

std::optional<int> CheckedSolver::factorise() {
  const Timed timed(Activity::linear_solver);
  stiffness_.reset();
  const bool is_due = factorisations_ % definite_per_check == 0;
  const bool was_single = precision_ == Precision::single;
  factorise_in(is_large(*matrix_) && factorisations_ >= single_from_ ? allowed_ : Precision::full);
  ++factorisations_;
  is_stale_ = false;
  age_ = 0;
  const bool is_single = precision_ == Precision::single;
  const bool is_probed = is_due || !was_single;
  if (is_single && (!negative_pivots_ || (is_probed && !resolves_softest_shape())))
    abandon_single_precision();
  checks_next_solve_ =
      negative_pivots_ && (is_single || is_due || negative_pivots_ > 0 || !matrix_->symmetric);
  return negative_pivots_;
}

double CheckedSolver::largest_stiffness() const {
  const SparseMatrix& K = *matrix_;
  double stiffness = 0;
  for (int i = 0; i < K.size(); ++i) {
    const double diagonal = K.value[K.place_of(i, i, K.column_start[i])];
    stiffness = std::max(stiffness, std::abs(diagonal) / (scales_[i] * scales_[i]));
  }
  return stiffness;
}

/// The normwise backward error is |b - K x| / (|K| |x| + |b|), in the maximum norm and in like
/// units. The largest diagonal entry stands for |K|, which errs on the safe side.
void CheckedSolver::improve(Solution& solution, const Vector& right_side) {
  auto& [x, residual, backward_error] = solution;
  current_->solve(residual.data());
  x += residual;
  matrix_->multiply(x.data(), residual.data());
  residual = right_side - residual;
  if (!stiffness_) stiffness_ = largest_stiffness();
  const double size = *stiffness_ * x.cwiseProduct(scales_).lpNorm<Eigen::Infinity>() +
                      right_side.cwiseQuotient(scales_).lpNorm<Eigen::Infinity>();
  backward_error = size == 0 ? 0 : residual.cwiseQuotient(scales_).lpNorm<Eigen::Infinity>() / size;
}

CheckedSolver::Solution CheckedSolver::measured(const Vector& right_side) {
  Solution solution{Vector::Zero(right_side.size()), right_side};
  improve(solution, right_side);
  return solution;
}

std::optional<CheckedSolver::Solution> CheckedSolver::refined(const Vector& right_side) {
  const double allowed = forcing_term * right_side.cwiseQuotient(scales_).norm();
  Solution solution = measured(right_side);
  for (int count = 0; !(solution.backward_error < poor_backward_error &&
                        solution.residual.cwiseQuotient(scales_).norm() <= allowed);
       ++count) {
    if (count == most_refinements) return std::nullopt;
    improve(solution, right_side);
  }
  return solution;
}

std::optional<Vector> CheckedSolver::iterate(const Vector& right_side) {
  if (!negative_pivots_ || !is_inexact() || is_stale_) return std::nullopt;
  const Timed timed(Activity::linear_solver);
  const int most =
      std::min(most_iterations, static_cast<int>(current_->intensity() / intensity_per_iteration));
  auto solution =
      conjugate_residuals(*matrix_, right_side, *current_, scales_, rough_reduction, most);
  if (!solution) return std::nullopt;
  is_stale_ = solution->iterations > stale_fraction * most;
  return std::move(solution->x);
}

Vector CheckedSolver::solve(Vector right_side) {
  const Timed timed(Activity::linear_solver);
  if (!std::exchange(checks_next_solve_, false) || !right_side.allFinite()) {
    current_->solve(right_side.data());
    return right_side;
  }
  std::optional<Solution> solution;
  if (precision_ == Precision::single && !(solution = refined(right_side))) {
    abandon_single_precision();
    if (!negative_pivots_) return Vector::Constant(right_side.size(), NAN);
  }
  if (!solution) solution = measured(right_side);
  if (!(solution->backward_error < poor_backward_error)) {
    if (!pivoting_) pivoting_ = make_mumps_solver();
    if (const std::optional<int> negative = pivoting_->factorise(*matrix_)) {
      current_ = pivoting_.get();
      negative_pivots_ = negative;
      ++record_.pivoted;
      solution = measured(right_side);
    }
  }
  record_.backward_error = std::max(record_.backward_error, solution->backward_error);
  return std::move(solution->x);
}

}  // namespace stanchion::inline solver_linear
