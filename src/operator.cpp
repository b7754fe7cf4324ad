// Products, reachability and strong components.
#include "bridge.h"
#include "core/components.h"
#include "core/period.h"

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

// The strong component of each node, from 1. For each component, its period and the largest sum of
// the sizes of the entries that a row has in it, which bounds its eigenvalues.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_components(const Rcpp::List& op) {
  const rankinf::Context context = rankinf::make_context(1);
  const rankinf::Rows a = rankinf::make_operator(context, op)->rows();
  const rankinf::Components components(context, a);
  std::vector<int> member(a.size()), periods;
  rankinf::Vector bounds(components.count());
  for (int c = 0; c < components.count(); ++c) {
    const rankinf::Rows block = components.block(a, c);
    periods.push_back(rankinf::period(block));
    for (rankinf::Index k = 0; k < block.size(); ++k) {
      member[components.nodes(c)[k]] = c + 1;
      double sum = 0;
      for (int e = block.start[k]; e < block.start[k + 1]; ++e) sum += std::abs(block.value[e]);
      bounds[c] = std::max(bounds[c], sum);
    }
  }
  return Rcpp::List::create(Rcpp::_["member"] = member, Rcpp::_["period"] = periods,
                            Rcpp::_["bound"] = bounds);
}
