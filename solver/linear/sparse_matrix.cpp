#include "solver/linear/sparse_matrix.hpp"

#include <algorithm>

namespace stanchion {

int SparseMatrix::place_of(int i, int j) const {
  return static_cast<int>(
      std::lower_bound(row.begin() + column_start[j], row.begin() + column_start[j + 1], i) -
      row.begin());
}

void SparseMatrix::multiply(const double* x, double* y) const {
  std::fill_n(y, size(), 0.0);
  for (int j = 0; j < size(); ++j) {
    const double own = x[j];
    const int start = column_start[j];
    double mirrored = 0;  // In a symmetric matrix, the column is the row beyond the diagonal too.
    y[row[start]] += value[start] * own;
    for (int k = start + 1; k < column_start[j + 1]; ++k) {
      const double entry = value[k];
      mirrored += entry * x[row[k]];
      y[row[k]] += entry * own;
    }
    if (symmetric) y[j] += mirrored;
  }
}

SparseMatrix SparseMatrix::with_pattern(int size, std::span<const std::vector<int>> cliques,
                                        bool symmetric) {
  std::vector<std::vector<const std::vector<int>*>> cliques_of(size);
  for (const std::vector<int>& clique : cliques) {
    for (const int equation : clique) cliques_of[equation].push_back(&clique);
  }
  SparseMatrix matrix{symmetric};
  std::vector<int> seen_in(size, -1);
  for (int j = 0; j < size; ++j) {
    matrix.row.push_back(j);
    seen_in[j] = j;
    for (const std::vector<int>* clique : cliques_of[j]) {
      for (const int i : *clique) {
        if (seen_in[i] != j && (i > j || !symmetric)) matrix.row.push_back(i);
        seen_in[i] = j;
      }
    }
    std::sort(matrix.row.begin() + matrix.column_start.back(), matrix.row.end());
    matrix.column_start.push_back(static_cast<int>(matrix.row.size()));
  }
  matrix.row.shrink_to_fit();
  matrix.value.resize(matrix.row.size());
  return matrix;
}

}  // namespace stanchion
