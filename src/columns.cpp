// Columns of a data frame as one matrix. In R, each column's subset would be a further copy, and
// collecting those costs as much as loading a world table.
#include <Rcpp.h>

// `columns` is a list of numeric vectors and `rows` their positions, from 1.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_gather_columns(const Rcpp::List& columns, const Rcpp::IntegerVector& rows) {
  const int n = static_cast<int>(rows.size());
  Rcpp::NumericMatrix values = Rcpp::no_init(n, static_cast<int>(columns.size()));
  const int* row = rows.begin();
  double* to = values.begin();
  for (R_xlen_t j = 0; j < columns.size(); ++j) {
    const Rcpp::NumericVector column = columns[j];
    const R_xlen_t length = column.size();
    const double* from = column.begin();
    for (int i = 0; i < n; ++i)
      *to++ = row[i] >= 1 && row[i] <= length ? from[row[i] - 1] : NA_REAL;
  }
  return values;
}
