// Pairs out of order, for Kendall's correlation in O(n log n).
#ifndef RANKINF_CORE_BASE_INVERSIONS_H_
#define RANKINF_CORE_BASE_INVERSIONS_H_

#include "context.h"

namespace rankinf {

// The number of pairs i < j with rank[i] > rank[j], for ranks from 1 to n, by a Fenwick tree.
inline double count_inversions(const int* rank, Index n) {
  std::vector<int> seen(n + 1);
  double inversions = 0;
  for (Index i = 0; i < n; ++i) {
    Index greater = i;
    for (Index k = rank[i]; k > 0; k -= k & -k) greater -= seen[k];
    for (Index k = rank[i]; k <= n; k += k & -k) ++seen[k];
    inversions += static_cast<double>(greater);
  }
  return inversions;
}

}  // namespace rankinf

#endif  // RANKINF_CORE_BASE_INVERSIONS_H_
