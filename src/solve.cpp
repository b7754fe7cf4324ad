// The exact solver and the spectral radius.
#include "core/solve.h"

#include "bridge.h"
#include "core/radius.h"

using rankinf::Index;

namespace {

const char* status_name(rankinf::Outcome::Status status) {
  using Status = rankinf::Outcome::Status;
  if (status == Status::kSolved) return "solved";
  if (status == Status::kDiverges) return "diverges";
  return status == Status::kStalled ? "stalled" : "overflow";
}

}  // namespace

// `b`, `target` and `guess` are vectors, or matrices with a column for each right-hand side.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_solve(const Rcpp::List& op, SEXP b, SEXP target, SEXP guess, bool is_signed,
                     int threads) {
  const rankinf::Context context = rankinf::make_context(threads);
  const auto a = rankinf::make_operator(context, op);
  const Index n = a->size(), columns = Rf_ncols(b), cells = n * columns;
  Rcpp::NumericVector x = rankinf::new_columns(n, b), flow = rankinf::new_columns(n, b),
                      slack = rankinf::new_columns(n, b);
  if (Rf_isNull(guess) == TRUE) {
    std::fill(x.begin(), x.end(), 0.0);
  } else {
    std::copy_n(rankinf::doubles(guess, cells), cells, x.begin());
  }
  const rankinf::System system{rankinf::doubles(b, cells),
                               rankinf::doubles(target, cells),
                               x.begin(),
                               flow.begin(),
                               slack.begin(),
                               is_signed};
  rankinf::Outcome outcome = rankinf::solve(context, *a, system, columns);
  std::sort(outcome.nodes.begin(), outcome.nodes.end());
  for (int& node : outcome.nodes) ++node;
  return Rcpp::List::create(Rcpp::_["status"] = status_name(outcome.status), Rcpp::_["x"] = x,
                            Rcpp::_["flow"] = flow, Rcpp::_["slack"] = slack,
                            Rcpp::_["nodes"] = outcome.nodes,
                            Rcpp::_["products"] = static_cast<double>(outcome.products));
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_radius(const Rcpp::List& op, double tolerance, int threads) {
  const rankinf::Context context = rankinf::make_context(threads);
  const rankinf::Bracket bracket =
      rankinf::spectral_radius(context, *rankinf::make_operator(context, op), tolerance);
  return {bracket.lower, bracket.upper};
}
