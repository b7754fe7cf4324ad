// Sums of walks for the matrix functions, and what estimating and comparing them needs.
#include "core/walks.h"

#include <random>

#include "bridge.h"
#include "core/closed-walks.h"
#include "core/inversions.h"

using rankinf::Index;

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_walks(const Rcpp::List& op, SEXP b, bool factorial, int most, double tolerance,
                     int threads) {
  const rankinf::Context context = rankinf::make_context(threads);
  const auto a = rankinf::make_operator(context, op);
  rankinf::WalkSum walks(context, *a, rankinf::doubles(b, a->size()), factorial);
  const bool finite = walks.run(most, tolerance);
  Rcpp::NumericVector shift(walks.level().begin(), walks.level().end());
  for (double& level : shift) level *= rankinf::kLevelBits * std::log(2.0);
  return Rcpp::List::create(Rcpp::_["finite"] = finite, Rcpp::_["value"] = walks.value(),
                            Rcpp::_["shift"] = shift,
                            Rcpp::_["products"] = static_cast<double>(walks.products()));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_closed_walks(const Rcpp::List& op, bool symmetric, int most, double tolerance,
                            double budget, int threads) {
  const rankinf::Context context = rankinf::make_context(threads);
  const rankinf::Rows a = rankinf::make_operator(context, op)->rows();
  Rcpp::NumericVector logs(a.size());
  auto left = rankinf::closed_walks(context, a, symmetric, most, tolerance, budget, logs.begin());
  Rcpp::List nodes(left.size());
  Rcpp::LogicalVector heavy(left.size());
  for (Index k = 0; k < nodes.size(); ++k) {
    std::sort(left[k].nodes.begin(), left[k].nodes.end());
    for (int& node : left[k].nodes) ++node;
    nodes[k] = left[k].nodes;
    heavy[k] = static_cast<int>(left[k].heavy);
  }
  return Rcpp::List::create(Rcpp::_["logs"] = logs, Rcpp::_["left"] = nodes,
                            Rcpp::_["heavy"] = heavy);
}

// The same signs on every platform, and R's generator is left alone.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_random_signs(int n, int stream) {
  std::seed_seq seed{stream};
  std::mt19937 generator(seed);
  Rcpp::NumericVector signs(n);
  for (double& sign : signs) sign = (generator() >> 31U) == 0 ? -1 : 1;
  return signs;
}

// [[Rcpp::export(rng = false)]]
double cpp_inversions(const Rcpp::IntegerVector& rank) {
  const Index n = rank.size();
  if (std::any_of(rank.begin(), rank.end(), [n](int k) { return k < 1 || k > n; })) {
    Rcpp::stop("expected ranks from 1 to n");
  }
  return rankinf::count_inversions(rank.begin(), n);
}
