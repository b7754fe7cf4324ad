// The most that each row can collect: the largest sum of w[j] value[j] over its open cells, where
// 0 <= w[j] <= capacity[j] and the w add up to the row's amount.
#ifndef RANKINF_CORE_FIT_KNAPSACK_H_
#define RANKINF_CORE_FIT_KNAPSACK_H_

#include <cmath>
#include <numeric>
#include <utility>

#include "../operators/sparse.h"
#include "sum-tree.h"

namespace rankinf {

struct Knapsacks {
  Compressed closed;  // for each row, the columns that it cannot use
  const double* amount;
  const double* doubt;  // how far rounding may have moved each amount
  const double* capacity;
  const double* value;
};

// A row fills the columns in order of value, and stops at one of value t. By duality, any t gives
// the bound t amount + sum of capacity[j] max(value[j] - t, 0), so rounding in the search for t
// can loosen the bound but not break it.
inline void best_knapsacks(const Context& context, const Knapsacks& k, double* best) {
  const Index n = k.closed.n;
  std::vector<std::pair<double, int>> sorted(n);
  for (Index j = 0; j < n; ++j) sorted[j] = {-k.value[j], static_cast<int>(j)};
  std::sort(sorted.begin(), sorted.end());
  std::vector<int> place(n), skipped;
  Vector capacity(n), filled(n);
  for (Index p = 0; p < n; ++p) {
    place[sorted[p].second] = static_cast<int>(p);
    capacity[p] = k.capacity[sorted[p].second];
  }
  std::partial_sum(capacity.begin(), capacity.end(), filled.begin());
  const SumTree room(n, [&](Index p) { return capacity[p]; });
  const SumTree worth(n, [&](Index p) { return -sorted[p].first * capacity[p]; });

  for (Index i = 0; i < n; ++i) {
    if (i % kChunk == 0) context.poll();
    best[i] = 0;
    const bool open = k.closed.start[i + 1] - k.closed.start[i] < n;
    if (k.amount[i] + k.doubt[i] == 0 || !open) continue;
    skipped.clear();
    for (Index e = k.closed.start[i]; e < k.closed.start[i + 1]; ++e) {
      skipped.push_back(place[k.closed.index[e]]);
    }
    std::sort(skipped.begin(), skipped.end());
    // `reach` is the amount plus the capacity of the closed columns passed so far.
    double reach = k.amount[i];
    Index from = 0;
    const int* const first = skipped.data();
    const int* last = first;
    for (; last != first + length(skipped); ++last) {
      if (*last > from && filled[*last - 1] >= reach) break;
      reach += capacity[*last];
      from = *last + 1;
    }
    const Index stop =
        std::lower_bound(filled.begin() + from, filled.end(), reach) - filled.begin();
    const double t = -sorted[std::min(stop, n - 1)].first;
    best[i] = sum_without(worth, 0, stop, first, last) +
              t * (k.amount[i] - sum_without(room, 0, stop, first, last)) +
              std::abs(t) * k.doubt[i];
  }
}

// The same, where each row may use only the columns that `links` lists for it.
inline void best_linked_knapsacks(const Context& context, const Knapsacks& k,
                                  const Compressed& links, double* best) {
  std::vector<int> columns;
  for (Index i = 0; i < links.n; ++i) {
    if (i % kChunk == 0) context.poll();
    best[i] = 0;
    columns.assign(links.index + links.start[i], links.index + links.start[i + 1]);
    if (k.amount[i] + k.doubt[i] == 0 || columns.empty()) continue;
    std::sort(columns.begin(), columns.end(),
              [&](int a, int b) { return k.value[a] > k.value[b]; });
    double unplaced = k.amount[i];
    auto column = columns.begin();
    for (; column + 1 != columns.end() && k.capacity[*column] < unplaced; ++column) {
      best[i] += k.capacity[*column] * k.value[*column];
      unplaced -= k.capacity[*column];
    }
    best[i] += k.value[*column] * unplaced + std::abs(k.value[*column]) * k.doubt[i];
  }
}

}  // namespace rankinf

#endif  // RANKINF_CORE_FIT_KNAPSACK_H_
