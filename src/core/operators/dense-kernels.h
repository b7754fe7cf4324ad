// Sums and products of a square column-major matrix, shared among threads.
#ifndef RANKINF_CORE_OPERATORS_DENSE_KERNELS_H_
#define RANKINF_CORE_OPERATORS_DENSE_KERNELS_H_

#include <cmath>

#include "../base/simd.h"
#include "operator.h"

namespace rankinf {
namespace dense {

// Kernels take this many columns at a time, to touch the vector less often than the matrix.
constexpr Index kWidth = 8;

// A column is summed in runs of this many rows, which keeps the chains of additions short.
constexpr Index kRowsInRun = 64;

// The most additions that one term passes through, in a sum along a row or a column of n entries.
inline Index most_additions(Index n) {
  // The longest chains beyond n / kRowsInRun come just below the sizes at which Bands has more.
  constexpr Index kBeyondRuns = 50;
  return std::min(n / kLanes + 2 * kWidth, n / kRowsInRun + kBeyondRuns);
}

// y += w x, over Width columns of length n that start `stride` apart.
template <Index Width>
void add_columns(const double* w, Index n, Index stride, const double* x, double* y) {
  double factor[Width];
  std::copy(x, x + Width, factor);
  Index i = 0;
  for (; i + kLanes <= n; i += kLanes) {
    Pack sum{}, entry;
#pragma GCC unroll 8
    for (Index k = 0; k < Width; ++k) {
      load(entry, w + k * stride + i);
      sum += factor[k] * entry;
    }
    load(entry, y + i);
    entry += sum;
    store(y + i, entry);
  }
  for (; i < n; ++i) {
    double sum = 0;
    for (Index k = 0; k < Width; ++k) sum += factor[k] * w[k * stride + i];
    y[i] += sum;
  }
}

// y = w' x, over Width columns of length n that start `stride` apart.
template <Index Width>
void dot_columns(const double* w, Index n, Index stride, const double* x, double* y) {
  Pack sums[Width] = {};
  Index i = 0;
  while (i + kLanes <= n) {
    Pack run[Width] = {};
    for (const Index end = std::min(n, i + kRowsInRun); i + kLanes <= end; i += kLanes) {
      Pack factor, entry;
      load(factor, x + i);
#pragma GCC unroll 8
      for (Index k = 0; k < Width; ++k) {
        load(entry, w + k * stride + i);
        run[k] += factor * entry;
      }
    }
#pragma GCC unroll 8
    for (Index k = 0; k < Width; ++k) sums[k] += run[k];
  }
  for (Index k = 0; k < Width; ++k) {
    y[k] = lane_sum(sums[k]);
    for (Index rest = i; rest < n; ++rest) y[k] += x[rest] * w[k * stride + rest];
  }
}

// Adds Width columns to `rows`, writes their sums to `columns`, and tells if a sign bit is set.
template <Index Width>
bool scan_columns(const double* w, Index n, double* rows, double* columns) {
  Pack sums[Width] = {};
  PackBits bits{};
  Index i = 0;
  while (i + kLanes <= n) {
    Pack run[Width] = {};
    for (const Index end = std::min(n, i + kRowsInRun); i + kLanes <= end; i += kLanes) {
      Pack across{}, entry;
      PackBits raw;
#pragma GCC unroll 8
      for (Index k = 0; k < Width; ++k) {
        __builtin_prefetch(w + k * n + std::min(i + 64, n - 1));
        load(entry, w + k * n + i);
        load(raw, w + k * n + i);
        run[k] += entry;
        across += entry;
        bits |= raw;
      }
      load(entry, rows + i);
      entry += across;
      store(rows + i, entry);
    }
#pragma GCC unroll 8
    for (Index k = 0; k < Width; ++k) sums[k] += run[k];
  }
  bool any_sign = (bits[0] | bits[1] | bits[2] | bits[3]) < 0;
  for (Index k = 0; k < Width; ++k) {
    columns[k] = lane_sum(sums[k]);
    for (Index rest = i; rest < n; ++rest) {
      const double entry = w[k * n + rest];
      columns[k] += entry;
      rows[rest] += entry;
      any_sign = any_sign || std::signbit(entry);
    }
  }
  return any_sign;
}

// The part of a product that columns [begin, end) give: y += w x, or those entries of y = w' x.
inline void multiply_range(const double* w, Index n, Index stride, Index begin, Index end,
                           bool transposed, const double* x, double* y) {
  Index j = begin;
  if (transposed) {
    for (; j + kWidth <= end; j += kWidth) dot_columns<kWidth>(w + j * stride, n, stride, x, y + j);
    for (; j < end; ++j) dot_columns<1>(w + j * stride, n, stride, x, y + j);
  } else {
    for (; j + kWidth <= end; j += kWidth) add_columns<kWidth>(w + j * stride, n, stride, x + j, y);
    for (; j < end; ++j) add_columns<1>(w + j * stride, n, stride, x + j, y);
  }
}

// scan_columns() for columns [begin, end).
inline bool scan_range(const double* w, Index n, Index begin, Index end, double* rows,
                       double* columns) {
  bool any_sign = false;
  Index j = begin;
  for (; j + kWidth <= end; j += kWidth) {
    any_sign = scan_columns<kWidth>(w + j * n, n, rows, columns + j) || any_sign;
  }
  for (; j < end; ++j) any_sign = scan_columns<1>(w + j * n, n, rows, columns + j) || any_sign;
  return any_sign;
}

// The matrix cut into bands of columns, each with a private vector for sums across them.
class Bands {
 public:
  static constexpr Index kMost = 8;

  explicit Bands(Index n)
      : n_(n),
        count_(n < 320    ? 1
               : n < 1280 ? kMost / 2
                          : kMost),
        width_((n + count_ * kWidth - 1) / (count_ * kWidth) * kWidth),
        partial_(new double[count_ * n]) {}

  // Calls task(band, begin, end) for each band. A thread keeps its bands from run to run and takes
  // them in alternate directions, so it starts with those that are still in its cache.
  template <class Task>
  void run(const Context& context, const Task& task) {
    const Index teams = std::min<Index>(context.threads, count_);
    static bool turn = false;
    const bool backward = turn = !turn;
    const auto run_team = [&](Index team) {
      vectorised([&] {
        const Index first = count_ * team / teams, last = count_ * (team + 1) / teams - 1;
        for (Index k = first; k <= last; ++k) {
          const Index band = backward ? first + last - k : k;
          std::fill(partial(band), partial(band) + n_, 0.0);
          task(band, std::min(n_, band * width_), std::min(n_, (band + 1) * width_));
        }
      });
    };
    for_tasks(context, teams, run_team, Share::kOwn);
  }

  double* partial(Index band) { return partial_.get() + band * n_; }

  // Writes the sum of the private vectors to `total`.
  void collect(double* total) {
    std::fill(total, total + n_, 0.0);
    vectorised([&] {
      for (Index band = 0; band < count_; ++band) add_scaled(n_, 1, partial(band), total);
    });
  }

 private:
  Index n_, count_, width_;
  std::unique_ptr<double[]> partial_;
};

inline void scan(const Context& context, const double* w, Index n, Sums& sums) {
  Bands bands(n);
  std::array<bool, Bands::kMost> signs{};
  bands.run(context, [&](Index band, Index begin, Index end) {
    signs[band] = scan_range(w, n, begin, end, bands.partial(band), sums.columns);
  });
  bands.collect(sums.rows);
  sums.any_sign = std::count(signs.begin(), signs.end(), true) > 0;
}

}  // namespace dense
}  // namespace rankinf

#endif  // RANKINF_CORE_OPERATORS_DENSE_KERNELS_H_
