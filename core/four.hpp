#pragma once
// Four numbers in one instruction, for short loops that a compiler vectorises badly by itself.

#include "core/simd.hpp"

namespace stanchion::simd {

using Four [[gnu::vector_size(32)]] = double;
using FourInMemory [[gnu::vector_size(32), gnu::aligned(8), gnu::may_alias]] = double;

/// The four that start here. Clang would take a reference to be aligned as a Four is.
inline FourInMemory* four_at(double* first) { return reinterpret_cast<FourInMemory*>(first); }
inline const FourInMemory* four_at(const double* first) {
  return reinterpret_cast<const FourInMemory*>(first);
}

inline double sum_of(const Four& four) { return (four[0] + four[1]) + (four[2] + four[3]); }

}  // namespace stanchion::simd
