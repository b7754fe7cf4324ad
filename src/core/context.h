// Threads and interrupts. Work is cut into chunks that depend on the size alone, and partial sums
// are added in chunk order, so a result does not depend on the number of threads.
#ifndef RANKINF_CORE_CONTEXT_H_
#define RANKINF_CORE_CONTEXT_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <vector>

namespace rankinf {

using Index = std::ptrdiff_t;
using Vector = std::vector<double>;

constexpr double kEpsilon = std::numeric_limits<double>::epsilon();
constexpr double kInfinity = std::numeric_limits<double>::infinity();

struct Context {
  int threads;
  // Throws if the user interrupted. Call it from the main thread, outside parallel regions.
  void (*poll)();
};

template <class Container>
Index length(const Container& x) {
  return static_cast<Index>(x.size());
}

// Runs task(0), ..., task(count - 1) in any order. A task must not throw.
template <class Task>
void for_tasks(const Context& context, Index count, const Task& task) {
  if (context.threads > 1 && count > 1) {
#ifdef _OPENMP
#pragma omp parallel for num_threads(context.threads) schedule(dynamic)
#endif
    for (Index k = 0; k < count; ++k) task(k);
  } else {
    for (Index k = 0; k < count; ++k) task(k);
  }
}

// The same, but each thread gets the same tasks on every call.
template <class Task>
void for_own_tasks(const Context& context, Index count, const Task& task) {
  if (context.threads > 1 && count > 1) {
#ifdef _OPENMP
#pragma omp parallel for num_threads(context.threads) schedule(static)
#endif
    for (Index k = 0; k < count; ++k) task(k);
  } else {
    for (Index k = 0; k < count; ++k) task(k);
  }
}

constexpr Index kChunk = 8192;

inline Index chunk_count(Index n) { return (n + kChunk - 1) / kChunk; }

// Runs body(begin, end) over chunks that cover [0, n).
template <class Body>
void for_chunks(const Context& context, Index n, const Body& body) {
  for_tasks(context, chunk_count(n),
            [&](Index k) { body(k * kChunk, std::min(n, (k + 1) * kChunk)); });
}

// Runs term(i, sums) for each i in [0, n), and returns the N sums that it adds to.
template <std::size_t N, class Term>
std::array<double, N> sum_over(const Context& context, Index n, const Term& term) {
  std::vector<std::array<double, N>> parts(chunk_count(n));
  for_chunks(context, n, [&](Index begin, Index end) {
    std::array<double, N> sums{};
    const Term local = term;
    for (Index i = begin; i < end; ++i) local(i, sums);
    parts[begin / kChunk] = sums;
  });
  std::array<double, N> total{};
  for (const auto& part : parts) {
    for (std::size_t k = 0; k < N; ++k) total[k] += part[k];
  }
  return total;
}

}  // namespace rankinf

#endif  // RANKINF_CORE_CONTEXT_H_
