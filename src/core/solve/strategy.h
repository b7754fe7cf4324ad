// Which way through a sparse system is quickest, judged from a small sample of its structure.
//
// Ordering the graph costs as much as 10 to 50 products. It repays that many times where there are
// many strong components, long chains or tight clusters, which is so in most real graphs. It does
// not where the series dies out in a few terms, or where a large graph is one well-mixed whole.
#ifndef RANKINF_CORE_SOLVE_STRATEGY_H_
#define RANKINF_CORE_SOLVE_STRATEGY_H_

#include <utility>

#include "strong-order.h"

namespace rankinf {

// About the sum of row i of |A|, from some of its entries.
inline double sampled_row_sum(const ScaledRows& a, Index i) {
  constexpr Index kEntriesRead = 16;
  const Index begin = a.m.start[i], entries = a.m.start[i + 1] - begin;
  const Index read = std::min(entries, kEntriesRead);
  double sum = 0;
  for (Index k = 0; k < read; ++k) {
    const Index e = begin + k * entries / read;
    sum += std::abs(a.left[i] * a.m.at(e) * a.right[a.m.index[e]]);
  }
  return sum * static_cast<double>(entries) / static_cast<double>(std::max<Index>(read, 1));
}

// Whether plain steps need only about a dozen products. The row sum at the far end of an entry is
// about the share of a walk that one more step keeps, so its mean must be small. That alone would
// mislead where many short walks gather into a few long ones, as citations do. So no row sum may
// reach 1 either.
inline bool dies_out_quickly(const ScaledRows& a) {
  constexpr double kLargestShareKept = 0.2;
  double kept = 0, largest = 0;
  const Index count = sample_entries(a.m, [&](Index i, Index j) {
    kept += sampled_row_sum(a, j);
    largest = std::max(largest, sampled_row_sum(a, i));
  });
  return kept <= kLargestShareKept * static_cast<double>(count) && largest < 1;
}

// Whether short searches from most places keep finding new nodes, as in a random graph. In a web
// crawl or on a grid they soon come back to where they have been, or run out.
inline bool is_well_mixed(const Compressed& m) {
  constexpr Index kNodesSought = 400, kEntriesFollowed = 6;
  constexpr double kLeastNewShare = 0.6, kLeastMixedShare = 0.7;
  std::vector<unsigned char> seen_by(m.n);
  std::vector<Index> found;
  unsigned char search = 0;
  double mixed = 0;
  const Index searches = sample_entries(m, [&](Index, Index root) {
    ++search;
    found.assign(1, root);
    double followed = 0;
    for (Index k = 0; k < length(found) && length(found) < kNodesSought; ++k) {
      const Index begin = m.start[found[k]];
      for (Index e = begin; e < std::min<Index>(m.start[found[k] + 1], begin + kEntriesFollowed);
           ++e) {
        ++followed;
        if (std::exchange(seen_by[m.index[e]], search) != search) found.push_back(m.index[e]);
      }
    }
    if (length(found) >= kNodesSought && kNodesSought >= kLeastNewShare * followed) ++mixed;
  });
  return mixed >= kLeastMixedShare * static_cast<double>(searches);
}

inline bool worth_ordering(const ScaledRows& a, Index columns) {
  // Below this many nodes and entries any way takes under a millisecond, and plain products have
  // the merit of giving like nodes the very same score.
  constexpr Index kLeastSize = 10000;
  // This many right-hand sides share the cost, whatever the graph.
  constexpr Index kManyColumns = 4;
  // Up to this many entries a search stays in cache, and so is cheap in any graph.
  constexpr Index kMostCachedEntries = 2000000;
  // If the entries lean this far to one side of the diagonal, the graph has few cycles.
  constexpr double kAcyclicLean = 0.45;
  const Index entries = a.m.start[a.m.n];
  if (a.m.n + entries < kLeastSize) return false;
  if (columns >= kManyColumns) return true;
  if (dies_out_quickly(a)) return false;
  if (entries <= kMostCachedEntries || std::abs(share_ahead(a.m) - 0.5) > kAcyclicLean) return true;
  return !is_well_mixed(a.m);
}

}  // namespace rankinf

#endif  // RANKINF_CORE_SOLVE_STRATEGY_H_
