// The Cholesky factorisation of sparse matrices that share one pattern, within a limit on its cost.
// It is defined in sparse-cholesky.cpp, so that Eigen's solver is compiled once.
#ifndef RANKINF_CORE_FIT_SPARSE_CHOLESKY_H_
#define RANKINF_CORE_FIT_SPARSE_CHOLESKY_H_

#include "../base/matrix-types.h"

namespace rankinf {

class SparseCholesky {
 public:
  // An entry off the diagonal, which stands for its mirror image too. Repeats add.
  struct Entry {
    int row, column;
    double value;
  };

  // Orders the unknowns by approximate minimum degree. Returns null if a factorisation would take
  // more than `most_work` multiplications, which limits its fill as well.
  static std::unique_ptr<SparseCholesky> plan(Index n, const std::vector<Entry>& entries,
                                              double most_work);

  virtual ~SparseCholesky() = default;
  // The entries must be in the planned places. Returns false if a pivot is not positive.
  virtual bool factorise(const Array& diagonal, const std::vector<Entry>& entries) = 0;
  virtual Array solve(const Array& b) const = 0;
};

}  // namespace rankinf

#endif  // RANKINF_CORE_FIT_SPARSE_CHOLESKY_H_
