// Compressing, checking and summing flows.
#include "bridge.h"
#include "core/operators/compress.h"

using rankinf::Index;

namespace {

template <class Fill>
Rcpp::List new_compressed(Index n, Index entries, bool weighted, const Fill& fill) {
  auto p = rankinf::new_vector<Rcpp::IntegerVector>(n + 1),
       i = rankinf::new_vector<Rcpp::IntegerVector>(entries);
  Rcpp::NumericVector x = rankinf::new_vector(weighted ? entries : 0);
  fill(rankinf::CompressedOut{n, p.begin(), i.begin(), weighted ? x.begin() : nullptr});
  return Rcpp::List::create(Rcpp::_["p"] = p, Rcpp::_["i"] = i,
                            Rcpp::_["x"] = weighted ? static_cast<SEXP>(x) : R_NilValue);
}

template <class Scan>
Rcpp::List new_sums(int n, const Scan& scan) {
  Rcpp::NumericVector rows = rankinf::new_vector(n), columns = rankinf::new_vector(n);
  rankinf::Sums sums{rows.begin(), columns.begin(), false};
  scan(sums);
  const auto finite = [](double x) { return std::isfinite(x); };
  const bool all_finite = std::all_of(rows.begin(), rows.end(), finite) &&
                          std::all_of(columns.begin(), columns.end(), finite);
  return Rcpp::List::create(Rcpp::_["rows"] = rows, Rcpp::_["cols"] = columns,
                            Rcpp::_["finite"] = all_finite, Rcpp::_["any_sign"] = sums.any_sign);
}

// Whether holds(k) for each k below `count`. Every call of a measure checks its whole input, and at
// -O2 compilers use vector instructions only for a loop of fixed length.
template <class Holds>
bool holds_for_all(Index count, const Holds& holds) {
  constexpr Index kBlock = 64;
  int all = 1;
  rankinf::vectorised([&] {
    int so_far = 1;
    Index k = 0;
    for (; k + kBlock <= count; k += kBlock) {
      for (Index j = 0; j < kBlock; ++j) so_far &= static_cast<int>(holds(k + j));
    }
    for (; k < count; ++k) so_far &= static_cast<int>(holds(k));
    all = so_far;
  });
  return all == 1;
}

template <class Id>
bool all_within(const Id* x, Index count, int least, int most) {
  return holds_for_all(count, [=](Index k) { return (x[k] >= least) & (x[k] <= most); });
}

template <class Id>
Rcpp::List compress_ids(const Id* from, const Id* to, SEXP weight, Index count, int n,
                        bool directed) {
  if (!all_within(from, count, 1, n) || !all_within(to, count, 1, n)) {
    Rcpp::stop("node position out of range");
  }
  const double* values = Rf_isNull(weight) == TRUE ? nullptr : rankinf::doubles(weight, count);
  return new_compressed(n, directed ? count : 2 * count, values != nullptr, [&](const auto& out) {
    rankinf::compress_edges(from, to, values, count, directed, out);
  });
}

}  // namespace

// `from` and `to` hold positions from 1. If `to` is NULL, `from` is a two-column matrix of both.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_compress(SEXP from, SEXP to, SEXP weight, int n, bool directed) {
  const bool joined = Rf_isNull(to) == TRUE;
  const Index count = Rf_xlength(from) / (joined ? 2 : 1);
  if (!joined && Rf_xlength(to) != count) Rcpp::stop("edge ends differ in length");
  if (TYPEOF(from) == INTSXP) {
    return compress_ids(INTEGER(from), joined ? INTEGER(from) + count : INTEGER(to), weight, count,
                        n, directed);
  }
  return compress_ids(REAL(from), joined ? REAL(from) + count : REAL(to), weight, count, n,
                      directed);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_transpose(const Rcpp::List& flows) {
  const rankinf::Compressed m = rankinf::as_compressed(flows);
  return new_compressed(m.n, m.start[m.n], m.value != nullptr,
                        [&](const auto& out) { rankinf::transpose(m, out); });
}

// Whether p, i and x can be followed without leaving them.
// [[Rcpp::export(rng = false)]]
bool cpp_is_compressed(SEXP p, SEXP i, SEXP x, int n) {
  if (TYPEOF(p) != INTSXP || TYPEOF(i) != INTSXP || n < 0 || Rf_xlength(p) - 1 != n) return false;
  const Index entries = Rf_xlength(i);
  if (Rf_isNull(x) == FALSE && (TYPEOF(x) != REALSXP || Rf_xlength(x) != entries)) return false;
  const int* start = INTEGER(p);
  return start[0] == 0 && start[n] == entries &&
         holds_for_all(n, [=](Index k) { return start[k] <= start[k + 1]; }) &&
         all_within(INTEGER(i), entries, 0, n - 1);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_scan(SEXP flows, int n, int threads) {
  return new_sums(n, [&](rankinf::Sums& sums) {
    if (TYPEOF(flows) == VECSXP) {
      rankinf::sparse::scan(rankinf::as_compressed(flows), sums);
    } else {
      rankinf::dense::scan(rankinf::make_context(threads),
                           rankinf::doubles(flows, static_cast<Index>(n) * n), n, sums);
    }
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_scan_blocks(SEXP blocks, int n, int threads) {
  return new_sums(n, [&](rankinf::Sums& sums) {
    rankinf::scan_blocks(rankinf::make_context(threads), rankinf::as_blocks(blocks, n), sums);
  });
}

// The sizes of square double matrices; NA for anything else.
// [[Rcpp::export(rng = false)]]
Rcpp::IntegerVector cpp_block_sizes(const Rcpp::List& blocks) {
  Rcpp::IntegerVector sizes(blocks.size(), NA_INTEGER);
  for (Index k = 0; k < blocks.size(); ++k) {
    SEXP w = blocks[k];
    if (TYPEOF(w) == REALSXP && Rf_isMatrix(w) == TRUE && Rf_nrows(w) == Rf_ncols(w)) {
      sizes[k] = Rf_nrows(w);
    }
  }
  return sizes;
}

// Whether two different nodes have an edge to each other.
// [[Rcpp::export(rng = false)]]
bool cpp_any_returned(const Rcpp::List& flows) {
  const rankinf::Compressed m = rankinf::as_compressed(flows);
  std::vector<int> start(m.n + 1), index(m.start[m.n]), sent_to(m.n, -1);
  rankinf::transpose(m, {m.n, start.data(), index.data(), nullptr});
  for (int j = 0; j < m.n; ++j) {
    for (int e = m.start[j]; e < m.start[j + 1]; ++e) sent_to[m.index[e]] = j;
    for (int e = start[j]; e < start[j + 1]; ++e) {
      if (index[e] != j && sent_to[index[e]] == j) return true;
    }
  }
  return false;
}

// A sum whose rounding does not grow with the number of terms.
// [[Rcpp::export(rng = false)]]
double cpp_careful_sum(const Rcpp::NumericVector& x) {
  const double* terms = x.begin();
  return rankinf::sparse::line_sum(0, x.size(), [=](Index k) { return terms[k]; });
}
