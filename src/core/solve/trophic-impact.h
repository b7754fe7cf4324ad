// Mixed trophic impacts (Ulanowicz and Puccia 1990): how a small rise in one node changes another,
// along all paths of feeding and of being fed on.
#ifndef RANKINF_CORE_SOLVE_TROPHIC_IMPACT_H_
#define RANKINF_CORE_SOLVE_TROPHIC_IMPACT_H_

#include "../base/linear-algebra.h"

namespace rankinf {

// The direct impacts Q. Entry (i, j) is the share of i in all that j takes in, less, if i is
// living, the share of i in all that the living eat of j. `living` holds 1 or 0.
inline Matrix direct_impacts(const MatrixView& flows, const ColumnView& imports,
                             const ColumnView& living) {
  const auto per_unit = [](double total) { return total > 0 ? 1 / total : 0; };
  const Column intake = flows.colwise().sum().transpose() + imports;
  const Matrix eaten = flows * living.asDiagonal();
  const Column eaten_in_all = eaten.rowwise().sum();
  return flows * intake.unaryExpr(per_unit).asDiagonal() -
         eaten.transpose() * eaten_in_all.unaryExpr(per_unit).asDiagonal();
}

struct Impacts {
  Matrix mixed;  // (I - Q)^-1 - I
  double error;  // an estimate of the rounding in it, relative to its largest entries
};

// The series of Q often diverges, and the field uses the inverse all the same. So this pivots.
inline Impacts mixed_impacts(const Matrix& direct) {
  const Matrix identity = Matrix::Identity(direct.rows(), direct.cols());
  Matrix mixed = solve_dense(identity - direct, direct);
  const double condition = (1 + row_norm(direct)) * row_norm(identity + mixed);
  const double error = mixed.allFinite() ? kEpsilon * condition : kInfinity;
  return {std::move(mixed), error};
}

}  // namespace rankinf

#endif  // RANKINF_CORE_SOLVE_TROPHIC_IMPACT_H_
