#include "solver/linear/linear_solver.hpp"

namespace stanchion {
namespace {

/// Falls back on MUMPS, which can pivot.
class LargeSymmetricSolver final : public LinearSolver {
 public:
  std::optional<int> factorise(const SparseMatrix& matrix) override {
    current_ = unpivoted_.get();
    if (const auto negative = unpivoted_ ? unpivoted_->factorise(matrix) : std::nullopt)
      return negative;
    current_ = pivoting_.get();
    return pivoting_->factorise(matrix);
  }

  void solve(double* x) override { current_->solve(x); }

 private:
  std::unique_ptr<LinearSolver> unpivoted_ = make_supernodal_solver();
  std::unique_ptr<LinearSolver> pivoting_ = make_mumps_solver();
  LinearSolver* current_ = nullptr;
};

}  // namespace

std::unique_ptr<LinearSolver> make_linear_solver(const SparseMatrix& pattern) {
  const int n = pattern.size();
  if (n <= (pattern.symmetric ? 100 : 400)) return make_band_solver();
  if (!pattern.symmetric) return make_mumps_solver();
  if (n <= 500) return make_simplicial_solver();
  return std::make_unique<LargeSymmetricSolver>();
}

}  // namespace stanchion
