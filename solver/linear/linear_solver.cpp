#include "solver/linear/linear_solver.hpp"

namespace stanchion {
namespace {

/// Cholesky for as long as the matrix is positive definite.
class LargeSymmetricSolver final : public LinearSolver {
 public:
  std::optional<int> factorise(const SparseMatrix& matrix) override {
    if (cholesky_ && !was_indefinite_ && cholesky_->factorise(matrix)) {
      current_ = cholesky_.get();
      return 0;
    }
    if (!general_) general_ = make_mumps_solver();
    current_ = general_.get();
    const std::optional<int> negative = general_->factorise(matrix);
    was_indefinite_ = negative.value_or(0) > 0;
    return negative;
  }

  void solve(double* x) override { current_->solve(x); }

 private:
  std::unique_ptr<LinearSolver> cholesky_ = make_cholmod_solver();
  std::unique_ptr<LinearSolver> general_;
  LinearSolver* current_ = nullptr;
  bool was_indefinite_ = false;
};

}  // namespace

std::unique_ptr<LinearSolver> make_linear_solver(const SparseMatrix& pattern) {
  const int n = pattern.size();
  if (n <= (pattern.symmetric ? 100 : 400)) return make_band_solver();
  if (!pattern.symmetric) return make_mumps_solver();
  if (n <= 1500) return make_simplicial_solver();
  return std::make_unique<LargeSymmetricSolver>();
}

}  // namespace stanchion
