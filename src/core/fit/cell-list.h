// Cells that are listed one by one. An array "by sum" has an entry for each row, then for each
// column, then for each block (a pair of groups).
#ifndef RANKINF_CORE_FIT_CELL_LIST_H_
#define RANKINF_CORE_FIT_CELL_LIST_H_

#include "../base/matrix-types.h"

namespace rankinf {

// The row, the column and the block in which a cell counts, as places in an array by sum.
using CellSums = std::array<Index, 3>;

struct CellList {
  std::vector<CellSums> sums;
  Array value;

  // For each cell, the entries of x at its three sums, added up.
  Array gather(const Array& x) const {
    Array out(value.size());
    for (Index c = 0; c < out.size(); ++c) out[c] = x[sums[c][0]] + x[sums[c][1]] + x[sums[c][2]];
    return out;
  }

  // Adds the amount of each cell to its three sums.
  void scatter(const Array& amounts, Array& x) const {
    for (Index c = 0; c < amounts.size(); ++c) {
      for (const Index k : sums[c]) x[k] += amounts[c];
    }
  }
};

}  // namespace rankinf

#endif  // RANKINF_CORE_FIT_CELL_LIST_H_
