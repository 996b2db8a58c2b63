#pragma once

#include <span>
#include <vector>

namespace stanchion::inline solver_linear {

/// A square matrix in compressed columns, with sorted rows and a symmetric pattern that holds the
/// diagonal. A symmetric one stores its lower triangle only.
struct SparseMatrix {
  bool symmetric = true;
  std::vector<int> column_start{0};
  std::vector<int> row;
  std::vector<double> value;
  /// For each column, whether the one before has its rows, as those of one node do; in a symmetric
  /// matrix, but for that one's diagonal. It only saves time, and may be left empty.
  std::vector<char> repeats;

  [[nodiscard]] int size() const { return static_cast<int>(column_start.size()) - 1; }

  /// Whether it is all that is said above. For assertions.
  [[nodiscard]] bool is_well_formed() const;

  /// The index of a stored entry in `value`.
  [[nodiscard]] int place_of(int i, int j) const;
  /// The same, and quicker if the guess is right.
  [[nodiscard]] int place_of(int i, int j, int guess) const {
    const bool right = guess >= column_start[j] && guess < column_start[j + 1] && row[guess] == i;
    return right ? guess : place_of(i, j);
  }

  void find_repeats();
  [[nodiscard]] bool repeats_last_column(int j) const {
    return j < std::ssize(repeats) && repeats[j] != 0;
  }

  /// y = A x.
  void multiply(const double* x, double* y) const;

  /// A zero for every pair of equations in one clique, such as an element.
  static SparseMatrix with_pattern(int size, std::span<const std::vector<int>> cliques,
                                   bool symmetric);
};

}  // namespace stanchion::inline solver_linear
