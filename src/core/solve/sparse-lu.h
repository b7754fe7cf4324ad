// Eigen's sparse LU factorisation of I - A, in the order of approximate minimum degree.
//
// Every pivot is taken from the diagonal. That is stable if the spectral radius of |A| is below 1,
// and then all pivots are positive; so a pivot that is not proves divergence. It also means that
// the fill is known beforehand. It is defined in sparse-lu.cpp, so that it is compiled once.
#ifndef RANKINF_CORE_SOLVE_SPARSE_LU_H_
#define RANKINF_CORE_SOLVE_SPARSE_LU_H_

#include "../operators/operator.h"

namespace rankinf {

// The most entries that the two factors may have. They then take 600 MB and up to a few minutes.
// Any matrix of 7,000 rows is within it, and so is a square grid of 500,000 nodes.
constexpr double kMostFill = 5e7;

class SparseLu {
 public:
  // Finds the order and what factorising would cost. `a` must outlive this.
  explicit SparseLu(const Rows& a);

  // A bound on the arithmetic of factorise(), which is infinite if the fill is above kMostFill.
  double operations() const { return operations_; }

  // (I - A)^-1, or null if a pivot is not positive.
  std::unique_ptr<Preconditioner> factorise() const;

 private:
  const Rows& a_;
  // Where each node stands in the order of elimination.
  std::vector<int> place_;
  double operations_ = kInfinity;
};

}  // namespace rankinf

#endif  // RANKINF_CORE_SOLVE_SPARSE_LU_H_
