// The structure of a matrix as a graph in which row i depends on node j if A[i, j] is not zero.
#ifndef RANKINF_CORE_SOLVE_COMPONENTS_H_
#define RANKINF_CORE_SOLVE_COMPONENTS_H_

#include <utility>

#include "strong-order.h"

namespace rankinf {

// The components of strong-order.h, with the diagonal block of each. Their order of nodes puts the
// leaves of a tree before their parents.
class Components {
 public:
  Components(const Context& context, const Rows& a)
      : order_(strong_order(context, view(a))), place_(a.size()) {
    for (int k = 0; k < a.size(); ++k) place_[order_.nodes[k]] = k;
  }

  Index count() const { return order_.count(); }
  Index size(Index c) const { return order_.size(c); }
  const int* nodes(Index c) const { return order_.nodes.data() + order_.start[c]; }
  bool holds(Index c, Index node) const {
    return place_[node] >= order_.start[c] && place_[node] < order_.start[c + 1];
  }

  // The diagonal block of component c, with columns ascending and distinct within each row.
  Rows block(const Rows& a, Index c) const {
    Rows out;
    std::vector<std::pair<int, double>> row;
    for (Index k = 0; k < size(c); ++k) {
      const Index i = nodes(c)[k];
      row.clear();
      for (Index e = a.start[i]; e < a.start[i + 1]; ++e) {
        if (holds(c, a.column[e]))
          row.emplace_back(place_[a.column[e]] - order_.start[c], a.value[e]);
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
  StrongOrder order_;
  std::vector<int> place_;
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

#endif  // RANKINF_CORE_SOLVE_COMPONENTS_H_
