#include "solver/linear/linear_solver.hpp"

#include <cassert>

namespace stanchion::inline solver_linear {
namespace {

/// Falls back on MUMPS, which can pivot.
class LargeSolver final : public LinearSolver {
 public:
  explicit LargeSolver(Ordering earlier) : unpivoted_(make_supernodal_solver(std::move(earlier))) {}

  std::optional<int> factorise(const SparseMatrix& matrix) override {
    current_ = unpivoted_.get();
    if (const auto negative = unpivoted_ ? unpivoted_->factorise(matrix) : std::nullopt)
      return negative;
    current_ = pivoting_.get();
    return pivoting_->factorise(matrix);
  }

  void solve(double* x) override { current_->solve(x); }

  CholeskyFactor* cholesky_factor() override { return current_->cholesky_factor(); }

  [[nodiscard]] double intensity() const override { return current_->intensity(); }

  bool forget_pattern() override {
    pivoting_ = make_mumps_solver();
    return !unpivoted_ || unpivoted_->forget_pattern();
  }

  [[nodiscard]] Ordering ordering() const override {
    return unpivoted_ ? unpivoted_->ordering() : Ordering{};
  }

 private:
  std::unique_ptr<LinearSolver> unpivoted_;
  std::unique_ptr<LinearSolver> pivoting_ = make_mumps_solver();
  LinearSolver* current_ = nullptr;
};

}  // namespace

bool is_large(const SparseMatrix& pattern) {
  return pattern.size() > (pattern.symmetric ? 500 : 400);
}

std::unique_ptr<LinearSolver> make_linear_solver(const SparseMatrix& pattern, Ordering earlier) {
  assert(pattern.is_well_formed());
  if (is_large(pattern)) return std::make_unique<LargeSolver>(std::move(earlier));
  return pattern.symmetric && pattern.size() > 100 ? make_simplicial_solver() : make_band_solver();
}

}  // namespace stanchion::inline solver_linear
