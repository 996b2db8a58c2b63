#pragma once
// Vectors and tensors of three dimensions, whose entries may be doubles, duals or simd::Vectors.
// Their loops are unrolled, so that the entries stay in registers.

#include <array>
#include <utility>

namespace stanchion::inline elements {

/// Calls visit(0), ..., visit(n - 1), each with a constant.
template <int n, class Visit>
constexpr void for_each_index(Visit visit) {
  [&]<int... i>(std::integer_sequence<int, i...>) {
    (visit(std::integral_constant<int, i>{}), ...);
  }
  (std::make_integer_sequence<int, n>{});
}

/// {entry(0), ..., entry(n - 1)}.
template <int n, class Entry>
constexpr auto array_of(Entry entry) {
  return [&]<int... i>(std::integer_sequence<int, i...>) {
    return std::array<decltype(entry(0)), n>{entry(i)...};
  }
  (std::make_integer_sequence<int, n>{});
}

/// term(0) + ... + term(n - 1).
template <int n, class Term>
constexpr auto sum_over(Term term) {
  return [&]<int... i>(std::integer_sequence<int, i...>) { return (... + term(i)); }
  (std::make_integer_sequence<int, n>{});
}

template <class Number>
using Triple = std::array<Number, 3>;
/// By rows.
template <class Number>
using Tensor = Triple<Triple<Number>>;

template <class Entry>
auto tensor_of(Entry entry) {
  return array_of<3>([&](int i) { return array_of<3>([&](int j) { return entry(i, j); }); });
}

template <class A, class B>
auto dot(const Triple<A>& a, const Triple<B>& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

template <class Number>
Triple<Number> cross(const Triple<Number>& a, const Triple<Number>& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

template <class Number>
Number mean_of(const Triple<Number>& a) {
  return (a[0] + a[1] + a[2]) * (1.0 / 3);
}

template <class Number>
Triple<Number> deviator_of(const Triple<Number>& a) {
  const Number mean = mean_of(a);
  return {a[0] - mean, a[1] - mean, a[2] - mean};
}

/// a v
template <class A, class B>
auto mapped(const Tensor<A>& a, const Triple<B>& v) {
  return array_of<3>([&](int i) { return dot(a[i], v); });
}

/// a b^T
template <class A, class B>
auto times_transposed(const Tensor<A>& a, const Tensor<B>& b) {
  return tensor_of([&](int i, int j) { return dot(a[i], b[j]); });
}

template <class Number>
Tensor<Number> transposed(const Tensor<Number>& a) {
  return tensor_of([&](int i, int j) { return a[j][i]; });
}

template <class A, class B>
auto times(const Tensor<A>& a, const Tensor<B>& b) {
  return times_transposed(a, transposed(b));
}

/// a^T b
template <class A, class B>
auto transposed_times(const Tensor<A>& a, const Tensor<B>& b) {
  return times(transposed(a), b);
}

/// a b^T
template <class A, class B>
auto outer(const Triple<A>& a, const Triple<B>& b) {
  return tensor_of([&](int i, int j) { return a[i] * b[j]; });
}

template <class Number>
Tensor<Number> identity_times(const Number& x) {
  return tensor_of([&](int i, int j) { return i == j ? x : Number{}; });
}

/// spin_of(a) b = a x b.
template <class Number>
Tensor<Number> spin_of(const Triple<Number>& a) {
  return {{{Number{}, -a[2], a[1]}, {a[2], Number{}, -a[0]}, {-a[1], a[0], Number{}}}};
}

// Sums and multiples, of triples and of tensors alike. They stand apart, since they would also act
// on any Xyz.
namespace tensor_operators {

template <class A, class B>
auto operator+(const Triple<A>& a, const Triple<B>& b) {
  return Triple<decltype(A{} + B{})>{a[0] + b[0], a[1] + b[1], a[2] + b[2]};
}
template <class A, class B>
auto operator+(const Tensor<A>& a, const Tensor<B>& b) {
  return std::array{a[0] + b[0], a[1] + b[1], a[2] + b[2]};
}

template <class A, class B>
auto operator-(const Triple<A>& a, const Triple<B>& b) {
  return Triple<decltype(A{} - B{})>{a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}
template <class A, class B>
auto operator-(const Tensor<A>& a, const Tensor<B>& b) {
  return std::array{a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}

template <class Factor, class A>
auto operator*(const Factor& factor, const Triple<A>& a) {
  return Triple<decltype(factor * A{})>{factor * a[0], factor * a[1], factor * a[2]};
}
template <class Factor, class A>
auto operator*(const Factor& factor, const Tensor<A>& a) {
  return std::array{factor * a[0], factor * a[1], factor * a[2]};
}

}  // namespace tensor_operators

template <class Number>
Tensor<Number> cofactors_of(const Tensor<Number>& a) {
  return {cross(a[1], a[2]), cross(a[2], a[0]), cross(a[0], a[1])};
}

}  // namespace stanchion::inline elements
