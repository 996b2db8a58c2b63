// Left-looking supernodal LDU without pivoting, after Ng and Peyton (1993), "Block sparse Cholesky
// algorithms on advanced uniprocessor computers", SIAM J. Sci. Comput. 14, 1034-1056. CHOLMOD's own
// supernodal factorisation stops at a negative pivot, and so cannot follow a path past a peak.
//
// One thread gathers all the updates of a panel, always in the same order, so the number of threads
// cannot change the factors.

#include "solver/linear/linear_solver.hpp"

#ifdef STANCHION_WITH_CHOLMOD
#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <new>

#include "core/simd.hpp"
#include "core/time_split.hpp"
#include "solver/linear/substitution.hpp"
#include "solver/linear/task_board.hpp"

namespace stanchion::inline solver_linear {
namespace {

/// A pivot below this fraction of its diagonal entry is all round-off.
template <class T>
constexpr T pivot_tolerance = 45 * std::numeric_limits<T>::epsilon();

struct Free {
  void operator()(void* values) const { std::free(values); }
};

/// Not filled. A large factor asks for huge pages, which spares most page faults and misses of the
/// TLB.
void* allocate(std::size_t bytes) {
  constexpr std::size_t huge_page = 2U << 20U;
  const std::size_t page = bytes > 4 * huge_page ? huge_page : simd::widest;
  void* memory = std::aligned_alloc(page, (bytes / page + 1) * page);
  if (memory == nullptr) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  if (page == huge_page) madvise(memory, bytes / page * page, MADV_HUGEPAGE);
#endif
  return memory;
}

/// What one thread works with.
template <class T>
struct Workspace {
  BlockEliminator<T> eliminator;
  std::vector<int> local_row;  ///< In the panel at hand.
};

template <class T>
class SupernodalSolver final : public LinearSolver, private CholeskyFactor {
 public:
  explicit SupernodalSolver(Ordering earlier) : earlier_(std::move(earlier)) {}

  [[nodiscard]] double intensity() const override {
    return panels_->operations / static_cast<double>(panels_->values);
  }

  bool forget_pattern() override {
    earlier_ = ordering();
    substitution_.reset();
    panels_.reset();
    return true;
  }

  [[nodiscard]] Ordering ordering() const override {
    return panels_ ? panels_->ordering : earlier_;
  }

  std::optional<int> factorise(const SparseMatrix& matrix) override {
    if (!panels_) analyse(matrix);
    assert(std::ssize(panels_->ordering.equations) == matrix.size());
    const Timed timed(Activity::factorisation);
    count_factorisation({static_cast<double>(matrix.size()), static_cast<double>(panels_->values),
                         panels_->operations});
    TaskBoard board(panels_->list.size());
    int negative = 0;
    bool out_of_memory = false;
    const TimedAsParallel parallel;
#pragma omp parallel reduction(+ : negative) reduction(|| : out_of_memory)
    try {
      const simd::WithoutSubnormals fast;
      negative = factorise_subtrees(matrix, board);
    } catch (const std::bad_alloc&) {
      board.stop();
      out_of_memory = true;
    }
    if (out_of_memory) throw std::bad_alloc();
    return board.stopped() ? std::nullopt : std::optional(negative);
  }

  void solve(double* x) override { substitution_->solve(x); }

  CholeskyFactor* cholesky_factor() override {
    assert(panels_->sides == 1);
    root_pivots_.resize(panels_->ordering.equations.size());
    const T* pivots = values_.get() + panels_->values;
    for (double& root : root_pivots_) root = std::sqrt(*pivots++);
    return this;
  }

 private:
  void analyse(const SparseMatrix& pattern) {
    const Timed timed(Activity::linear_solver);
    panels_.emplace(pattern, std::move(earlier_), simd::widest / sizeof(T));
    if (const std::size_t needed = panels_->values + pattern.size(); needed > capacity_) {
      values_.reset();
      capacity_ = capacity_ == 0 ? needed : needed + needed / 8;  // It may grow again.
      values_.reset(static_cast<T*>(allocate(capacity_ * sizeof(T))));
    }
    substitution_.emplace(*panels_, values_.get());
  }

  // With P A P^T = L D L^T, Cholesky's factor is P^T L D^(1/2).
  void solve_lower(double* x) override {
    const std::span<const T> y = substitution_->solve_forwards(x);
    std::ranges::transform(y, root_pivots_, x, std::multiplies{});
  }

  void solve_upper(double* x) override {
    std::transform(x, x + root_pivots_.size(), root_pivots_.begin(), x, std::divides{});
    substitution_->solve_backwards(x);
  }

  /// One thread's tasks. Returns the negative pivots that it met.
  int factorise_subtrees(const SparseMatrix& matrix, TaskBoard& board) {
    Workspace<T> space{BlockEliminator<T>(panels_->tallest), std::vector<int>(matrix.size())};
    int negative = 0;
    for (int subtree = board.take(); subtree < std::ssize(panels_->subtrees);
         subtree = board.take()) {
      const Span range = panels_->subtrees[subtree].panels;
      for (int k = range.start; k < range.end(); ++k) {
        if (board.stopped() || !eliminate(k, matrix, board, space)) {
          board.stop();
          return 0;
        }
        board.finish(k);
        const DenseBlock<T> block = block_of(*panels_, panels_->list[k], values_.get());
        for (int j = 0; j < block.width; ++j) negative += block.pivots[j] < 0 ? 1 : 0;
      }
    }
    return negative;
  }

  bool eliminate(int k, const SparseMatrix& matrix, const TaskBoard& board, Workspace<T>& space) {
    const Panel& panel = panels_->list[k];
    const DenseBlock<T> block = block_of(*panels_, panel, values_.get());
    constexpr int spare = simd::widest / sizeof(T);
    std::fill(block.values - spare, block.at(block.sides, spare, 0), T{});
    for (const auto [from, to] : panels_->entries_of(k))
      block.values[to] = static_cast<T>(matrix.value[from]);
    std::array<T, widest_panel> least_pivots;
    for (int j = 0; j < panel.width; ++j)
      least_pivots[j] = pivot_tolerance<T> * std::abs(*block.at(0, j, j));

    for (int i = 0; i < panel.height; ++i) space.local_row[panel.rows[i]] = i;
    for (const auto& [descendant, rows] : panel.updates) {
      const Panel& source = panels_->list[descendant];
      if (!board.wait_for(descendant)) return false;
      space.eliminator.update(block_of(*panels_, source, values_.get()), rows, source.rows,
                              space.local_row.data(), block);
    }
    return space.eliminator.factorise(block, {0, panel.width}, least_pivots.data());
  }

  Ordering earlier_;
  std::optional<Panels> panels_;
  std::unique_ptr<T, Free> values_;
  std::size_t capacity_ = 0;
  std::optional<Substitution<T>> substitution_;
  std::vector<double> root_pivots_;
};

}  // namespace

std::unique_ptr<LinearSolver> make_supernodal_solver(Ordering earlier, Precision precision) {
  if (precision == Precision::single)
    return std::make_unique<SupernodalSolver<float>>(std::move(earlier));
  return std::make_unique<SupernodalSolver<double>>(std::move(earlier));
}

}  // namespace stanchion::inline solver_linear

#else

std::unique_ptr<stanchion::LinearSolver> stanchion::make_supernodal_solver(
    Ordering /*earlier*/, Precision /*precision*/) {
  return nullptr;
}

#endif
