// Sums and bounds over the cells of a matrix that are not known.
#include "bridge.h"
#include "core/fill.h"
#include "core/knapsack.h"

using rankinf::doubles;
using rankinf::Index;

// `first` holds where each group starts, from 0, and then the number of nodes.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fill_sums(const Rcpp::List& closed, const Rcpp::IntegerVector& first, SEXP u, SEXP v,
                         SEXP between) {
  const rankinf::Compressed cells = rankinf::as_compressed(closed);
  const Index groups = first.size() - 1;
  if (groups < 1 || first[0] != 0 || first[groups] != cells.n ||
      !std::is_sorted(first.begin(), first.end())) {
    Rcpp::stop("the groups do not cover the nodes");
  }
  const rankinf::Fill fill{cells,
                           groups,
                           first.begin(),
                           doubles(u, cells.n),
                           doubles(v, cells.n),
                           doubles(between, groups * groups)};
  Rcpp::NumericVector rows = Rcpp::no_init(cells.n), blocks = Rcpp::no_init(groups * groups);
  rankinf::fill_sums(rankinf::make_context(1), fill, rows.begin(), blocks.begin());
  return Rcpp::List::create(Rcpp::_["rows"] = rows, Rcpp::_["blocks"] = blocks);
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_knapsacks(const Rcpp::List& closed, SEXP amount, SEXP doubt, SEXP capacity,
                                  SEXP value) {
  const rankinf::Compressed cells = rankinf::as_compressed(closed);
  const Index n = cells.n;
  const rankinf::Knapsacks knapsacks{cells, doubles(amount, n), doubles(doubt, n),
                                     doubles(capacity, n), doubles(value, n)};
  Rcpp::NumericVector best = Rcpp::no_init(n);
  rankinf::best_knapsacks(rankinf::make_context(1), knapsacks, best.begin());
  return best;
}
