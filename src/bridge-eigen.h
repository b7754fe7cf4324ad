// Between R's vectors and matrices and Eigen's. Views look at R's memory and copy nothing.
#ifndef RANKINF_BRIDGE_EIGEN_H_
#define RANKINF_BRIDGE_EIGEN_H_

#include <RcppEigen.h>

#include "bridge.h"
#include "core/base/matrix-types.h"

namespace rankinf {

inline ColumnView column_view(SEXP x) { return {doubles(x, Rf_xlength(x)), Rf_xlength(x)}; }

// A plain vector is one column.
inline MatrixView matrix_view(SEXP x) {
  return {doubles(x, Rf_xlength(x)), Rf_nrows(x), Rf_ncols(x)};
}

inline MatrixView matrix_view(SEXP x, Index rows) {
  if (Rf_nrows(x) != rows) Rcpp::stop("expected %d rows", rows);
  return matrix_view(x);
}

inline MatrixOut out_view(SEXP x) { return {REAL(x), Rf_nrows(x), Rf_ncols(x)}; }

}  // namespace rankinf

#endif  // RANKINF_BRIDGE_EIGEN_H_
