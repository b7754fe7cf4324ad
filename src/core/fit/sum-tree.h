// Sums over ranges in O(log n) additions. Unlike differences of running sums they never cancel: a
// range of zeros gives exactly zero, and a small range keeps its digits beside a large one.
#ifndef RANKINF_CORE_FIT_SUM_TREE_H_
#define RANKINF_CORE_FIT_SUM_TREE_H_

#include "../base/context.h"

namespace rankinf {

// Node k has the children 2k and 2k + 1, and entry i is node n + i. A tree serves either for
// sum() or for add() and entries().
class SumTree {
 public:
  explicit SumTree(Index n) : n_(n), nodes_(2 * n) {}

  template <class Entry>
  SumTree(Index n, const Entry& entry) : SumTree(n) {
    for (Index i = 0; i < n; ++i) nodes_[n + i] = entry(i);
    for (Index k = n - 1; k > 0; --k) nodes_[k] = nodes_[2 * k] + nodes_[2 * k + 1];
  }

  double sum(Index begin, Index end) const {
    double total = 0;
    cover(begin, end, [&](Index k) { total += nodes_[k]; });
    return total;
  }

  void add(Index begin, Index end, double value) {
    cover(begin, end, [&](Index k) { nodes_[k] += value; });
  }

  Vector entries() const {
    Vector nodes = nodes_;
    for (Index k = 2; k < 2 * n_; ++k) nodes[k] += nodes[k / 2];
    return {nodes.begin() + n_, nodes.end()};
  }

 private:
  template <class Visit>
  void cover(Index begin, Index end, const Visit& visit) const {
    for (begin += n_, end += n_; begin < end; begin /= 2, end /= 2) {
      if (begin % 2 == 1) visit(begin++);
      if (end % 2 == 1) visit(--end);
    }
  }

  Index n_;
  Vector nodes_;
};

// The sum over [begin, end) without the ascending positions in [first, last).
inline double sum_without(const SumTree& tree, Index begin, Index end, const int* first,
                          const int* last) {
  double total = 0;
  for (; first != last; ++first) {
    total += tree.sum(begin, *first);
    begin = *first + 1;
  }
  return total + tree.sum(begin, end);
}

}  // namespace rankinf

#endif  // RANKINF_CORE_FIT_SUM_TREE_H_
