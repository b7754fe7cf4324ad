// Sums and products of a square compressed matrix that stays in the caller's memory.
#ifndef RANKINF_CORE_OPERATORS_SPARSE_H_
#define RANKINF_CORE_OPERATORS_SPARSE_H_

#include <cmath>

#include "../base/simd.h"
#include "operator.h"

namespace rankinf {

// Line k (a row or a column) holds index[start[k]], ..., index[start[k + 1] - 1], from 0, in any
// order; repeats add. Without values, every entry is 1.
struct Compressed {
  Index n;
  const int* start;
  const int* index;
  const double* value;

  double at(Index entry) const { return value != nullptr ? value[entry] : 1; }
};

// The matrix diag(left) M diag(right), where the lines of M are its rows.
struct ScaledRows {
  Compressed m;
  Scale left, right;
};

inline Compressed view(const Rows& rows) {
  return {rows.size(), rows.start.data(), rows.column.data(), rows.value.data()};
}

namespace sparse {

// The most nodes whose vector stays in a processor's own cache.
constexpr Index kCached = 200000;

// In these sums, fetch(k, term) sets a term, which is a double or a pack of them.
template <class Lanes, class Fetch>
void sum_run(Index begin, Index end, const Fetch& fetch, Lanes& sum) {
  Lanes even{}, odd{}, term;
  Index k = begin;
  for (; k + 1 < end; k += 2) {
    fetch(k, term);
    even += term;
    fetch(k + 1, term);
    odd += term;
  }
  if (k < end) {
    fetch(k, term);
    even += term;
  }
  sum = even + odd;
}

// A hub's line is summed in runs, with compensation, so that rounding does not grow with degree.
template <class Lanes, class Fetch>
void sum_line(Index begin, Index end, const Fetch& fetch, Lanes& sum) {
  if (end - begin <= kRun) return sum_run(begin, end, fetch, sum);
  Lanes total{}, lost{}, run;
  for (Index k = begin; k < end; k += kRun) {
    sum_run(k, std::min(end, k + kRun), fetch, run);
    run -= lost;
    const Lanes next = total + run;
    lost = (next - total) - run;
    total = next;
  }
  sum = total;
}

template <class Term>
double line_sum(Index begin, Index end, const Term& term) {
  double sum = 0;
  const auto fetch = [&](Index k, double& value) { value = term(k); };
  sum_line(begin, end, fetch, sum);
  return sum;
}

// Calls use(k, sum) for k in [begin, end), with the sum over line k of its entries times at(entry).
template <class At, class Use>
void sum_lines(const Compressed& m, const At& at, Index begin, Index end, const Use& use) {
  const int* start = m.start;
  const double* value = m.value;
  if (value == nullptr) {
    for (Index k = begin; k < end; ++k) use(k, line_sum(start[k], start[k + 1], at));
  } else {
    const auto term = [=](Index e) { return value[e] * at(e); };
    for (Index k = begin; k < end; ++k) use(k, line_sum(start[k], start[k + 1], term));
  }
}

// Calls use(k, sum) with the product of line k and x, for k in [begin, end).
template <class Use>
void gather(const Compressed& m, const double* x, Index begin, Index end, const Use& use) {
  // Once x outgrows the cache, ask for it early: the processor cannot see past the end of a line.
  constexpr Index kAhead = 64;
  const int* index = m.index;
  if (m.n > kCached && m.start[end] + kAhead <= m.start[m.n]) {
    const auto at = [=](Index e) {
      __builtin_prefetch(x + index[e + kAhead]);
      return x[index[e]];
    };
    sum_lines(m, at, begin, end, use);
  } else {
    const auto at = [=](Index e) { return x[index[e]]; };
    sum_lines(m, at, begin, end, use);
  }
}

// The lines of `m` are columns.
inline void scan(const Compressed& m, Sums& sums) {
  sums.any_sign = false;
  if (m.value == nullptr) {
    std::fill(sums.rows, sums.rows + m.n, 0.0);
    for (Index e = 0; e < m.start[m.n]; ++e) ++sums.rows[m.index[e]];
    for (Index j = 0; j < m.n; ++j) sums.columns[j] = m.start[j + 1] - m.start[j];
    return;
  }
  // Weights are summed with compensation, or the rounding of a hub's total would spoil its shares.
  struct Total {
    double sum, lost;
  };
  auto rows = reserved<Total>(m.n);
  rows.assign(m.n, {0, 0});
  bool any_sign = false;
  for (Index j = 0; j < m.n; ++j) {
    sums.columns[j] = line_sum(m.start[j], m.start[j + 1], [&](Index e) {
      Total& row = rows[m.index[e]];
      const double term = m.value[e] - row.lost, next = row.sum + term;
      row = {next, (next - row.sum) - term};
      any_sign = any_sign || std::signbit(m.value[e]);
      return m.value[e];
    });
  }
  std::transform(rows.begin(), rows.end(), sums.rows, [](const Total& row) { return row.sum; });
  sums.any_sign = any_sign;
}

}  // namespace sparse

// A = diag(left) M diag(right). Products run in parallel when the lines of M are its rows; by
// columns they are serial, which beats transposing for the sake of one product.
class SparseOperator : public Operator {
 public:
  SparseOperator(const Context& context, const Compressed& m, bool by_rows = true, Scale left = {},
                 Scale right = {})
      : context_(context),
        m_(m),
        by_rows_(by_rows),
        left_(left),
        right_(right),
        rows_{m, left, right} {}

  Index size() const override { return m_.n; }
  Storage storage() const override { return by_rows_ ? Storage::kSparse : Storage::kHidden; }
  const ScaledRows* scaled_rows() const override { return by_rows_ ? &rows_ : nullptr; }

  void apply(const double* x, double* y) const override {
    if (by_rows_) {
      apply_by_rows(x, y);
    } else {
      apply_by_columns(x, y);
    }
  }

  double rounding() const override {
    if (!by_rows_) return product_rounding(m_.start[m_.n], kCarefulAdditions);
    Index longest = 0;
    for (Index i = 0; i < m_.n && longest <= kRun; ++i) {
      longest = std::max<Index>(longest, m_.start[i + 1] - m_.start[i]);
    }
    const Index additions = std::min(longest, kRun) / 2 + 2;
    // Counts of edges are exact. A factor on the right may be the sum of a column of any length.
    if (m_.value == nullptr) return product_rounding(additions, 0);
    return product_rounding(additions, right_.each != nullptr ? kCarefulAdditions : additions);
  }

  // The waits between stages are a fair price only where products are slow.
  bool sweeps() const override { return by_rows_ && m_.n > sparse::kCached; }

  // The rows of one stage do not see each other's new values, so threads can share it.
  void sweep(const double* b, const double* x, double* y) const override {
    constexpr Index kStages = 12;
    if (x != nullptr) {
      scale(x, 0, m_.n);
    } else {
      if (!scaled_) scaled_ = uninitialised<double>(m_.n);
      std::fill_n(scaled_.get(), m_.n, 0.0);
    }
    for (Index stage = 0; stage < kStages; ++stage) {
      const Index begin = m_.n * stage / kStages, end = m_.n * (stage + 1) / kStages;
      multiply_rows(scaled_.get(), 1, begin, end, y);
      if (b != nullptr) add_scaled(end - begin, 1, b + begin, y + begin);
      if (end < m_.n) scale(y, begin, end);
    }
  }

  Rows rows() const override {
    Rows out;
    out.column.reserve(m_.start[m_.n]);
    out.value.reserve(m_.start[m_.n]);
    for (Index i = 0; i < m_.n; ++i) {
      for (Index e = m_.start[i]; e < m_.start[i + 1]; ++e) {
        out.add(m_.index[e], left_[i] * m_.at(e) * right_[m_.index[e]]);
      }
      out.end_row();
    }
    return out;
  }

 private:
  // scaled_ = right x, from `begin` to `end`.
  void scale(const double* x, Index begin, Index end) const {
    if (!scaled_) scaled_ = uninitialised<double>(m_.n);
    const Scale right = right_;
    double* out = scaled_.get();
    for_chunks(context_, end - begin, [=](Index first, Index last) {
      for (Index i = begin + first; i < begin + last; ++i) out[i] = right[i] * x[i];
    });
  }

  // y = factor left M x, from `begin` to `end`. Hubs make rows uneven, so tasks are small.
  void multiply_rows(const double* x, double factor, Index begin, Index end, double* y) const {
    const Index rows = m_.start[m_.n] > 50000 ? 512 : kChunk;
    const Scale left = left_;
    for_tasks(context_, (end - begin + rows - 1) / rows, [&](Index task) {
      const Index first = begin + task * rows;
      vectorised([&] {
        sparse::gather(m_, x, first, std::min(end, first + rows),
                       [=](Index i, double sum) { y[i] = left[i] * factor * sum; });
      });
    });
  }

  void apply_by_rows(const double* x, double* y) const {
    if (right_.each == nullptr) return multiply_rows(x, right_.all, 0, m_.n, y);
    scale(x, 0, m_.n);
    multiply_rows(scaled_.get(), 1, 0, m_.n, y);
  }

  void apply_by_columns(const double* x, double* y) const {
    std::fill(y, y + m_.n, 0.0);
    for (Index j = 0; j < m_.n; ++j) {
      const double factor = right_[j] * x[j];
      for (Index e = m_.start[j]; e < m_.start[j + 1]; ++e) y[m_.index[e]] += m_.at(e) * factor;
    }
    for (Index i = 0; i < m_.n; ++i) y[i] *= left_[i];
  }

  Context context_;
  Compressed m_;
  bool by_rows_;
  Scale left_, right_;
  ScaledRows rows_;
  mutable std::unique_ptr<double[]> scaled_;
};

}  // namespace rankinf

#endif  // RANKINF_CORE_OPERATORS_SPARSE_H_
