#include "core/simd.hpp"

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

namespace stanchion::simd {
namespace {

int processor_width() {
#ifdef STANCHION_CHOOSES_INSTRUCTIONS
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) return 16;
  const bool has_avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                          __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw");
  return has_avx512 ? 64 : 32;
#else
  return 16;
#endif
}

}  // namespace

int& width_in_use() {
  static int width = processor_width();
  return width;
}

#ifdef __SSE2__
WithoutSubnormals::WithoutSubnormals() : before_(_mm_getcsr()) {
  _mm_setcsr(before_ | _MM_FLUSH_ZERO_ON);
}
WithoutSubnormals::~WithoutSubnormals() { _mm_setcsr(before_); }
#else
WithoutSubnormals::WithoutSubnormals() = default;
WithoutSubnormals::~WithoutSubnormals() = default;
#endif

}  // namespace stanchion::simd
