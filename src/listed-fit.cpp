// The fit to totals on cells that are listed one by one.
#include "bridge-eigen.h"
#include "core/fit/interior-point.h"

// `places` has a row for each cell, with the places of its three sums in `target`, from 1. The
// other arguments are those of InteriorPoint.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_listed_fit(const Rcpp::IntegerMatrix& places, SEXP value, SEXP cell_weight,
                          SEXP target, SEXP weight) {
  const auto array = [](SEXP x, rankinf::Index size) -> rankinf::Array {
    return rankinf::ColumnView(rankinf::doubles(x, size), size);
  };
  const int count = places.nrow();
  rankinf::CellList cells{{}, array(value, count)};
  for (int c = 0; c < count; ++c) {
    cells.sums.push_back({{places(c, 0) - 1, places(c, 1) - 1, places(c, 2) - 1}});
  }
  const rankinf::Index sums = Rf_xlength(target);
  rankinf::InteriorPoint method(rankinf::make_context(1), std::move(cells),
                                array(cell_weight, count), array(target, sums),
                                array(weight, sums));
  const rankinf::InteriorPoint::Result result = method.run();
  return Rcpp::List::create(Rcpp::_["flows"] = result.flows, Rcpp::_["sums"] = result.sums,
                            Rcpp::_["multipliers"] = result.multipliers,
                            Rcpp::_["log_factors"] = result.log_factors,
                            Rcpp::_["converged"] = result.converged);
}
