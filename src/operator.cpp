// Products, reachability and the rank-1 formula.
#include "bridge.h"
#include "core/components.h"
#include "core/rank1.h"

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_multiply(const Rcpp::List& op, SEXP v, int threads) {
  const auto a = rankinf::make_operator(rankinf::make_context(threads), op);
  Rcpp::NumericVector product = Rcpp::no_init(a->size());
  a->apply(rankinf::doubles(v, a->size()), product.begin());
  return product;
}

// [[Rcpp::export(rng = false)]]
Rcpp::LogicalVector cpp_dependencies(const Rcpp::List& op, const Rcpp::LogicalVector& marked) {
  const auto a = rankinf::make_operator(rankinf::make_context(1), op);
  if (marked.size() != a->size()) Rcpp::stop("expected one mark a node");
  Rcpp::LogicalVector out = Rcpp::clone(marked);
  rankinf::mark_dependencies(a->rows(), out.begin());
  return out;
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_rank1(SEXP r, SEXP c, SEXP b, int threads) {
  const rankinf::Index n = Rf_xlength(r);
  const rankinf::Rank1 fit =
      rankinf::rank1(rankinf::make_context(threads), n, rankinf::doubles(r, n),
                     rankinf::doubles(c, n), rankinf::as_scale(b, n));
  return Rcpp::List::create(Rcpp::_["total"] = fit.total, Rcpp::_["xi"] = fit.xi,
                            Rcpp::_["mean_b"] = fit.mean_b);
}
