#pragma once
// Vector instructions, chosen at run time. There are three ways to use them:
//  - Mark a plain loop's function STANCHION_VECTORISED, and the compiler vectorises it.
//  - Mark a function STANCHION_WITH_AVX2 if it has no use for more than four lanes.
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
#define STANCHION_WITH_AVX2
#elif __GNUC__ >= 12
#define STANCHION_VECTORISED \
  __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default"), flatten))
#define STANCHION_WITH_AVX2 __attribute__((target_clones("arch=x86-64-v3", "default"), flatten))
#else
#define STANCHION_VECTORISED __attribute__((target_clones("avx2", "default"), flatten))
#define STANCHION_WITH_AVX2 STANCHION_VECTORISED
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

/// For the four nodes or points of an element. Two registers hold it where one cannot.
using Four = Vector<double, 32>;

/// The sum of each.
inline Four sums_of(const Four& a, const Four& b, const Four& c, const Four& d) {
  const Four ab = Four{a[0], b[0], a[2], b[2]} + Four{a[1], b[1], a[3], b[3]};
  const Four cd = Four{c[0], d[0], c[2], d[2]} + Four{c[1], d[1], c[3], d[3]};
  return Four{ab[0], ab[1], cd[0], cd[1]} + Four{ab[2], ab[3], cd[2], cd[3]};
}

/// Asks for memory that will soon be needed. A wrong address does no harm.
inline void prefetch(const void* first, std::size_t bytes = 1) {
  constexpr std::size_t cache_line = 64;
  for (std::size_t i = 0; i < bytes; i += cache_line)
    __builtin_prefetch(static_cast<const char*>(first) + i);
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
