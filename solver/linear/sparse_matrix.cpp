#include "solver/linear/sparse_matrix.hpp"

#include <algorithm>
#include <cassert>

namespace stanchion::inline solver_linear {

bool SparseMatrix::is_well_formed() const {
  if (column_start.back() != std::ssize(row) || value.size() != row.size()) return false;
  const auto rows_of = [&](int j) {
    return std::span(row.begin() + column_start[j], row.begin() + column_start[j + 1]);
  };
  for (int j = 0; j < size(); ++j) {
    const std::span<const int> rows = rows_of(j);
    const auto fits = [&](int i) {
      return i >= 0 && i < size() &&
             (symmetric ? i >= j : std::ranges::binary_search(rows_of(i), j));
    };
    if (std::ranges::adjacent_find(rows, std::greater_equal{}) != rows.end() ||
        !std::ranges::binary_search(rows, j) || !std::ranges::all_of(rows, fits))
      return false;
  }
  return true;
}

int SparseMatrix::place_of(int i, int j) const {
  assert(j >= 0 && j < size());
  return static_cast<int>(
      std::lower_bound(row.begin() + column_start[j], row.begin() + column_start[j + 1], i) -
      row.begin());
}

bool SparseMatrix::repeats_last_column(int j) const {
  const auto first = row.begin() + column_start[j];
  return j > 0 && std::equal(row.begin() + column_start[j - 1] + (symmetric ? 1 : 0), first, first,
                             row.begin() + column_start[j + 1]);
}

void SparseMatrix::multiply(const double* x, double* y) const {
  assert(x != y || size() == 0);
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
  assert(matrix.is_well_formed());
  return matrix;
}

}  // namespace stanchion::inline solver_linear
