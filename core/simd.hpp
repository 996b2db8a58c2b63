#pragma once
// Vector instructions, chosen at run time. There are two ways to use them:
//  - Mark a plain loop's function STANCHION_VECTORISED, and the compiler vectorises it.
//  - Write a formula for any `Number`, and call it on a simd::Vector within on_widest_vectors().

#include <cmath>
#include <cstdint>
#include <cstring>
#include <type_traits>

// Clang does not inline a whole tree of calls into a function for other instructions.
#if defined(__x86_64__) && defined(__linux__) && !defined(__clang__) && \
    !defined(__SANITIZE_ADDRESS__)
#define STANCHION_CHOOSES_INSTRUCTIONS
#endif

#if !defined(STANCHION_CHOOSES_INSTRUCTIONS)
#define STANCHION_VECTORISED
#elif __GNUC__ >= 12
#define STANCHION_VECTORISED __attribute__((target_clones("arch=x86-64-v3", "default"), flatten))
#else
#define STANCHION_VECTORISED __attribute__((target_clones("avx2", "default"), flatten))
#endif

namespace stanchion::simd {

template <class T, int bytes>
struct VectorOf {
  using Type [[gnu::vector_size(bytes)]] = T;
};

/// The numbers in one register. Arithmetic acts on each lane, and so does `a < b ? x : y`. Keep a
/// comparison within its `?:`, or GCC takes the lanes one at a time.
template <class T, int bytes>
using Vector = typename VectorOf<T, bytes>::Type;

/// The size of a register: 16 bytes in SSE2 and NEON, 32 in AVX2 and 64 in AVX-512.
template <int bytes>
using Width = std::integral_constant<int, bytes>;
constexpr int widest = 64;

/// That which on_widest_vectors() uses. It starts as the processor's; a test may lower it.
int& width_in_use();

template <class Kernel>
[[gnu::flatten, gnu::noinline]] auto on_any_processor(Kernel& kernel) {
  return kernel(Width<16>{});
}

#ifdef STANCHION_CHOOSES_INSTRUCTIONS
template <class Kernel>
[[gnu::flatten, gnu::noinline, gnu::target("avx2,fma")]] auto on_avx2(Kernel& kernel) {
  return kernel(Width<32>{});
}

template <class Kernel>
[[gnu::flatten, gnu::noinline, gnu::target("avx512f,avx512dq,avx512vl,avx512bw,fma")]] auto
on_avx512(Kernel& kernel) {
  return kernel(Width<64>{});
}
#endif

/// Calls kernel(Width). It is compiled once for each width, with everything that it calls.
template <class Kernel>
auto on_widest_vectors(Kernel kernel) {
#ifdef STANCHION_CHOOSES_INSTRUCTIONS
  static const int& width = width_in_use();
  if (width == 64) return on_avx512(kernel);
  if (width == 32) return on_avx2(kernel);
#endif
  return on_any_processor(kernel);
}

/// While it lives, this thread takes numbers that are too small to be normal for zero. Some
/// processors need a hundred cycles for each, and the fill of a factor in float can have many.
class WithoutSubnormals {
 public:
  WithoutSubnormals();
  WithoutSubnormals(const WithoutSubnormals&) = delete;
  WithoutSubnormals& operator=(const WithoutSubnormals&) = delete;
  ~WithoutSubnormals();

 private:
  [[maybe_unused]] unsigned before_ = 0;
};

template <class V>
concept IsVector = !std::is_class_v<V> && !std::is_pointer_v<V> && requires(V v) {
  v[0];
};

template <class V, class T = double>
constexpr int lanes = sizeof(V) / sizeof(T);

/// The memory need not be aligned.
template <class V, class T>
V load(const T* first) {
  V v;
  std::memcpy(&v, first, sizeof v);
  return v;
}

template <class V, class T>
void store(T* first, const V& v) {
  std::memcpy(first, &v, sizeof v);
}

/// The same number in every lane.
template <class Number>
Number all(double x) {
  return x - Number{};  // Not a sum, which would take an instruction to turn -0 into 0.
}

template <IsVector V>
auto sum_of(const V& v) {
  using T = std::remove_cvref_t<decltype(v[0])>;
  if constexpr (sizeof(V) == 2 * sizeof(T)) {
    return v[0] + v[1];
  } else {
    Vector<T, sizeof(V) / 2> halves[2];  // NOLINT(modernize-avoid-c-arrays)
    std::memcpy(&halves, &v, sizeof v);
    return sum_of(halves[0] + halves[1]);
  }
}

// std::min and std::max return references, which keeps some compilers from vectorising.
inline double min(double a, double b) { return a < b ? a : b; }
inline double max(double a, double b) { return a > b ? a : b; }
inline double clamp(double x, double low, double high) { return min(max(x, low), high); }

template <IsVector V>
V min(const V& a, const V& b) {
  return a < b ? a : b;
}

template <IsVector V>
V max(const V& a, const V& b) {
  return a > b ? a : b;
}

template <IsVector V>
V abs(const V& x) {
  return max(x, -x);
}

template <IsVector V>
V sqrt(const V& x) {
  V root;
#pragma GCC unroll 8
  for (int i = 0; i < lanes<V>; ++i) root[i] = std::sqrt(x[i]);
  return root;
}

}  // namespace stanchion::simd
