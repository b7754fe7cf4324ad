// Whole inverses.
#include "core/solve/inverse.h"

#include "bridge-eigen.h"
#include "core/solve/trophic-impact.h"

// The entries of (I - A)^-1, and bounds on the residual and the error of each column.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_inverse(const Rcpp::List& op, bool tuned_blas, int threads) {
  const rankinf::Context context = rankinf::make_context(threads);
  const auto a = rankinf::make_operator(context, op);
  const int n = static_cast<int>(a->size());
  rankinf::Matrix dense = rankinf::new_square(n);
  a->write_dense(context, dense.data());
  Rcpp::NumericMatrix entries = Rcpp::no_init(n, n);
  rankinf::prefer_large_pages(entries.begin(), entries.size());
  const rankinf::InverseCheck check =
      rankinf::invert_and_check({context, tuned_blas}, dense, rankinf::out_view(entries));
  return Rcpp::List::create(Rcpp::_["entries"] = entries, Rcpp::_["residual"] = check.residual,
                            Rcpp::_["error"] = check.error);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_trophic_impact(SEXP flows, SEXP imports, SEXP living) {
  const rankinf::Index n = Rf_ncols(flows);
  const rankinf::Impacts impacts = rankinf::mixed_impacts(
      rankinf::direct_impacts(rankinf::matrix_view(flows, n), {rankinf::doubles(imports, n), n},
                              {rankinf::doubles(living, n), n}));
  return Rcpp::List::create(Rcpp::_["mixed"] = impacts.mixed, Rcpp::_["error"] = impacts.error);
}
