// The structure of a matrix as a graph in which row i depends on node j if A[i, j] is not zero.
#ifndef RANKINF_CORE_COMPONENTS_H_
#define RANKINF_CORE_COMPONENTS_H_

#include <utility>

#include "compress.h"

namespace rankinf {

// Strong components, each after those it depends on. Within one, nodes stand in depth-first
// finishing order, which puts the leaves of a tree before their parents.
class Components {
 public:
  Components(const Context& context, const Rows& a)
      : component_(a.size(), -1), order_(a.size()), place_(a.size()) {
    const std::vector<int> finished = search(context, a);
    start_.resize(count_ + 1);
    compress(
        [&](const auto& put) {
          for (const int node : finished) put(component_[node], node, 0);
        },
        {count_, start_.data(), order_.data(), nullptr});
    for (Index k = 0; k < a.size(); ++k) {
      place_[order_[k]] = static_cast<int>(k) - start_[component_[order_[k]]];
    }
  }

  Index count() const { return count_; }
  Index size(Index c) const { return start_[c + 1] - start_[c]; }
  const int* nodes(Index c) const { return order_.data() + start_[c]; }
  bool holds(Index c, Index node) const { return component_[node] == c; }

  // The diagonal block of component c, with columns ascending and distinct within each row.
  Rows block(const Rows& a, Index c) const {
    Rows out;
    std::vector<std::pair<int, double>> row;
    for (Index k = 0; k < size(c); ++k) {
      const Index i = nodes(c)[k];
      row.clear();
      for (Index e = a.start[i]; e < a.start[i + 1]; ++e) {
        if (holds(c, a.column[e])) row.emplace_back(place_[a.column[e]], a.value[e]);
      }
      std::sort(row.begin(), row.end());
      for (Index e = 0; e < length(row); ++e) {
        if (e + 1 < length(row) && row[e + 1].first == row[e].first) {
          row[e + 1].second += row[e].second;
        } else {
          out.add(row[e].first, row[e].second);
        }
      }
      out.end_row();
    }
    return out;
  }

 private:
  // Tarjan's algorithm on an explicit stack, as a path may be as long as the graph. Returns the
  // nodes in finishing order.
  std::vector<int> search(const Context& context, const Rows& a) {
    const Index n = a.size();
    std::vector<int> seen(n, -1), low(n), next(a.start), path, open, finished;
    int clock = 0;
    const auto enter = [&](int node) {
      if (clock % 65536 == 65535) context.poll();
      seen[node] = low[node] = clock++;
      path.push_back(node);
      open.push_back(node);
    };
    for (int root = 0; root < n; ++root) {
      if (seen[root] < 0) enter(root);
      while (!path.empty()) {
        const int i = path.back();
        if (next[i] < a.start[i + 1]) {
          const int j = a.column[next[i]++];
          if (seen[j] < 0) {
            enter(j);
          } else if (component_[j] < 0) {
            low[i] = std::min(low[i], seen[j]);
          }
          continue;
        }
        path.pop_back();
        finished.push_back(i);
        if (!path.empty()) low[path.back()] = std::min(low[path.back()], low[i]);
        if (low[i] < seen[i]) continue;
        for (; component_[i] < 0; open.pop_back()) {
          component_[open.back()] = static_cast<int>(count_);
        }
        ++count_;
      }
    }
    return finished;
  }

  Index count_ = 0;
  std::vector<int> component_, order_, place_, start_;
};

// Marks every node that a marked one depends on, at any distance.
inline void mark_dependencies(const Rows& a, int* marked) {
  std::vector<int> pending;
  for (int i = 0; i < a.size(); ++i) {
    if (marked[i] != 0) pending.push_back(i);
  }
  while (!pending.empty()) {
    const int i = pending.back();
    pending.pop_back();
    for (Index e = a.start[i]; e < a.start[i + 1]; ++e) {
      if (marked[a.column[e]] == 0) pending.push_back(a.column[e]);
      marked[a.column[e]] = 1;
    }
  }
}

}  // namespace rankinf

#endif  // RANKINF_CORE_COMPONENTS_H_
