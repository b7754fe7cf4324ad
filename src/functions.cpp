// Functions of a dense matrix, and of one number.
#include "bridge-eigen.h"
#include "core/functions/dense-function.h"
#include "core/functions/log-exponential.h"
#include "core/functions/taylor-exponential.h"

namespace {

// `values` is an R function from a complex vector to as many numbers.
rankinf::Sampler as_sampler(const Rcpp::Function& values) {
  return [values](const rankinf::ComplexColumn& z) {
    const Rcpp::ComplexVector found = values(z);
    if (found.size() != z.size()) Rcpp::stop("expected one value a point");
    rankinf::ComplexColumn out(z.size());
    for (rankinf::Index k = 0; k < z.size(); ++k) out[k] = {found[k].r, found[k].i};
    return out;
  };
}

}  // namespace

// The value is complex, and `error` is relative: infinite if no route applied.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_dense_function(SEXP a, const Rcpp::Function& at_eigenvalues,
                              const Rcpp::Function& elsewhere, double tolerance) {
  const rankinf::DenseFunction f(rankinf::make_context(1), as_sampler(at_eigenvalues),
                                 as_sampler(elsewhere), tolerance);
  const rankinf::Attempt best = f.of(rankinf::matrix_view(a, Rf_ncols(a)));
  return Rcpp::List::create(Rcpp::_["value"] = best.value,
                            Rcpp::_["error"] = best.relative_error());
}

// [[Rcpp::export(rng = false)]]
Eigen::MatrixXd cpp_log_expm1(SEXP a) {
  const rankinf::MatrixView entries = rankinf::matrix_view(a, Rf_ncols(a));
  if (!std::isfinite(rankinf::row_norm(entries))) Rcpp::stop("expected finite row sums");
  return rankinf::log_expm1(rankinf::make_context(1), entries);
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_exponential(SEXP a, double tolerance, bool tuned_blas, int threads) {
  const int n = Rf_ncols(a);
  Rcpp::NumericMatrix value = Rcpp::no_init(n, n);
  rankinf::taylor_exponential({rankinf::make_context(threads), tuned_blas},
                              rankinf::matrix_view(a, n), tolerance, rankinf::out_view(value));
  return value;
}

// `ends` holds f(0) and f(xi).
// [[Rcpp::export(rng = false)]]
double cpp_slope_from_zero(const Rcpp::Function& values, SEXP ends, double xi) {
  const double* at = rankinf::doubles(ends, 2);
  return rankinf::slope_from_zero(as_sampler(values), at[0], at[1], xi);
}
