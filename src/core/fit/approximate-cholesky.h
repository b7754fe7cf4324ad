// The approximate Cholesky factorisation of Kyng and Sachdeva, as a preconditioner for a matrix
// whose exact factor would have too much fill.
//
// The matrix is diag(excess) plus weight * (e[a] + e[b]) (e[a] + e[b])' for each edge (a, b) of a
// bipartite graph. With the signs of one side reversed it is a Laplacian. Eliminating a node would
// join all its neighbours; here a random tree with the same expectation joins them, so the number
// of edges never grows. No step subtracts, so weights may span any range.
#ifndef RANKINF_CORE_FIT_APPROXIMATE_CHOLESKY_H_
#define RANKINF_CORE_FIT_APPROXIMATE_CHOLESKY_H_

#include <functional>
#include <queue>
#include <random>
#include <utility>

#include "sparse-cholesky.h"

namespace rankinf {

class ApproximateCholesky {
 public:
  // The `row` of each edge is on one side, and its `column` on the other.
  ApproximateCholesky(const std::vector<SparseCholesky::Entry>& edges, Array excess)
      : pivot_(std::move(excess)), sign_(Array::Ones(pivot_.size())) {
    Graph graph(pivot_.size());
    for (const auto& edge : edges) {
      join(graph, edge.row, edge.column, edge.value);
      sign_[edge.column] = -1;
    }
    // The node with the fewest edges goes first. Counts in the queue are renewed as they come up.
    using Candidate = std::pair<Index, int>;
    std::priority_queue<Candidate, std::vector<Candidate>, std::greater<>> queue;
    for (int k = 0; k < pivot_.size(); ++k) queue.emplace(length(graph[k]), k);
    std::vector<bool> gone(pivot_.size());
    while (!queue.empty()) {
      const Candidate next = queue.top();
      queue.pop();
      Neighbours& around = graph[next.second];
      merge(around, gone);
      if (length(around) > next.first) {
        queue.emplace(length(around), next.second);
      } else {
        gone[next.second] = true;
        eliminate(graph, next.second);
      }
    }
  }

  Array solve(const Array& b) const {
    Array x = sign_ * b;
    for (Index k = 0; k < x.size(); ++k) {
      for (Index e = start_[k]; e < start_[k + 1]; ++e) {
        x[shares_[e].first] += shares_[e].second * x[order_[k]];
      }
    }
    x = (pivot_ > 0).select(x / pivot_, 0.0);
    for (Index k = x.size() - 1; k >= 0; --k) {
      for (Index e = start_[k]; e < start_[k + 1]; ++e) {
        x[order_[k]] += shares_[e].second * x[shares_[e].first];
      }
    }
    return sign_ * x;
  }

 private:
  using Neighbour = std::pair<int, double>;
  using Neighbours = std::vector<Neighbour>;
  using Graph = std::vector<Neighbours>;

  static void join(Graph& graph, int a, int b, double weight) {
    if (!(weight > 0)) return;
    graph[a].emplace_back(b, weight);
    graph[b].emplace_back(a, weight);
  }

  // Drops the edges to nodes that are gone, and adds up parallel ones.
  static void merge(Neighbours& around, const std::vector<bool>& gone) {
    std::sort(around.begin(), around.end());
    Index kept = 0;
    for (const Neighbour& next : around) {
      if (gone[next.first]) continue;
      if (kept > 0 && around[kept - 1].first == next.first) {
        around[kept - 1].second += next.second;
      } else {
        around[kept++] = next;
      }
    }
    around.resize(kept);
  }

  void eliminate(Graph& graph, int node) {
    Neighbours around = std::move(graph[node]);
    std::sort(around.begin(), around.end(), [](const Neighbour& a, const Neighbour& b) {
      return std::make_pair(a.second, a.first) > std::make_pair(b.second, b.first);
    });
    Vector heavier{0};
    for (const Neighbour& next : around) heavier.push_back(heavier.back() + next.second);
    const double excess = pivot_[node];
    pivot_[node] += heavier.back();
    for (Index k = 0; k < length(around); ++k) {
      const double share = around[k].second / pivot_[node];
      shares_.emplace_back(around[k].first, share);
      pivot_[around[k].first] += share * excess;
      if (k == 0) continue;
      // All edges to heavier neighbours go to one of them, which is drawn by its weight.
      const double draw = heavier[k] * static_cast<double>(random_()) / std::minstd_rand::modulus;
      const auto last = std::upper_bound(heavier.begin() + 1, heavier.begin() + k, draw);
      join(graph, around[k].first, around[last - heavier.begin() - 1].first, share * heavier[k]);
    }
    order_.push_back(node);
    start_.push_back(length(shares_));
  }

  Array pivot_;  // the excess of a node, until it is eliminated
  Array sign_;
  std::vector<int> order_;
  std::vector<Index> start_{0};
  Neighbours shares_;        // the columns of the factor, in that order
  std::minstd_rand random_;  // with its default seed, so that results repeat
};

}  // namespace rankinf

#endif  // RANKINF_CORE_FIT_APPROXIMATE_CHOLESKY_H_
