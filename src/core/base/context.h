// Threads and interrupts. Work is cut into chunks that depend on the size alone, and partial sums
// are added in chunk order, so a result does not depend on the number of threads.
#ifndef RANKINF_CORE_BASE_CONTEXT_H_
#define RANKINF_CORE_BASE_CONTEXT_H_

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <cstddef>
#include <limits>
#include <vector>

#ifdef _OPENMP
#include <omp.h>
#endif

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

// When other programs hold the cores, every parallel region waits for the scheduler to run its
// threads, which can be ten times slower than one thread alone. So when waits outweigh the work,
// they rest for a while.
class Pacer {
 public:
  using Clock = std::chrono::steady_clock;

  static Pacer& shared() {
    static Pacer pacer;
    return pacer;
  }

  bool resting() const { return Clock::now() < until_; }

  // After a region that began at `start`, in which the main thread was busy until `done`.
  void observe(Clock::time_point start, Clock::time_point done) {
    const std::chrono::milliseconds stall(1), limit(10), rest(250);
    const auto now = Clock::now();
    // The other threads saved about as much time as this one worked.
    if (now - done > stall) loss_ += now - done;
    loss_ -= std::min(loss_, done - start);
    if (loss_ < limit) return;
    until_ = now + rest;
    loss_ = limit - stall;
  }

 private:
  Clock::time_point until_;
  Clock::duration loss_{};
};

// kOwn gives each thread the same tasks on every call, and so the use of its cache.
enum class Share { kAny, kOwn };

// Runs task(0), ..., task(count - 1) in any order. A task must not throw.
template <class Task>
void for_tasks(const Context& context, Index count, const Task& task, Share share = Share::kAny) {
#ifdef _OPENMP
  if (context.threads > 1 && count > 1 && !Pacer::shared().resting()) {
    const auto start = Pacer::Clock::now();
    auto done = start;
    const Index batch = share == Share::kOwn ? (count + context.threads - 1) / context.threads : 1;
    std::atomic<Index> next{context.threads * batch};
#pragma omp parallel num_threads(context.threads)
    {
      // OpenMP may grant fewer threads than were asked for.
      const int id = omp_get_thread_num(), granted = omp_get_num_threads();
      for (Index slot = id; slot < context.threads; slot += granted) {
        for (Index first = slot * batch; first < count; first = next.fetch_add(batch)) {
          for (Index k = first; k < std::min(count, first + batch); ++k) task(k);
        }
      }
      if (id == 0) done = Pacer::Clock::now();
    }
    return Pacer::shared().observe(start, done);
  }
#else
  static_cast<void>(context);
  static_cast<void>(share);
#endif
  for (Index k = 0; k < count; ++k) task(k);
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

#endif  // RANKINF_CORE_BASE_CONTEXT_H_
