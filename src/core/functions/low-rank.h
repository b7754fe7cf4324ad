// The matrix d I + U V', where U and V have few columns. The resolvent and every other function of
// a matrix of low rank has this form, so it is never written out.
#ifndef RANKINF_CORE_FUNCTIONS_LOW_RANK_H_
#define RANKINF_CORE_FUNCTIONS_LOW_RANK_H_

#include "../base/linear-algebra.h"

namespace rankinf {

struct LowRank {
  double identity;  // d
  MatrixView u, v;

  LowRank transposed() const { return {identity, v, u}; }

  double entry(Index i, Index j) const { return u.row(i).dot(v.row(j)) + (i == j ? identity : 0); }

  Column diagonal() const { return u.cwiseProduct(v).rowwise().sum().array() + identity; }

  void multiply(const MatrixView& y, MatrixOut out) const {
    out = product(u, product(v.transpose(), y)) + identity * y;
  }
};

}  // namespace rankinf

#endif  // RANKINF_CORE_FUNCTIONS_LOW_RANK_H_
