// What a sparse factorisation would cost, found before any of it is done. Eigen's own analysis
// cannot be stopped at a limit, and reserves the whole factor.
#ifndef RANKINF_CORE_BASE_ELIMINATION_COST_H_
#define RANKINF_CORE_BASE_ELIMINATION_COST_H_

#include <Eigen/SparseCore>

#include "context.h"

namespace rankinf {

// Both are those of one triangular factor, without its diagonal.
struct EliminationCost {
  double entries, multiplications;

  bool within(const EliminationCost& limit) const {
    return entries <= limit.entries && multiplications <= limit.multiplications;
  }
};

// `pattern` is symmetric, or the upper triangle of that. Row k of the factor has an entry at each
// node on the paths from its own entries up to k, in the elimination tree. The count stops once it
// is beyond the limit.
inline EliminationCost elimination_cost(const Eigen::SparseMatrix<double>& pattern,
                                        const EliminationCost& limit) {
  const Index n = pattern.cols();
  std::vector<Index> parent(n, -1), last_row(n), column_length(n);
  EliminationCost cost{0, 0};
  for (Index k = 0; k < n && cost.within(limit); ++k) {
    for (Eigen::SparseMatrix<double>::InnerIterator entry(pattern, k); entry; ++entry) {
      for (Index i = entry.index(); i < k && last_row[i] != k; i = parent[i]) {
        if (parent[i] < 0) parent[i] = k;
        last_row[i] = k;
        cost.entries += 1;
        cost.multiplications += static_cast<double>(++column_length[i]);
      }
    }
  }
  return cost;
}

}  // namespace rankinf

#endif  // RANKINF_CORE_BASE_ELIMINATION_COST_H_
