#pragma once
// The dense kernels of the supernodal LDU factorisation, in float or in double: the update of one
// panel by another, a recursive factorisation within a panel, and the substitutions.

#include <vector>

#include "solver/linear/panels.hpp"

namespace stanchion::inline solver_linear {

/// The values of a Panel, by columns. Side 0 is L, and the last side is U. Once it is factorised,
/// a column holds zeros from the last whole vector above its diagonal down to that diagonal.
template <class T>
struct DenseBlock {
  T* values = nullptr;
  T* pivots = nullptr;
  int height = 0;
  int stride = 0;
  int width = 0;
  int sides = 1;

  [[nodiscard]] T* at(int side, int i, int j) const {
    return values + static_cast<std::ptrdiff_t>(side * width + j) * stride + i;
  }
};

/// A panel's part of the values of a whole factor, which end with the pivots.
template <class T>
DenseBlock<T> block_of(const Panels& panels, const Panel& panel, T* values) {
  return {values + panel.offset, values + panels.values + panel.first,
          panel.height,          panel.stride,
          panel.width,           panels.sides};
}

/// Eliminates blocks. It holds work space, so each thread needs its own.
template <class T>
class BlockEliminator {
 public:
  /// Lanes `first` to `end` of a vector of the source's rows go to the same lanes of the vector
  /// that starts at this row of the target.
  struct Run {
    int row = 0;
    short first = 0;
    short end = 0;
  };

  /// For blocks of up to so many rows.
  explicit BlockEliminator(int height);

  /// Subtracts L D U of a finished block from a later one, from the row `columns.start` down. The
  /// source's row i is the target's `local_row[rows[i]]`; those in `columns` are its columns too.
  void update(const DenseBlock<T>& source, Span columns, const int* rows, const int* local_row,
              const DenseBlock<T>& target);

  /// False at a pivot that is no larger than its column's entry in `least_pivots`.
  bool factorise(const DenseBlock<T>& block, Span columns, const T* least_pivots);

 private:
  template <class TargetRow>
  void subtract_product(const DenseBlock<T>& source, Span inner, Span columns, TargetRow target_row,
                        const DenseBlock<T>& target);

  std::vector<T> scaled_;
  std::vector<T> spare_column_;  ///< Takes what a tile computes beyond the last column.
  std::vector<Run> runs_;
  std::vector<int> first_run_;  ///< Of each vector.
};

/// The two substitutions within one block, on `stride` unknowns that belong to its rows.
template <class T>
void substitute_forwards(const DenseBlock<T>& block, T* x);
template <class T>
void substitute_backwards(const DenseBlock<T>& block, T* x);

}  // namespace stanchion::inline solver_linear
