// Moving R's data from one shape to another, where R itself would make a copy or a call for each
// part.
#include <cstdint>
#include <cstring>
#include <string>

#include "bridge.h"

using rankinf::Index;

// Columns of a data frame as one matrix. `columns` is a list of double vectors and `rows` their
// positions, from 1.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_gather_columns(const Rcpp::List& columns, const Rcpp::IntegerVector& rows,
                                       int threads) {
  const Index n = rows.size();
  std::vector<std::pair<const double*, Index>> sources;
  for (SEXP column : columns) {
    sources.emplace_back(rankinf::doubles(column, Rf_xlength(column)), Rf_xlength(column));
  }
  Rcpp::NumericMatrix values = Rcpp::no_init(static_cast<int>(n), static_cast<int>(columns.size()));
  const int* row = rows.begin();
  double* cells = values.begin();
  rankinf::prefer_large_pages(cells, values.size());
  const double missing = NA_REAL;
  const auto copy = [&](Index j) {
    const double* from = sources[j].first;
    const Index length = sources[j].second;
    double* to = cells + j * n;
    for (Index i = 0; i < n; ++i)
      to[i] = row[i] >= 1 && row[i] <= length ? from[row[i] - 1] : missing;
  };
  rankinf::for_tasks(rankinf::make_context(threads), columns.size(), copy, rankinf::Share::kOwn);
  return values;
}

// lapply(lists, .subset2, name), for a `name` in ASCII.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_field(const Rcpp::List& lists, SEXP name) {
  Rcpp::List values(lists.size());
  SEXP wanted = STRING_ELT(name, 0);
  for (Index k = 0; k < lists.size(); ++k) {
    SEXP list = lists[k];
    SEXP names = Rf_getAttrib(list, R_NamesSymbol);
    if (TYPEOF(list) != VECSXP) continue;
    // R keeps one copy of each string.
    Index place = 0;
    while (place < Rf_xlength(names) && STRING_ELT(names, place) != wanted) ++place;
    if (place < Rf_xlength(names)) values[k] = VECTOR_ELT(list, place);
  }
  return values;
}

// bit64 keeps each integer in the bits of a double, and the least one stands for NA.
// [[Rcpp::export(rng = false)]]
Rcpp::CharacterVector cpp_integer64_text(SEXP x) {
  const Index n = Rf_xlength(x);
  const double* bits = rankinf::doubles(x, n);
  Rcpp::CharacterVector text(n);
  for (Index i = 0; i < n; ++i) {
    std::int64_t value = 0;
    std::memcpy(&value, bits + i, sizeof value);
    const bool missing = value == std::numeric_limits<std::int64_t>::min();
    SET_STRING_ELT(text, i, missing ? NA_STRING : Rf_mkChar(std::to_string(value).c_str()));
  }
  return text;
}

// b + indirect, with each column scaled to sum to 1, or by `factor` if that is not 0. b is one
// number, or like `indirect`. The columns are returned end to end.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_shares(SEXP b, SEXP indirect, double factor, int threads) {
  const Index n = Rf_nrows(indirect), cells = Rf_xlength(indirect);
  const rankinf::Scale own = rankinf::as_scale(b, cells);
  const double* flow = rankinf::doubles(indirect, cells);
  const rankinf::Context context = rankinf::make_context(threads);
  Rcpp::NumericVector shares = rankinf::new_vector(cells);
  for (Index first = 0; first < cells; first += n) {
    double* out = shares.begin() + first;
    const double sum = rankinf::sparse::line_sum(
        0, n, [=](Index i) { return out[i] = own[first + i] + flow[first + i]; });
    const double scale = factor != 0 ? factor : 1 / sum;
    rankinf::for_chunks(context, n, [=](Index begin, Index end) {
      for (Index i = begin; i < end; ++i) out[i] *= scale;
    });
  }
  return shares;
}

// 1 / x, with 0 where x is not positive.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_reciprocal(SEXP x) {
  const double* in = rankinf::doubles(x, Rf_xlength(x));
  Rcpp::NumericVector out = rankinf::new_vector(Rf_xlength(x));
  // Zeros come at random, so the choice is made by an index and not by a branch.
  std::transform(in, in + out.size(), out.begin(), [](double v) {
    return std::array<double, 2>{{1 / v, 0}}[static_cast<std::size_t>(v <= 0)];
  });
  return out;
}

// The bytes that each string spells in hexadecimal.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_hex_bytes(const std::vector<std::string>& texts) {
  const auto digit = [](char c) { return c <= '9' ? c - '0' : (c | ' ') - 'a' + 10; };
  Rcpp::List all(texts.size());
  for (Index k = 0; k < all.size(); ++k) {
    Rcpp::RawVector bytes(texts[k].size() / 2);
    for (Index i = 0; i < bytes.size(); ++i) {
      bytes[i] = static_cast<Rbyte>(16 * digit(texts[k][2 * i]) + digit(texts[k][2 * i + 1]));
    }
    all[k] = bytes;
  }
  return all;
}
