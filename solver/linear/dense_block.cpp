// A product is formed a tile at a time in the registers (Goto and van de Geijn 2008), and goes from
// there straight to its scattered rows. Most panels are so narrow that a BLAS would spend as long
// on packing them, and on a second pass to scatter the result, as on the arithmetic.

#include "solver/linear/dense_block.hpp"

#include <algorithm>
#include <array>
#include <cassert>

#include "core/simd.hpp"

namespace stanchion::inline solver_linear {
namespace {

using simd::load;
using simd::store;

/// A node has three or six equations.
constexpr int tile_columns = 6;
/// As many as the registers hold: there are 32 in AVX-512, and else 16.
template <class V>
constexpr int tile_vectors = sizeof(V) == 64 ? 4 : 2;

constexpr int rounded_down(int i, int step) { return i / step * step; }
constexpr int rounded_up(int i, int step) { return rounded_down(i + step - 1, step); }

/// Every bit set in the lanes from `first` to `end`.
template <class T, class V>
auto lane_mask(int first, int end) {
  using Bits = std::conditional_t<sizeof(T) == 4, std::int32_t, std::int64_t>;
  using Mask = simd::Vector<Bits, sizeof(V)>;
  static constexpr auto step = [] {
    std::array<Bits, 32> bits{};
    std::fill(bits.begin() + 16, bits.end(), -1);
    return bits;
  }();
  return load<Mask>(step.data() + 16 - first) & ~load<Mask>(step.data() + 16 - end);
}

template <class T>
struct Tile {
  const T* left;  ///< Some vectors of rows, by `depth` columns.
  std::ptrdiff_t left_stride;
  const T* right;  ///< For each of those, a factor for each column of the tile.
  std::ptrdiff_t right_stride;
  int depth;
  const typename BlockEliminator<T>::Run* runs;
  const int* first_run;
  T* const* target;  ///< Of each column.
};

template <class V, int vectors, int columns, class T>
void subtract_tile(const Tile<T>& tile) {
  constexpr int lanes = simd::lanes<V, T>;
  std::array<std::array<V, columns>, vectors> sum;
#pragma GCC unroll 24
  for (int i = 0; i < vectors * columns; ++i) sum[i / columns][i % columns] = V{};
  const T* left = tile.left;
  const T* right = tile.right;
  for (int k = 0; k < tile.depth; ++k, left += tile.left_stride, right += tile.right_stride) {
#pragma GCC unroll 6
    for (int j = 0; j < columns; ++j) {
#pragma GCC unroll 4
      for (int v = 0; v < vectors; ++v) sum[v][j] += load<V>(left + v * lanes) * right[j];
    }
  }
  std::array<T*, columns> target;
#pragma GCC unroll 6
  for (int j = 0; j < columns; ++j) target[j] = tile.target[j];
  const auto* run = tile.runs + tile.first_run[0];
#pragma GCC unroll 4
  for (int v = 0; v < vectors; ++v) {
    for (const auto* end = tile.runs + tile.first_run[v + 1]; run < end; ++run) {
      const auto mask = lane_mask<T, V>(run->first, run->end);
      const int row = run->row;
#pragma GCC unroll 6
      for (int j = 0; j < columns; ++j) {
        const auto part = reinterpret_cast<V>(reinterpret_cast<decltype(mask)>(sum[v][j]) & mask);
        store(target[j] + row, load<V>(target[j] + row) - part);
      }
    }
  }
}

/// Along the tile's rows, through `count` columns.
template <class V, int vectors, class T>
void subtract_row_of_tiles(Tile<T> tile, int count, int vectors_left) {
  if constexpr (vectors > 1) {
    if (vectors_left < vectors)
      return subtract_row_of_tiles<V, vectors - 1>(tile, count, vectors_left);
  }
  for (; count > tile_columns / 2; count -= tile_columns) {
    subtract_tile<V, vectors, tile_columns>(tile);
    tile.right += tile_columns;
    tile.target += tile_columns;
  }
  if (count > 0) subtract_tile<V, vectors, tile_columns / 2>(tile);
}

/// Subtracts left D other^T, for so many vectors of rows. `columns` are those rows of `left` that
/// stand for the product's columns, so that nothing need be formed above them.
template <class T>
void multiply(const Tile<T>& first, const T* other, const T* pivots, T* scaled, Span columns,
              int vectors) {
  simd::on_widest_vectors([&](auto width) {
    using V = simd::Vector<T, width>;
    constexpr int lanes = simd::lanes<V, T>;
    Tile<T> tile = first;
    for (int k = 0; k < tile.depth; ++k, other += tile.left_stride, scaled += tile.right_stride) {
      const T pivot = pivots[k];
      for (int j = 0; j < columns.count; j += lanes) store(scaled + j, pivot * load<V>(other + j));
    }
    for (int v = 0; v < vectors; v += tile_vectors<V>) {
      const int reached = (v + tile_vectors<V>)*lanes - columns.start;
      subtract_row_of_tiles<V, tile_vectors<V>>(tile, std::min(columns.count, reached),
                                                vectors - v);
      tile.left += tile_vectors<V> * lanes;
      tile.first_run += tile_vectors<V>;
    }
  });
}

/// Up to `tile_columns` columns, which earlier ones have already updated.
template <class V, int count, class T>
bool eliminate_columns(const DenseBlock<T>& block, int first, const T* least_pivots) {
  // The square on the diagonal. Below it stands L D, and above it D U.
  std::array<std::array<T, count>, count> a;
  std::array<T, count> inverse;
#pragma GCC unroll 6
  for (int j = 0; j < count; ++j) {
#pragma GCC unroll 6
    for (int i = j; i < count; ++i) {
      a[j][i] = *block.at(block.sides - 1, first + i, first + j);
      a[i][j] = *block.at(0, first + i, first + j);
    }
  }
#pragma GCC unroll 6
  for (int k = 0; k < count; ++k) {
    if (!(std::abs(a[k][k]) > least_pivots[first + k])) return false;
    block.pivots[first + k] = a[k][k];
    inverse[k] = 1 / a[k][k];
#pragma GCC unroll 6
    for (int i = k + 1; i < count; ++i) {
#pragma GCC unroll 6
      for (int j = k + 1; j < count; ++j) a[i][j] -= a[i][k] * inverse[k] * a[k][j];
    }
  }
  constexpr int lanes = simd::lanes<V, T>;
  const std::ptrdiff_t stride = block.stride;
  const int height = block.height;
  for (int side = 0; side < block.sides; ++side) {
    T* columns = block.at(side, 0, first);
    for (int i = rounded_down(first, lanes); i < height; i += lanes) {
      std::array<V, count> x;
#pragma GCC unroll 6
      for (int j = 0; j < count; ++j) {
        x[j] = load<V>(columns + j * stride + i);
#pragma GCC unroll 6
        for (int k = 0; k < j; ++k) x[j] -= x[k] * a[k][j];
        x[j] *= inverse[j];
        if (i < first + count) {
          const auto below = lane_mask<T, V>(std::clamp(first + j + 1 - i, 0, lanes), lanes);
          x[j] = reinterpret_cast<V>(reinterpret_cast<decltype(below)>(x[j]) & below);
        }
        store(columns + j * stride + i, x[j]);
      }
    }
#pragma GCC unroll 6
    for (int j = 0; j < count; ++j) {
#pragma GCC unroll 6
      for (int k = 0; k < j; ++k) a[k][j] = a[j][k];
    }
  }
  return true;
}

/// The substitutions take so many columns at a time, which spares most of the traffic on x.
constexpr int swept_columns = 3;

/// The processor does not foresee which of the factor's short columns is next, so the values that
/// lie so far ahead are asked for.
template <class T>
constexpr std::ptrdiff_t prefetch_distance = 8192 / sizeof(T);

template <class V, int count, class T>
void sweep_forwards(const DenseBlock<T>& block, int first, T* x) {
  constexpr int lanes = simd::lanes<V, T>;
  const T* columns = block.at(0, 0, first);
  const std::ptrdiff_t stride = block.stride;
  std::array<T, count> known;
#pragma GCC unroll 3
  for (int j = 0; j < count; ++j) {
    known[j] = x[first + j];
#pragma GCC unroll 3
    for (int k = 0; k < j; ++k) known[j] -= known[k] * columns[k * stride + first + j];
  }
  for (int i = rounded_down(first, lanes), end = block.height; i < end; i += lanes) {
    V rest = load<V>(x + i);
#pragma GCC unroll 3
    for (int j = 0; j < count; ++j) {
      simd::prefetch(columns + j * stride + i + prefetch_distance<T>);
      rest -= known[j] * load<V>(columns + j * stride + i);
    }
    store(x + i, rest);
  }
}

template <class V, int count, class T>
void sweep_backwards(const DenseBlock<T>& block, int first, T* x) {
  constexpr int lanes = simd::lanes<V, T>;
  const T* columns = block.at(block.sides - 1, 0, first);
  const std::ptrdiff_t stride = block.stride;
  std::array<V, count> sums{};
  // Upwards, so that the unknowns that were found last are needed last.
  for (int i = rounded_down(block.height - 1, lanes); i + lanes > first; i -= lanes) {
#pragma GCC unroll 3
    for (int j = 0; j < count; ++j) {
      simd::prefetch(columns + j * stride + i - prefetch_distance<T>);
      sums[j] += load<V>(columns + j * stride + i) * load<V>(x + i);
    }
  }
  // The sums hold these columns' own unknowns as they stood, so each change is passed on.
  std::array<T, count> change;
#pragma GCC unroll 3
  for (int j = count - 1; j >= 0; --j) {
    change[j] = -simd::sum_of(sums[j]);
#pragma GCC unroll 3
    for (int k = j + 1; k < count; ++k) change[j] -= columns[j * stride + first + k] * change[k];
    x[first + j] += change[j];
  }
}

}  // namespace

template <class T>
BlockEliminator<T>::BlockEliminator(int height)
    : scaled_(static_cast<std::size_t>(widest_panel) * (widest_panel + simd::widest)),
      spare_column_(height + 2 * simd::widest),
      runs_(height),
      first_run_(height + 2) {}

template <class T>
template <class TargetRow>
void BlockEliminator<T>::subtract_product(const DenseBlock<T>& source, Span inner, Span columns,
                                          TargetRow target_row, const DenseBlock<T>& target) {
  assert(source.sides == target.sides && columns.count <= widest_panel);
  const int lanes = simd::width_in_use() / static_cast<int>(sizeof(T));
  const int top = rounded_down(columns.start, lanes);
  int vectors = 0;
  Run* run = runs_.data();
  for (int base = top; base < source.height; base += lanes) {
    first_run_[vectors++] = static_cast<int>(run - runs_.data());
    const int end = std::min(lanes, source.height - base);
    const int last = target_row(base + end - 1) - (end - 1);
    for (int lane = std::max(0, columns.start - base); lane < end;) {
      const int row = target_row(base + lane) - lane;
      int next = row == last ? end : lane + 1;
      while (next < end && target_row(base + next) - next == row) ++next;
      *run++ = {row, static_cast<short>(lane), static_cast<short>(next)};
      lane = next;
    }
  }
  first_run_[vectors] = static_cast<int>(run - runs_.data());

  std::array<T*, widest_panel + tile_columns> places;
  std::fill_n(&places[columns.count], tile_columns, &spare_column_[simd::widest]);
  for (int side = 0; side < source.sides; ++side) {
    for (int j = 0; j < columns.count; ++j)
      places[j] = target.at(side, 0, target_row(columns.start + j));
    const Tile<T> first{source.at(side, top, inner.start),
                        source.stride,
                        scaled_.data(),
                        rounded_up(columns.count, lanes),
                        inner.count,
                        runs_.data(),
                        first_run_.data(),
                        places.data()};
    multiply(first, source.at(source.sides - 1 - side, columns.start, inner.start),
             source.pivots + inner.start, scaled_.data(), {columns.start - top, columns.count},
             vectors);
  }
}

template <class T>
void BlockEliminator<T>::update(const DenseBlock<T>& source, Span columns, const int* rows,
                                const int* local_row, const DenseBlock<T>& target) {
  subtract_product(
      source, {0, source.width}, columns, [=](int i) { return local_row[rows[i]]; }, target);
}

/// Halves the columns until they are few, so that most of the work is in large products.
template <class T>
bool BlockEliminator<T>::factorise(const DenseBlock<T>& block, Span columns,
                                   const T* least_pivots) {
  if (columns.count == tile_columns || columns.count == tile_columns / 2 || columns.count == 1) {
    return simd::on_widest_vectors([&](auto width) {
      using V = simd::Vector<T, width>;
      if (columns.count == 1) return eliminate_columns<V, 1>(block, columns.start, least_pivots);
      return columns.count == tile_columns
                 ? eliminate_columns<V, tile_columns>(block, columns.start, least_pivots)
                 : eliminate_columns<V, tile_columns / 2>(block, columns.start, least_pivots);
    });
  }
  const int unit =
      columns.count > tile_columns ? tile_columns : (columns.count > 2 ? tile_columns / 2 : 1);
  const Span left{columns.start, rounded_up(columns.count / 2, unit)};
  const Span right{left.end(), columns.count - left.count};
  if (!factorise(block, left, least_pivots)) return false;
  subtract_product(
      block, left, right, [](int i) { return i; }, block);
  return factorise(block, right, least_pivots);
}

// factorise() makes groups of `swept_columns` that start at the same vector, as both sweeps need.

template <class T>
void substitute_forwards(const DenseBlock<T>& block, T* x) {
  simd::on_widest_vectors([&](auto width) {
    using V = simd::Vector<T, width>;
    int j = 0;
    for (; j + swept_columns <= block.width; j += swept_columns)
      sweep_forwards<V, swept_columns>(block, j, x);
    for (; j < block.width; ++j) sweep_forwards<V, 1>(block, j, x);
#pragma omp simd
    for (j = 0; j < block.width; ++j) x[j] /= block.pivots[j];
  });
}

template <class T>
void substitute_backwards(const DenseBlock<T>& block, T* x) {
  simd::on_widest_vectors([&](auto width) {
    using V = simd::Vector<T, width>;
    int j = block.width;
    while (j % swept_columns != 0) sweep_backwards<V, 1>(block, --j, x);
    while (j > 0) sweep_backwards<V, swept_columns>(block, j -= swept_columns, x);
  });
}

template class BlockEliminator<float>;
template class BlockEliminator<double>;
template void substitute_forwards(const DenseBlock<float>&, float*);
template void substitute_forwards(const DenseBlock<double>&, double*);
template void substitute_backwards(const DenseBlock<float>&, float*);
template void substitute_backwards(const DenseBlock<double>&, double*);

}  // namespace stanchion::inline solver_linear
