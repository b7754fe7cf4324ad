// Portable vector arithmetic. A kernel is compiled twice, for the baseline processor and for AVX2,
// and the processor decides at run time.
#ifndef RANKINF_CORE_BASE_SIMD_H_
#define RANKINF_CORE_BASE_SIMD_H_

#include <cstdint>
#include <cstring>
#include <type_traits>

#include "context.h"

namespace rankinf {

using Pack = double __attribute__((vector_size(32)));
using PackBits = std::int64_t __attribute__((vector_size(32)));
constexpr Index kLanes = 4;

// How many numbers there are in a double, or in a pack.
template <class Lanes>
constexpr Index width_of() {
  return std::is_floating_point<Lanes>::value ? 1 : kLanes;
}

// Packs go by reference: by value, their calling convention would depend on the instruction set.
template <class Lanes>
void load(Lanes& to, const double* from) {
  std::memcpy(&to, from, sizeof to);
}
template <class Lanes>
void store(double* to, const Lanes& from) {
  std::memcpy(to, &from, sizeof from);
}
inline double lane_sum(const Pack& x) { return (x[0] + x[1]) + (x[2] + x[3]); }

// GCC on Windows does not align the stack for AVX.
#if defined(__x86_64__) && !defined(_WIN32) && !defined(RANKINF_NO_DISPATCH)
template <class Kernel>
__attribute__((target("avx2,fma"), flatten)) void run_avx2(const Kernel& kernel) {
  kernel();
}

template <class Kernel>
void vectorised(const Kernel& kernel) {
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    run_avx2(kernel);
  } else {
    kernel();
  }
}
#else
template <class Kernel>
void vectorised(const Kernel& kernel) {
  kernel();
}
#endif

// y += a x
inline void add_scaled(Index n, double a, const double* x, double* y) {
  Index i = 0;
  for (; i + kLanes <= n; i += kLanes) {
    Pack from, to;
    load(from, x + i);
    load(to, y + i);
    to += a * from;
    store(y + i, to);
  }
  for (; i < n; ++i) y[i] += a * x[i];
}

}  // namespace rankinf

#endif  // RANKINF_CORE_BASE_SIMD_H_
