#include "solver/linear/linear_solver.hpp"

#ifdef STANCHION_WITH_CHOLMOD
#include <cholmod.h>

#include <algorithm>
#include <mutex>
#include <new>

namespace stanchion {
namespace {

class CholmodSolver final : public LinearSolver {
 public:
  CholmodSolver() {
    cholmod_start(&common_);
    common_.supernodal = CHOLMOD_SUPERNODAL;
    common_.quick_return_if_not_posdef = 1;
    common_.print = 0;
  }
  CholmodSolver(const CholmodSolver&) = delete;
  CholmodSolver& operator=(const CholmodSolver&) = delete;
  ~CholmodSolver() override {
    cholmod_free_factor(&factor_, &common_);
    cholmod_finish(&common_);
  }

  std::optional<int> factorise(const SparseMatrix& matrix) override {
    cholmod_sparse a{};
    a.nrow = a.ncol = static_cast<std::size_t>(matrix.size());
    a.nzmax = matrix.value.size();
    a.p = const_cast<int*>(matrix.column_start.data());
    a.i = const_cast<int*>(matrix.row.data());
    a.x = const_cast<double*>(matrix.value.data());
    a.stype = -1;
    a.xtype = CHOLMOD_REAL;
    a.sorted = a.packed = 1;
    if (factor_ == nullptr) {
      static std::mutex ordering;  // METIS draws on one global random sequence.
      const std::scoped_lock lock(ordering);
      factor_ = cholmod_analyze(&a, &common_);
    }
    if (factor_ == nullptr || cholmod_factorize(&a, factor_, &common_) == 0) throw std::bad_alloc();
    return factor_->minor == factor_->n ? std::optional(0) : std::nullopt;
  }

  void solve(double* x) override {
    cholmod_dense b{};
    b.nrow = b.nzmax = b.d = factor_->n;
    b.ncol = 1;
    b.x = x;
    b.xtype = CHOLMOD_REAL;
    cholmod_dense* solution = cholmod_solve(CHOLMOD_A, factor_, &b, &common_);
    if (solution == nullptr) throw std::bad_alloc();
    std::copy_n(static_cast<double*>(solution->x), factor_->n, x);
    cholmod_free_dense(&solution, &common_);
  }

 private:
  cholmod_common common_{};
  cholmod_factor* factor_ = nullptr;
};

}  // namespace

std::unique_ptr<LinearSolver> make_cholmod_solver() { return std::make_unique<CholmodSolver>(); }

}  // namespace stanchion

#else

std::unique_ptr<stanchion::LinearSolver> stanchion::make_cholmod_solver() { return nullptr; }

#endif
