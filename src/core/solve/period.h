// The period of a strong component: the largest number that divides the lengths of all its cycles.
#ifndef RANKINF_CORE_SOLVE_PERIOD_H_
#define RANKINF_CORE_SOLVE_PERIOD_H_

#include <cstdlib>
#include <utility>

#include "../operators/operator.h"

namespace rankinf {

// A breadth-first search gives each node a depth, and the period divides the amount by which each
// edge differs from one step deeper. It is 0 for a single node without a loop.
inline int period(const Rows& block) {
  std::vector<int> depth(block.size(), -1), queue{0};
  depth[0] = 0;
  int divisor = 0;
  for (Index k = 0; k < length(queue) && divisor != 1; ++k) {
    const int i = queue[k];
    for (Index e = block.start[i]; e < block.start[i + 1]; ++e) {
      const int j = block.column[e];
      if (depth[j] < 0) {
        depth[j] = depth[i] + 1;
        queue.push_back(j);
      }
      // Euclid's algorithm.
      for (int other = std::abs(depth[i] + 1 - depth[j]); other != 0;) {
        divisor = std::exchange(other, divisor % other);
      }
    }
  }
  return divisor;
}

}  // namespace rankinf

#endif  // RANKINF_CORE_SOLVE_PERIOD_H_
