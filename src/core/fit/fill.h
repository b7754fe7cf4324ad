// Sums of the matrix u[i] between[g(i), g(j)] v[j] over its open cells, those that are not known.
// The time is O(n + closed cells + groups^2), times log n at worst.
#ifndef RANKINF_CORE_FIT_FILL_H_
#define RANKINF_CORE_FIT_FILL_H_

#include <cmath>

#include "../operators/sparse.h"
#include "sum-tree.h"

namespace rankinf {

struct Fill {
  Compressed closed;  // for each row, its closed columns in ascending order
  Index groups;
  const int* first;  // group g holds the nodes [first[g], first[g + 1])
  const double* u;
  const double* v;
  const double* between;  // by columns
};

// Sums of v over the open cells that a row has in one group.
class OpenSums {
 public:
  explicit OpenSums(const Fill& fill)
      : fill_(fill), tree_(fill.closed.n, [&](Index j) { return fill.v[j]; }) {
    for (Index h = 0; h < fill.groups; ++h) {
      whole_.push_back(tree_.sum(fill.first[h], fill.first[h + 1]));
      double size = 0;
      for (Index j = fill.first[h]; j < fill.first[h + 1]; ++j) size += std::abs(fill.v[j]);
      size_.push_back(size);
    }
  }

  double whole(Index h) const { return whole_[h]; }

  // Subtraction is quicker than the tree, and is safe while it leaves half of the size.
  double without(Index h, const int* first, const int* last) const {
    double closed = 0, size = 0;
    for (const int* j = first; j != last; ++j) {
      closed += fill_.v[*j];
      size += std::abs(fill_.v[*j]);
    }
    if (size <= size_[h] / 2) return whole_[h] - closed;
    return sum_without(tree_, fill_.first[h], fill_.first[h + 1], first, last);
  }

 private:
  Fill fill_;
  SumTree tree_;
  Vector whole_, size_;
};

// Sets rows[i] to the sum of row i without its factor u[i], and blocks[g, h] to the sum of that
// block without its factor between[g, h].
inline void fill_sums(const Context& context, const Fill& fill, double* rows, double* blocks) {
  const Index groups = fill.groups;
  const OpenSums open(fill);
  for (Index g = 0; g < groups; ++g) {
    context.poll();
    const auto between = [&](Index h) { return fill.between[g + h * groups]; };
    const SumTree whole_blocks(groups, [&](Index h) { return between(h) * open.whole(h); });
    SumTree whole_rows(groups);
    Vector cut_rows(groups);
    for (Index i = fill.first[g]; i < fill.first[g + 1]; ++i) {
      const int* cell = fill.closed.index + fill.closed.start[i];
      const int* const end = fill.closed.index + fill.closed.start[i + 1];
      double sum = 0;
      for (Index next = 0; next < groups;) {
        // Row i is wholly open in the groups from `next` up to h.
        const Index h =
            cell == end ? groups
                        : std::upper_bound(fill.first, fill.first + groups, *cell) - fill.first - 1;
        sum += whole_blocks.sum(next, h);
        whole_rows.add(next, h, fill.u[i]);
        if (h == groups) break;
        const int* const last = std::lower_bound(cell, end, fill.first[h + 1]);
        const double part = open.without(h, cell, last);
        sum += between(h) * part;
        cut_rows[h] += fill.u[i] * part;
        cell = last;
        next = h + 1;
      }
      rows[i] = sum;
    }
    const Vector weight = whole_rows.entries();
    for (Index h = 0; h < groups; ++h) {
      blocks[g + h * groups] = cut_rows[h] + weight[h] * open.whole(h);
    }
  }
}

}  // namespace rankinf

#endif  // RANKINF_CORE_FIT_FILL_H_
