// A preconditioner for the normal equations of Newton's method on listed cells. Their matrix is
// diag(extra) + B diag(weight) B', where B has a column for each cell, with a 1 at each of its
// sums.
//
// On chains, bands, trees and linked blocks its Cholesky factor has little fill, and is exact.
// Otherwise the rows and columns get an approximate factor, and the blocks keep only their
// diagonal.
#ifndef RANKINF_CORE_FIT_NORMAL_EQUATIONS_H_
#define RANKINF_CORE_FIT_NORMAL_EQUATIONS_H_

#include "approximate-cholesky.h"
#include "cell-list.h"

namespace rankinf {

class NormalEquations {
 public:
  // `unknown` is 1 for each sum that has an unknown, and 0 for the others.
  NormalEquations(const std::vector<CellSums>& cells, Array unknown)
      : cells_(cells), unknown_(std::move(unknown)) {
    // The limit on fill: an exact factorisation may take this many multiplications in all, or for
    // each cell. The second is about the cost of a solution with an approximate factor.
    constexpr double kCheapWork = 2e7, kWorkPerCell = 1e3;
    const double most_work = std::max(kCheapWork, kWorkPerCell * static_cast<double>(cells.size()));
    exact_ = SparseCholesky::plan(unknown_.size(), entries(Array::Ones(length(cells))), most_work);
  }

  // Gives up the exact factor, and returns false if there was none. Its pivots are differences, in
  // which weights below the rounding of their neighbours are lost. The approximate one keeps them.
  bool drop_exact() { return std::exchange(exact_, nullptr) != nullptr; }

  // Returns false if the numbers are not finite.
  bool update(const Array& weight, const Array& extra) {
    if (!weight.allFinite() || !extra.allFinite()) return false;
    if (exact_) return factorise(weight, extra);
    approximate(weight, extra);
    return true;
  }

  void operator()(const Array& residual, Array& out) const {
    const Array b = unknown_ * residual;
    out = unknown_ * (exact_ ? exact_->solve(b) : approximate_->solve(b));
  }

 private:
  using Entries = std::vector<SparseCholesky::Entry>;

  // Returns false unless both sums have an unknown.
  bool join(Index a, Index b, double weight, Entries& list) const {
    if (unknown_[a] == 0 || unknown_[b] == 0) return false;
    list.push_back({static_cast<int>(a), static_cast<int>(b), weight});
    return true;
  }

  Entries entries(const Array& weight) const {
    Entries all;
    for (Index c = 0; c < weight.size(); ++c) {
      for (int k = 0; k < 3; ++k) join(cells_[c][k], cells_[c][(k + 1) % 3], weight[c], all);
    }
    return all;
  }

  bool factorise(const Array& weight, Array diagonal) {
    for (Index c = 0; c < weight.size(); ++c) {
      for (const Index k : cells_[c]) diagonal[k] += weight[c];
    }
    diagonal = (unknown_ * diagonal > 0).select(diagonal, 1.0);
    // The matrix is singular but for `extra`, so rounding can make a pivot negative. The diagonal
    // is then raised by a larger share.
    constexpr double kShiftGrowth = 8;
    const Entries all = entries(weight);
    while (shift_ < 1 && !exact_->factorise(diagonal * (1 + shift_), all)) shift_ *= kShiftGrowth;
    return shift_ < 1;
  }

  void approximate(const Array& weight, Array excess) {
    Entries edges;
    for (Index c = 0; c < weight.size(); ++c) {
      const CellSums& k = cells_[c];
      if (!join(k[0], k[1], weight[c], edges)) {
        excess[k[0]] += weight[c];
        excess[k[1]] += weight[c];
      }
      excess[k[2]] += weight[c];
    }
    approximate_ = std::make_unique<ApproximateCholesky>(edges, std::move(excess));
  }

  const std::vector<CellSums>& cells_;
  Array unknown_;
  std::unique_ptr<SparseCholesky> exact_;
  std::unique_ptr<ApproximateCholesky> approximate_;
  // The share by which the diagonal of the exact factor is raised.
  double shift_ = 4 * kEpsilon;
};

}  // namespace rankinf

#endif  // RANKINF_CORE_FIT_NORMAL_EQUATIONS_H_
