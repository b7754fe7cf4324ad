// The passes over a workbook's bytes and cells that would take longer in R than reading it does.
#include <cstring>

#include "bridge.h"
#include "core/text/crc32.h"

using rankinf::Index;

// `before` is the checksum of the bytes before these. R holds it as a double.
// [[Rcpp::export(rng = false)]]
double cpp_crc32(const Rcpp::RawVector& bytes, double before) {
  static const rankinf::Crc32 crc;
  return crc.extend(static_cast<std::uint32_t>(before), bytes.begin(), bytes.size());
}

// Whether the bytes hold the text. The search jumps from one `rare` character of it to the next.
// [[Rcpp::export(rng = false)]]
bool cpp_holds_text(const Rcpp::RawVector& bytes, const std::string& text, char rare) {
  const auto lead = static_cast<Index>(text.find(rare)), size = rankinf::length(text);
  const unsigned char* start = bytes.begin();
  for (Index k = 0; k + size <= bytes.size(); ++k) {
    const void* found = std::memchr(start + k + lead, rare, bytes.size() - size - k + 1);
    if (found == nullptr) break;
    k = static_cast<const unsigned char*>(found) - start - lead;
    if (std::memcmp(start + k, text.data(), size) == 0) return true;
  }
  return false;
}

// `columns` is a list of lists of single cells, as readxl gives them. Returns the matrix of those
// that are plain numbers, and the `others` that are not empty with their `places` in it, from 1.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_split_cells(const Rcpp::List& columns, int rows) {
  Rcpp::NumericMatrix numbers = Rcpp::no_init(rows, static_cast<int>(columns.size()));
  std::vector<SEXP> others;
  std::vector<double> places;
  Index place = 0;
  for (SEXP column : columns) {
    if (TYPEOF(column) != VECSXP || Rf_xlength(column) != rows) Rcpp::stop("expected list columns");
    for (Index i = 0; i < rows; ++i, ++place) {
      SEXP cell = VECTOR_ELT(column, i);
      const bool number = TYPEOF(cell) == REALSXP && Rf_isObject(cell) == FALSE;
      numbers[place] = number ? Rf_asReal(cell) : NA_REAL;
      if (number || (TYPEOF(cell) == LGLSXP && Rf_asLogical(cell) == NA_LOGICAL)) continue;
      others.push_back(cell);
      places.push_back(static_cast<double>(place + 1));
    }
  }
  return Rcpp::List::create(Rcpp::_["numbers"] = numbers,
                            Rcpp::_["others"] = Rcpp::List(others.begin(), others.end()),
                            Rcpp::_["places"] = places);
}
