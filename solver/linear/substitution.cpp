#include "solver/linear/substitution.hpp"

#include <omp.h>

#include <algorithm>

#include "core/simd.hpp"
#include "core/time_split.hpp"
#include "solver/linear/task_board.hpp"

namespace stanchion::inline solver_linear {
namespace {

/// A smaller factor is done before a second thread has woken.
constexpr std::size_t least_parallel_values = 50'000;

}  // namespace

template <class T>
Substitution<T>::Substitution(const Panels& panels, T* values)
    : panels_(&panels), values_(values), y_(panels.ordering.equations.size()) {
  for (const Subtree& subtree : panels.subtrees)
    contributions_.emplace_back(panels.rows_below(subtree).size());
}

template <class T>
void Substitution<T>::solve(double* x) {
  run(Sweep::both, x);
}

template <class T>
std::span<const T> Substitution<T>::solve_forwards(double* x) {
  run(Sweep::forward, x);
  return y_;
}

template <class T>
void Substitution<T>::solve_backwards(double* x) {
  std::copy_n(x, y_.size(), y_.begin());
  run(Sweep::backward, x);
}

template <class T>
void Substitution<T>::run(Sweep sweep, double* x) {
  const std::vector<Subtree>& subtrees = panels_->subtrees;
  const auto count = static_cast<int>(subtrees.size());
  const int threads = panels_->values < least_parallel_values ? 1 : omp_get_max_threads();
  while (std::ssize(spaces_) < threads) spaces_.push_back({y_, std::vector<T>(panels_->tallest)});

  // Each subtree is two tasks. Those going backwards are numbered from `count`.
  TaskBoard board(2 * subtrees.size());
  const int end = sweep == Sweep::forward ? count : 2 * count;
  const TimedAsParallel parallel(panels_->values >= least_parallel_values);
#pragma omp parallel num_threads(threads)
  for (int task = board.take(); task < end; task = board.take()) {
    const simd::WithoutSubnormals fast;
    Workspace& space = spaces_[omp_get_thread_num()];
    if (task < count) {
      for (const int child : subtrees[task].children) board.wait_for(child);
      if (sweep != Sweep::backward) forwards(task, x, space);
      board.finish(task);
    } else {
      const int subtree = 2 * count - 1 - task;
      board.wait_for(subtrees[subtree].parent ? count + *subtrees[subtree].parent : subtree);
      backwards(subtree, x, space);
      board.finish(count + subtree);
    }
  }
}

template <class T>
void Substitution<T>::forwards(int subtree, const double* x, Workspace& space) {
  const Subtree& own = panels_->subtrees[subtree];
  const Span columns = panels_->columns_of(own);
  const std::span<const int> below = panels_->rows_below(own);
  auto& [all, part] = space;
  for (int j = columns.start; j < columns.end(); ++j)
    all[j] = static_cast<T>(x[panels_->ordering.equations[j]]);
  for (const int row : below) all[row] = 0;
  for (const int child : own.children) {
    const std::span<const int> rows = panels_->rows_below(panels_->subtrees[child]);
    for (std::size_t i = 0; i < rows.size(); ++i) all[rows[i]] += contributions_[child][i];
  }
  for (int k = own.panels.start; k < own.panels.end(); ++k) {
    const Panel& panel = panels_->list[k];
    for (int i = 0; i < panel.height; ++i) part[i] = all[panel.rows[i]];
    substitute_forwards(block_of(*panels_, panel, values_), part.data());
    std::copy_n(part.begin(), panel.width, y_.begin() + panel.first);
    for (int i = panel.width; i < panel.height; ++i) all[panel.rows[i]] = part[i];
  }
  for (std::size_t i = 0; i < below.size(); ++i) contributions_[subtree][i] = all[below[i]];
}

template <class T>
void Substitution<T>::backwards(int subtree, double* x, Workspace& space) {
  const Span range = panels_->subtrees[subtree].panels;
  std::vector<T>& part = space.part;
  for (int k = range.end() - 1; k >= range.start; --k) {
    const Panel& panel = panels_->list[k];
    for (int i = 0; i < panel.height; ++i) part[i] = y_[panel.rows[i]];
    std::fill(part.begin() + panel.height, part.begin() + panel.stride, T{});
    substitute_backwards(block_of(*panels_, panel, values_), part.data());
    for (int j = 0; j < panel.width; ++j)
      x[panels_->ordering.equations[panel.first + j]] = y_[panel.first + j] = part[j];
  }
}

template class Substitution<float>;
template class Substitution<double>;

}  // namespace stanchion::inline solver_linear
