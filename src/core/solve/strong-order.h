// The strong components of a graph in which row i depends on node j if it has an entry (i, j).
#ifndef RANKINF_CORE_SOLVE_STRONG_ORDER_H_
#define RANKINF_CORE_SOLVE_STRONG_ORDER_H_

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
// graph.
inline StrongOrder strong_order(const Context& context, const Compressed& m) {
  struct Visit {
    int node, entry, entered, low;
  };
  constexpr int kUnseen = 0, kPlaced = std::numeric_limits<int>::max();
  constexpr int kNodesBetweenPolls = 1 << 18;
  // The earliest node still open that each node is known to reach, by the time of its visit.
  auto low = reserved<int>(m.n), open = reserved<int>(m.n);
  low.assign(m.n, kUnseen);
  std::vector<Visit> path;
  StrongOrder order{reserved<int>(m.n), reserved<int>(m.n + 1)};
  order.start.push_back(0);
  int clock = 0;
  const auto enter = [&](int node) {
    if (++clock % kNodesBetweenPolls == 0) context.poll();
    low[node] = clock;
    return Visit{node, m.start[node], clock, clock};
  };
  const auto leave = [&](const Visit& visit) {
    low[visit.node] = visit.low;
    if (visit.low < visit.entered) return open.push_back(visit.node);
    auto first = open.end();
    while (first != open.begin() && low[*(first - 1)] >= visit.entered) low[*--first] = kPlaced;
    if (first != open.end()) {
      order.nodes.insert(order.nodes.end(), first, open.end());
      open.erase(first, open.end());
    }
    low[visit.node] = kPlaced;
    order.nodes.push_back(visit.node);
    order.start.push_back(static_cast<int>(order.nodes.size()));
  };
  const bool backward = share_ahead(m) > 0.5;
  for (Index k = 0; k < m.n; ++k) {
    const int root = static_cast<int>(backward ? m.n - 1 - k : k);
    if (low[root] != kUnseen) continue;
    for (Visit visit = enter(root);;) {
      const int end = m.start[visit.node + 1];
      for (; visit.entry < end && low[m.index[visit.entry]] != kUnseen; ++visit.entry) {
        visit.low = std::min(visit.low, low[m.index[visit.entry]]);
      }
      if (visit.entry < end) {
        path.push_back(visit);
        visit = enter(m.index[visit.entry]);
        continue;
      }
      leave(visit);
      if (path.empty()) break;
      visit = path.back();
      path.pop_back();
    }
  }
  return order;
}

}  // namespace rankinf

#endif  // RANKINF_CORE_SOLVE_STRONG_ORDER_H_
