// The strong components of a graph in which row i depends on node j if it has an entry (i, j).
#ifndef RANKINF_CORE_SOLVE_STRONG_ORDER_H_
#define RANKINF_CORE_SOLVE_STRONG_ORDER_H_

#include <numeric>

#include "../operators/sparse.h"

namespace rankinf {

// Each component comes after those that it depends on. Within one, nodes stand in the order in
// which a depth-first search leaves them, so most of them also come after what they depend on.
struct StrongOrder {
  std::vector<int> nodes;
  // Component c is nodes[start[c]], ..., nodes[start[c + 1] - 1].
  std::vector<int> start;

  Index count() const { return length(start) - 1; }
  Index size(Index c) const { return start[c + 1] - start[c]; }
};

// Runs visit(i, j) for some entries that are spread evenly over the matrix.
template <class Visit>
Index sample_entries(const Compressed& m, const Visit& visit) {
  constexpr Index kSample = 64;
  const Index entries = m.start[m.n], count = std::min(kSample, entries);
  for (Index k = 0; k < count; ++k) {
    const Index e = (2 * k + 1) * entries / (2 * count);
    visit(std::upper_bound(m.start, m.start + m.n, e) - m.start - 1, m.index[e]);
  }
  return count;
}

// About which share of the entries lies above the diagonal. In a graph of citations it is near 0 or
// 1, and a search that starts from the right end then reads the rows one after another.
inline double share_ahead(const Compressed& m) {
  double ahead = 0;
  const Index count = sample_entries(m, [&](Index i, Index j) { ahead += j > i ? 1 : 0; });
  return ahead / static_cast<double>(std::max<Index>(count, 1));
}

// Pearce's form of Tarjan's algorithm. It has a stack of its own, as a path may be as long as the
// graph. The entries of a column whose factor in `right` is zero do not count.
inline StrongOrder strong_order(const Context& context, const Compressed& m, Scale right = {}) {
  struct Visit {
    int node, entry, entered, low;
  };
  constexpr int kUnseen = 0, kPlaced = std::numeric_limits<int>::max();
  constexpr int kNodesBetweenPolls = 1 << 18;
  const int n = static_cast<int>(m.n);
  const int *start = m.start, *index = m.index;
  StrongOrder order{reserved<int>(n), reserved<int>(n + 1)};
  order.nodes.resize(n);
  order.start.resize(n + 1);
  // The earliest node still open that each node is known to reach, by the time of its visit.
  const auto low = uninitialised<int>(n);
  // Placed nodes fill `nodes` from the front, and open ones are stacked from its back.
  int* nodes = order.nodes.data();
  int placed = 0, top = n;

  // Nodes that depend on nothing come first, and those that pass nothing on come last. Most graphs
  // have many of both, and they need no search. Each node is written to both ends, and stays at the
  // one that moves, as a branch here could not be predicted.
  for (int node = 0; node < n; ++node) {
    const int is_first = static_cast<int>(start[node] == start[node + 1]);
    const int is_last = static_cast<int>(right[node] == 0) & (1 - is_first);
    low[node] = (is_first | is_last) * kPlaced;
    nodes[placed] = nodes[top - 1] = node;
    placed += is_first;
    top -= is_last;
  }
  const int first_of_last = top;
  std::reverse(nodes + first_of_last, nodes + n);
  int count = placed, clock = 0;
  std::iota(order.start.begin(), order.start.begin() + count + 1, 0);

  const auto enter = [&](int node) {
    if (++clock % kNodesBetweenPolls == 0) context.poll();
    low[node] = clock;
    return Visit{node, start[node], clock, clock};
  };
  const auto leave = [&](const Visit& visit) {
    if (visit.low < visit.entered) {
      low[visit.node] = visit.low;
      nodes[--top] = visit.node;
      return;
    }
    const int first = placed;
    for (; top < first_of_last && low[nodes[top]] >= visit.entered; ++top) {
      low[nodes[top]] = kPlaced;
      nodes[placed++] = nodes[top];
    }
    std::reverse(nodes + first, nodes + placed);
    low[visit.node] = kPlaced;
    nodes[placed++] = visit.node;
    order.start[++count] = placed;
  };
  const auto path = uninitialised<Visit>(n);
  const bool backward = share_ahead(m) > 0.5;
  for (int k = 0; k < n; ++k) {
    const int root = backward ? n - 1 - k : k;
    if (low[root] != kUnseen) continue;
    int depth = 0;
    for (Visit visit = enter(root);;) {
      const int end = start[visit.node + 1];
      for (; visit.entry < end && low[index[visit.entry]] != kUnseen; ++visit.entry) {
        visit.low = std::min(visit.low, low[index[visit.entry]]);
      }
      if (visit.entry < end) {
        path[depth++] = visit;
        visit = enter(index[visit.entry]);
        continue;
      }
      leave(visit);
      if (depth == 0) break;
      visit = path[--depth];
    }
  }
  while (placed < n) order.start[++count] = ++placed;
  order.start.resize(count + 1);
  return order;
}

}  // namespace rankinf

#endif  // RANKINF_CORE_SOLVE_STRONG_ORDER_H_
