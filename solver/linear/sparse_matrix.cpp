#include "solver/linear/sparse_matrix.hpp"

#include <algorithm>
#include <array>
#include <cassert>

#include "core/parallel.hpp"
#include "core/simd.hpp"

namespace stanchion::inline solver_linear {
namespace {

/// The processor does not foresee several short columns at once.
constexpr std::ptrdiff_t values_ahead = 1024;

/// Adds to y the product of so many columns, which have the same rows.
template <int count>
void add_columns(const SparseMatrix& A, int first, const double* x, double* y) {
  const int* rows = &A.row[A.column_start[first]];
  const double* values = &A.value[A.column_start[first]];
  const std::ptrdiff_t height = A.column_start[first + 1] - A.column_start[first];
  std::array<double, count> own;
  std::copy_n(x + first, count, own.begin());
  for (std::ptrdiff_t k = 0; k < height; ++k) {
    simd::prefetch(values + count * k + values_ahead);
    double sum = y[rows[k]];
#pragma GCC unroll 3
    for (int c = 0; c < count; ++c) sum += values[c * height + k] * own[c];
    y[rows[k]] = sum;
  }
}

/// The same, where each column is the row beyond the diagonal too.
template <int count>
void add_symmetric_columns(const SparseMatrix& A, int first, const double* x, double* y) {
  std::array<const double*, count> columns;  // By the rows of the first.
  std::array<double, count> own;
  std::array<double, count> mirrored{};
  for (int c = 0; c < count; ++c) {
    columns[c] = &A.value[A.column_start[first + c] - c];
    own[c] = x[first + c];
    for (int i = c; i < count; ++i) {
      y[first + i] += columns[c][i] * own[c];
      if (i > c) y[first + c] += columns[c][i] * x[first + i];
    }
  }
  const int* rows = &A.row[A.column_start[first]];
  for (int k = count, height = A.column_start[first + 1] - A.column_start[first]; k < height; ++k) {
    simd::prefetch(columns[0] + std::ptrdiff_t{count} * k + values_ahead);
    const double other = x[rows[k]];
    double sum = y[rows[k]];
#pragma GCC unroll 3
    for (int c = 0; c < count; ++c) {
      sum += columns[c][k] * own[c];
      mirrored[c] += columns[c][k] * other;
    }
    y[rows[k]] = sum;
  }
  for (int c = 0; c < count; ++c) y[first + c] += mirrored[c];
}

void add_product_of_columns(const SparseMatrix& A, int first, int end, const double* x, double* y) {
  for (int j = first; j < end;) {
    const bool three = j + 3 <= end && A.repeats_last_column(j + 1) && A.repeats_last_column(j + 2);
    if (A.symmetric) {
      (three ? add_symmetric_columns<3> : add_symmetric_columns<1>)(A, j, x, y);
    } else {
      (three ? add_columns<3> : add_columns<1>)(A, j, x, y);
    }
    j += three ? 3 : 1;
  }
}

constexpr int entries_in_band = 500'000;
constexpr int most_bands = 16;

}  // namespace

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

void SparseMatrix::find_repeats() {
  repeats.assign(size(), 0);
  for (int j = 1; j < size(); ++j) {
    const auto first = row.begin() + column_start[j];
    repeats[j] =
        static_cast<char>(std::equal(row.begin() + column_start[j - 1] + (symmetric ? 1 : 0), first,
                                     first, row.begin() + column_start[j + 1]));
  }
}

void SparseMatrix::multiply(const double* x, double* y) const {
  assert(x != y || size() == 0);
  std::fill_n(y, size(), 0.0);
  // Each band of columns has its own sums. Their number is the same for any number of threads.
  const int bands = std::min(most_bands, column_start.back() / entries_in_band);
  if (bands < 2) return add_product_of_columns(*this, 0, size(), x, y);
  const auto n = static_cast<std::size_t>(size());
  const std::size_t width = n / bands + 1;
  std::vector<std::vector<double>> sums(bands);
  share_out(n, width, [&](std::size_t first, std::size_t end) {
    std::vector<double>& own = sums[first / width];
    own.resize(n);
    add_product_of_columns(*this, static_cast<int>(first), static_cast<int>(end), x, own.data());
  });
  share_out(n, width, [&](std::size_t first, std::size_t end) {
    for (const std::vector<double>& own : sums) {
      for (std::size_t i = first; i < std::min(end, own.size()); ++i) y[i] += own[i];
    }
  });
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
    if (j > 0 && !cliques_of[j].empty() && cliques_of[j] == cliques_of[j - 1]) {
      const int first = matrix.column_start[j - 1] + (symmetric ? 1 : 0);
      const int end = matrix.column_start[j];
      matrix.row.resize(2 * end - first);
      std::copy(matrix.row.begin() + first, matrix.row.begin() + end, matrix.row.begin() + end);
      matrix.column_start.push_back(static_cast<int>(matrix.row.size()));
      continue;
    }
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
  matrix.find_repeats();
  assert(matrix.is_well_formed());
  return matrix;
}

}  // namespace stanchion::inline solver_linear
