// Products, reachability and strong components.
#include "bridge.h"
#include "core/solve/component-bounds.h"
#include "core/solve/components.h"
#include "core/solve/period.h"

namespace {

const rankinf::ScaledRows& sparse_rows(const rankinf::Operator& a) {
  if (a.scaled_rows() == nullptr) Rcpp::stop("expected compressed rows");
  return *a.scaled_rows();
}

}  // namespace

// `v` is a vector, or a matrix of several.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_multiply(const Rcpp::List& op, SEXP v, int threads) {
  const rankinf::Context context = rankinf::make_context(threads);
  const auto a = rankinf::make_operator(context, op);
  const rankinf::Index n = a->size(), columns = Rf_ncols(v);
  const double* in = rankinf::doubles(v, n * columns);
  Rcpp::NumericVector product = rankinf::new_columns(n, v);
  for (rankinf::Index k = 0; k < columns; ++k) {
    if (k > 0) context.poll();
    a->apply(in + k * n, product.begin() + k * n);
  }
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

// The strong component of each node, from 1, and for each component a bound on its eigenvalues. A
// stored entry counts as a link even if it is zero.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_components(const Rcpp::List& op, int threads) {
  const rankinf::Context context = rankinf::make_context(threads);
  const auto a = rankinf::make_operator(context, op);
  const rankinf::StrongOrder order = rankinf::strong_order(context, sparse_rows(*a).m);
  Rcpp::IntegerVector member(a->size());
  for (int c = 0; c < order.count(); ++c) {
    for (int k = order.start[c]; k < order.start[c + 1]; ++k) member[order.nodes[k]] = c;
  }
  const rankinf::Vector bounds =
      rankinf::eigenvalue_bounds(context, sparse_rows(*a), member.begin(), order.count());
  return Rcpp::List::create(Rcpp::_["member"] = member + 1, Rcpp::_["bound"] = bounds);
}

// The compressed rows of A at `nodes` (from 1), without zeros; and their period, if they are one
// strong component.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_submatrix(const Rcpp::List& op, std::vector<int> nodes) {
  const auto a = rankinf::make_operator(rankinf::make_context(1), op);
  for (int& node : nodes) {
    if (--node < 0 || node >= a->size()) Rcpp::stop("position out of range");
  }
  const rankinf::Rows rows = rankinf::submatrix(sparse_rows(*a), nodes);
  return Rcpp::List::create(
      Rcpp::_["rows"] = Rcpp::List::create(Rcpp::_["p"] = rows.start, Rcpp::_["i"] = rows.column,
                                           Rcpp::_["x"] = rows.value),
      Rcpp::_["period"] = nodes.empty() ? 0 : rankinf::period(rows));
}
