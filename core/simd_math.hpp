#pragma once
// Logarithms and exponentials of a double or a simd::Vector. Those of the standard library would
// stop a loop vectorising. Both reduce their argument by a power of two, and then sum a series
// (Cody and Waite 1980).

#include <array>
#include <bit>
#include <numbers>

#include "core/simd.hpp"

namespace stanchion::simd {

template <class Number>
using BitsOf =
    std::conditional_t<IsVector<Number>, Vector<std::uint64_t, sizeof(Number)>, std::uint64_t>;

/// Adding it to a double leaves the nearest integer in the low bits.
constexpr double integer_shift = 0x1.8p52;

/// c[0] + c[1] x + ..., by Estrin's scheme, whose products do not wait for each other.
template <class Number, class Coefficient, std::size_t n>
Number polynomial(const Number& x, const std::array<Coefficient, n>& c) {
  if constexpr (n == 2) {
    return c[0] + c[1] * x;
  } else {
    std::array<Number, (n + 1) / 2> pairs;
    pairs.back() = c.back() - Number{};
#pragma GCC unroll 8
    for (std::size_t i = 0; i < n / 2; ++i) pairs[i] = c[2 * i] + c[2 * i + 1] * x;
    return polynomial(x * x, pairs);
  }
}

/// ln x for x > 0, given also x - 1, which may have more digits.
template <class Number>
Number logarithm(const Number& x, const Number& less_one) {
  using std::bit_cast;
  using Bits = BitsOf<Number>;
  constexpr auto offset =
      bit_cast<std::uint64_t>(1.0) - bit_cast<std::uint64_t>(std::numbers::sqrt2 / 2);
  // x = 2^k m, with m within a factor of sqrt(2) of one; ln m = 2 atanh((m - 1) / (m + 1)).
  const Bits biased = (bit_cast<Bits>(x) + offset) >> 52U;
  const Number k =
      bit_cast<Number>(biased + bit_cast<std::uint64_t>(integer_shift)) - (integer_shift + 1023);
  const auto m = bit_cast<Number>(bit_cast<Bits>(x) - ((biased - 1023) << 52U));
  const Number s = (k == 0 ? less_one : m - 1) / (m + 1);
  constexpr std::array series = {2.0,     2.0 / 3,  2.0 / 5,  2.0 / 7,
                                 2.0 / 9, 2.0 / 11, 2.0 / 13, 2.0 / 15};
  return k * std::numbers::ln2 + s * polynomial(s * s, series);
}

/// ln(1 + x) for x > -1, to about 1e-13.
template <class Number>
Number log1p(const Number& x) {
  return logarithm(1 + x, x);
}

/// e^x = scale (1 + rest). It saturates at e^±300.
template <class Number>
struct Exponential {
  explicit Exponential(const Number& given) {
    using Bits = BitsOf<Number>;
    const Number x = min(max(given, all<Number>(-300)), all<Number>(300));
    const Number shifted = x * std::numbers::log2e + integer_shift;
    const Number r = x - (shifted - integer_shift) * std::numbers::ln2;
    constexpr std::array series = {1.0,          1.0 / 2,       1.0 / 6,       1.0 / 24,
                                   1.0 / 120,    1.0 / 720,     1.0 / 5040,    1.0 / 40320,
                                   1.0 / 362880, 1.0 / 3628800, 1.0 / 39916800};
    scale = std::bit_cast<Number>((std::bit_cast<Bits>(shifted) + 1023) << 52U);
    rest = r * polynomial(r, series);
  }

  Number scale;
  Number rest;
};

/// e^x - 1, to about 1e-13.
template <class Number>
Number expm1(const Number& x) {
  const Exponential<Number> e(x);
  return e.scale * e.rest + (e.scale - 1);
}

/// x^y for x > 0, to about 1e-13.
template <class Number>
Number power(const Number& x, const std::type_identity_t<Number>& y) {
  const Exponential<Number> e(y * logarithm(x, x - 1));
  return e.scale * e.rest + e.scale;
}

}  // namespace stanchion::simd
