// The exact solver and the spectral radius.
#include "core/solve/solve-columns.h"

#include "bridge.h"
#include "core/solve/radius.h"

using rankinf::Index;

namespace {

const char* status_name(rankinf::Outcome::Status status) {
  using Status = rankinf::Outcome::Status;
  if (status == Status::kSolved) return "solved";
  if (status == Status::kDiverges) return "diverges";
  return status == Status::kStalled ? "stalled" : "overflow";
}

Rcpp::NumericVector field_of(const std::vector<rankinf::Summary>& summaries,
                             double rankinf::Summary::*field) {
  Rcpp::NumericVector values(summaries.size());
  for (Index k = 0; k < values.size(); ++k) values[k] = summaries[k].*field;
  return values;
}

}  // namespace

// `b` and `guess` are vectors, or matrices with a column for each right-hand side. `wanted` is a
// list of `aim`, `by_node` and `signed` as in a Request, and of `keep`: whether to return x and
// residual.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_solve(const Rcpp::List& op, SEXP b, SEXP guess, const Rcpp::List& wanted,
                     int threads) {
  using rankinf::Summary;
  const rankinf::Context context = rankinf::make_context(threads);
  const auto a = rankinf::make_operator(context, op);
  const Index n = a->size(), columns = Rf_ncols(b), cells = n * columns;
  const bool keep = Rcpp::as<bool>(wanted["keep"]);
  Rcpp::NumericVector flow = rankinf::new_columns(n, b), x = rankinf::new_columns(keep ? n : 0, b),
                      residual = rankinf::new_columns(keep ? n : 0, b);
  const rankinf::Request request{
      rankinf::doubles(b, cells),
      columns,
      Rcpp::as<double>(wanted["aim"]),
      Rcpp::as<bool>(wanted["by_node"]),
      Rcpp::as<bool>(wanted["signed"]),
      Rf_isNull(guess) == TRUE ? nullptr : rankinf::doubles(guess, cells),
      flow.begin(),
      keep ? x.begin() : nullptr,
      keep ? residual.begin() : nullptr};
  std::vector<Summary> summaries(columns);
  rankinf::Outcome outcome = rankinf::solve(context, *a, request, summaries.data());
  std::sort(outcome.nodes.begin(), outcome.nodes.end());
  for (int& node : outcome.nodes) ++node;
  return Rcpp::List::create(
      Rcpp::_["status"] = status_name(outcome.status), Rcpp::_["x"] = x, Rcpp::_["flow"] = flow,
      Rcpp::_["residual"] = residual, Rcpp::_["nodes"] = outcome.nodes,
      Rcpp::_["products"] = static_cast<double>(outcome.products),
      Rcpp::_["floor"] = field_of(summaries, &Summary::floor),
      Rcpp::_["largest_share"] = field_of(summaries, &Summary::largest_share),
      Rcpp::_["largest_excess"] = field_of(summaries, &Summary::largest_excess),
      Rcpp::_["largest_residual"] = field_of(summaries, &Summary::largest_residual),
      Rcpp::_["residual_sum"] = field_of(summaries, &Summary::residual_sum),
      Rcpp::_["largest_x"] = field_of(summaries, &Summary::largest_x),
      Rcpp::_["x_sum"] = field_of(summaries, &Summary::x_sum),
      Rcpp::_["rounding"] = field_of(summaries, &Summary::rounding));
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_radius(const Rcpp::List& op, double tolerance, int threads) {
  const rankinf::Context context = rankinf::make_context(threads);
  const rankinf::Bracket bracket =
      rankinf::spectral_radius(context, *rankinf::make_operator(context, op), tolerance);
  return {bracket.lower, bracket.upper};
}
