// The fit to the cells of a matrix that are not known, and bounds over those cells.
#include "bridge-eigen.h"
#include "core/entropy-fit.h"
#include "core/score-bounds.h"

using rankinf::doubles;
using rankinf::Index;

namespace {

// `model` is what new_model() returns, with the operators that model_bounds() adds.
rankinf::Model as_model(const rankinf::Context& context, const Rcpp::List& model) {
  const rankinf::Compressed closed = rankinf::as_compressed(model["closed"]);
  const auto by_node = [&](const char* name) -> rankinf::Array {
    SEXP x = model[name];
    if (Rf_isNull(x) == TRUE) return {};
    if (Rf_xlength(x) == 1) return rankinf::Array::Constant(closed.n, *doubles(x, 1));
    return rankinf::ColumnView(doubles(x, closed.n), closed.n);
  };
  rankinf::Model matrices{closed,          by_node("amount"), by_node("doubt"), by_node("capacity"),
                          by_node("left"), by_node("right"),  nullptr,          nullptr};
  if (model.containsElementNamed("fixed_native")) {
    matrices.fixed = rankinf::make_operator(context, model["fixed_native"]);
    matrices.fixed_transposed = rankinf::make_operator(context, model["fixed_transposed"]);
  }
  return matrices;
}

}  // namespace

// The vectors hold the rows, then the columns, then the blocks.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_entropy_fit(const Rcpp::List& layout, SEXP start, SEXP target, SEXP size) {
  const rankinf::Context context = rankinf::make_context(1);
  const rankinf::OpenCells cells = rankinf::as_open_cells(context, layout);
  const Index count = 2 * cells.size() + cells.groups() * cells.groups();
  const auto all_sums = [count](SEXP x) -> rankinf::Array {
    return rankinf::ColumnView(doubles(x, count), count);
  };
  const rankinf::EntropyFit fit(context, cells, all_sums(target), all_sums(size));
  const rankinf::EntropyFit::Result result = fit.run(all_sums(start));
  return Rcpp::List::create(Rcpp::_["factors"] = result.best.factors,
                            Rcpp::_["miss"] = result.best.miss,
                            Rcpp::_["tight"] = result.scaled.miss > rankinf::EntropyFit::kCloseMiss,
                            Rcpp::_["shortfall"] = fit.shortfall(result.scaled));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_score_bounds(const Rcpp::List& model, SEXP b, double margin, int threads) {
  const rankinf::Context context = rankinf::make_context(threads);
  const rankinf::Model matrices = as_model(context, model);
  const Index n = matrices.closed.n;
  const rankinf::Bounds bounds =
      rankinf::ScoreBounds(context, matrices, margin).of(rankinf::ColumnView(doubles(b, n), n));
  return Rcpp::List::create(Rcpp::_["lower"] = bounds.lower, Rcpp::_["upper"] = bounds.upper);
}

// One round of the bounds, so that tests can check it against a plain greedy fill.
// [[Rcpp::export(rng = false)]]
Eigen::ArrayXd cpp_largest_product(const Rcpp::List& model, SEXP v) {
  const rankinf::Context context = rankinf::make_context(1);
  const rankinf::Model matrices = as_model(context, model);
  const Index n = matrices.closed.n;
  return matrices.largest_product(context, rankinf::ColumnView(doubles(v, n), n));
}
