#pragma once

#include <vector>

#include "solver/linear/dense_block.hpp"

namespace stanchion::inline solver_linear {

/// Forward and back substitution, subtree by subtree. Going forwards, a subtree passes its
/// contribution to later rows up to its parent, as in the multifrontal method. So the sums have one
/// order, whatever the number of threads.
template <class T>
class Substitution {
 public:
  /// Both must outlive this object.
  Substitution(const Panels& panels, T* values);

  /// Replaces the right-hand side with the solution.
  void solve(double* x);

  /// The first half of solve(): D^-1 L^-1 P x, which is valid until the next call.
  std::span<const T> solve_forwards(double* x);
  /// The second half: replaces x with P^T U^-1 x.
  void solve_backwards(double* x);

 private:
  /// A thread's own vectors: one over all rows, and one over a panel's.
  struct Workspace {
    std::vector<T> all;
    std::vector<T> part;
  };

  enum class Sweep { forward, backward, both };

  void run(Sweep sweep, double* x);
  void forwards(int subtree, const double* x, Workspace& space);
  void backwards(int subtree, double* x, Workspace& space);

  const Panels* panels_;
  T* values_;
  std::vector<T> y_;                           ///< In the order of elimination.
  std::vector<std::vector<T>> contributions_;  ///< Of each subtree, on the rows below it.
  std::vector<Workspace> spaces_;
};

}  // namespace stanchion::inline solver_linear
