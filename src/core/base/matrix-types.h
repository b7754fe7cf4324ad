// The Eigen types in which the core is written. A view looks at memory that its caller owns.
#ifndef RANKINF_CORE_BASE_MATRIX_TYPES_H_
#define RANKINF_CORE_BASE_MATRIX_TYPES_H_

#include <Eigen/Core>
#include <complex>

#include "memory.h"

namespace rankinf {

using Complex = std::complex<double>;

using Array = Eigen::ArrayXd;
using Column = Eigen::VectorXd;
using Matrix = Eigen::MatrixXd;
using ComplexColumn = Eigen::VectorXcd;
using ComplexMatrix = Eigen::MatrixXcd;

using ColumnView = Eigen::Map<const Column>;
using MatrixView = Eigen::Map<const Matrix>;
// Room for an answer.
using MatrixOut = Eigen::Map<Matrix>;
// A whole matrix or a block of one, to read or to change.
using MatrixIn = Eigen::Ref<const Matrix>;
using MatrixPart = Eigen::Ref<Matrix>;

// A square matrix, not yet filled.
inline Matrix new_square(Index n) {
  Matrix m(n, n);
  prefer_large_pages(m.data(), m.size());
  return m;
}

// The largest sum of the sizes of the entries in one row.
template <class Entries>
double row_norm(const Entries& a) {
  return a.cwiseAbs().rowwise().sum().maxCoeff();
}

}  // namespace rankinf

#endif  // RANKINF_CORE_BASE_MATRIX_TYPES_H_
