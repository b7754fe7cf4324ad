// A preconditioner for Newton's method on the factors of a sparse pattern.
//
// Scaling is slow where a few sums trade almost only with each other, as small nodes of a large
// graph and all nodes of a chain do. So the cells that are a large part of both their row and their
// column are factorised, and all other flows count only on the diagonal.
#ifndef RANKINF_CORE_FIT_STRONG_CELLS_H_
#define RANKINF_CORE_FIT_STRONG_CELLS_H_

#include "normal-equations.h"

namespace rankinf {

class StrongCells {
 public:
  // `diagonal` is that of the whole Hessian, by sum, and is 0 for a sum that does not move.
  StrongCells(CellList strong, const Array& diagonal) : cells_(std::move(strong)) {
    if (cells_.sums.empty()) return;
    // The sums that hold a strong cell are numbered anew, as they may be few.
    std::vector<int> place(diagonal.size(), -1);
    for (CellSums& cell : cells_.sums) {
      for (Index& k : cell) {
        if (place[k] < 0) {
          place[k] = static_cast<int>(sums_.size());
          sums_.push_back(k);
        }
        k = place[k];
      }
    }
    Array rest(length(sums_));
    for (Index k = 0; k < rest.size(); ++k) rest[k] = diagonal[sums_[k]];
    equations_ = std::make_unique<NormalEquations>(cells_.sums, (rest > 0).cast<double>());
    cells_.scatter(-cells_.value, rest);
    if (!equations_->update(cells_.value, rest.max(0))) equations_.reset();
  }

  // `inverse` is that of the diagonal. Sums for which it is 0, or which lie beyond its end, have no
  // residual and get no result.
  void solve(const Array& residual, const Array& inverse, Array& out) const {
    out = inverse * residual;
    if (!equations_) return;
    const auto unknown = [&](Index k) { return sums_[k] < out.size() && inverse[sums_[k]] > 0; };
    Array part(length(sums_));
    for (Index k = 0; k < part.size(); ++k) part[k] = unknown(k) ? residual[sums_[k]] : 0;
    (*equations_)(part, part);
    for (Index k = 0; k < part.size(); ++k) {
      if (unknown(k)) out[sums_[k]] = part[k];
    }
  }

 private:
  CellList cells_;
  std::vector<Index> sums_;
  std::unique_ptr<NormalEquations> equations_;
};

}  // namespace rankinf

#endif  // RANKINF_CORE_FIT_STRONG_CELLS_H_
