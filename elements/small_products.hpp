#pragma once
// Products of an element's matrices. Eigen's own are tied to the instructions of the oldest
// processor that the program must run on, and take several times as long. These take those of their
// caller, if it is marked STANCHION_WITH_AVX2.

#include <Eigen/Core>
#include <array>
#include <cassert>

#include "core/simd.hpp"

namespace stanchion::inline elements {

/// c += a b. The columns of a, and those of c, must each lie together in memory.
template <class C, class A, class B>
void add_product(C&& c, const A& a, const B& b) {
  constexpr int rows = A::RowsAtCompileTime;
  constexpr int inner = A::ColsAtCompileTime;
  static_assert(!A::IsRowMajor && B::RowsAtCompileTime == inner);
  assert(a.innerStride() == 1 && c.innerStride() == 1);
  const double* left = a.data();
  double* out = c.data();
  for (int j = 0; j < B::ColsAtCompileTime; ++j, out += c.outerStride()) {
    std::array<double, inner> factors;
#pragma GCC unroll 24
    for (int k = 0; k < inner; ++k) factors[k] = b.coeff(k, j);
#pragma GCC unroll 6
    for (int i = 0; i < rows - rows % 4; i += 4) {
      auto sum = simd::load<simd::Four>(out + i);
#pragma GCC unroll 24
      for (int k = 0; k < inner; ++k)
        sum += factors[k] * simd::load<simd::Four>(left + k * a.outerStride() + i);
      simd::store(out + i, sum);
    }
    for (int i = rows - rows % 4; i < rows; ++i) {
      double sum = out[i];
#pragma GCC unroll 24
      for (int k = 0; k < inner; ++k) sum += factors[k] * left[k * a.outerStride() + i];
      out[i] = sum;
    }
  }
}

template <class A, class B>
auto product_of(const A& a, const B& b) {
  using Product = Eigen::Matrix<double, A::RowsAtCompileTime, B::ColsAtCompileTime>;
  Product c = Product::Zero();
  add_product(c, a, b);
  return c;
}

/// Replaces a square matrix with its symmetric part.
template <class Matrix>
void symmetrise(Matrix& a) {
  for (int j = 0; j < Matrix::ColsAtCompileTime; ++j) {
    for (int i = 0; i < j; ++i) a(i, j) = a(j, i) = (a(i, j) + a(j, i)) / 2;
  }
}

}  // namespace stanchion::inline elements
