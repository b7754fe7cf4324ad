#include <Rcpp.h>

#include <climits>
#include <cstring>
#include <fstream>
#include <string>
#include <vector>

#include "core/text/delta-integers.h"
#include "core/text/edge-list-reader.h"

namespace {

using Reader = Rcpp::XPtr<rankinf::EdgeReader>;

std::string bytes_of(const Rcpp::RawVector& raw) { return {raw.begin(), raw.end()}; }

Rcpp::NumericVector sums_in_order(const rankinf::EdgeTally& tally, std::size_t side,
                                  const std::vector<int>& order) {
  Rcpp::NumericVector sorted(static_cast<R_xlen_t>(order.size()));
  for (R_xlen_t i = 0; i < sorted.size(); ++i)
    sorted[i] = tally.sums[side].at(tally.labels, order[i]);
  return sorted;
}

// Integers if all fit, as R can then put off making a million strings until they are looked at.
Rcpp::RObject labels_in_order(const rankinf::LabelTable& table, const std::vector<int>& order) {
  const auto n = static_cast<R_xlen_t>(order.size());
  if (!table.has_text() && (n == 0 || table.id(order.back()) <= INT_MAX)) {
    Rcpp::IntegerVector ids(n);
    for (R_xlen_t i = 0; i < n; ++i) ids[i] = static_cast<int>(table.id(order[i]));
    return ids;
  }
  Rcpp::CharacterVector labels(n);
  for (R_xlen_t i = 0; i < n; ++i) labels[i] = table.label(order[i]);
  return labels;
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_split_fields(const std::vector<std::string>& lines, char sep) {
  rankinf::EdgeLayout layout;
  layout.sep = sep;
  rankinf::EdgeBatch unused;
  rankinf::EdgeParser parser(layout, &unused);
  std::vector<std::string> fields;
  std::vector<int> counts;
  counts.reserve(lines.size());
  for (const std::string& line : lines) counts.push_back(parser.list_fields(line, &fields));
  return Rcpp::List::create(Rcpp::Named("text") = fields, Rcpp::Named("count") = counts);
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_edge_reader(bool sums_only, int threads) {
  return Reader(new rankinf::EdgeReader(sums_only, threads));
}

// Frees the memory at once, without waiting for R to collect it.
// [[Rcpp::export(rng = false)]]
void cpp_edge_reader_close(SEXP reader) { Reader(reader).release(); }

// [[Rcpp::export(rng = false)]]
void cpp_edge_reader_start(SEXP reader, const Rcpp::List& from_r) {
  rankinf::EdgeLayout layout;
  layout.sep = Rcpp::as<char>(from_r["sep"]);
  layout.decimal = Rcpp::as<char>(from_r["decimal"]);
  layout.decimal_known = Rcpp::as<bool>(from_r["decimal_known"]);
  layout.tags = Rcpp::as<bool>(from_r["tags"]);
  layout.last_id = Rcpp::as<int>(from_r["last_id"]);
  layout.skip = Rcpp::as<int>(from_r["skip"]);
  const Rcpp::IntegerVector columns = from_r["columns"];
  layout.from = columns[0] - 1;
  layout.to = columns[1] - 1;
  layout.weight = columns[2] - 1;
  layout.min_fields = Rcpp::as<int>(from_r["min_fields"]);
  layout.max_fields = Rcpp::as<int>(from_r["max_fields"]);
  layout.halve_loops = Rcpp::as<bool>(from_r["halve_loops"]);
  const Rcpp::CharacterVector prefix = from_r["prefix"];
  const Rcpp::List header = from_r["header_bytes"];
  for (int side = 0; side < 2; ++side) {
    layout.prefix[side] = Rcpp::as<std::string>(prefix[side]);
    layout.header[side] = bytes_of(header[side]);
  }
  Reader(reader)->start_file(layout);
}

// `chunk` is raw bytes, or a list of the `path`, `start` and `size` of part of a file. Returns NULL
// if that part cannot be read.
// [[Rcpp::export(rng = false)]]
SEXP cpp_edge_reader_feed(SEXP reader, SEXP chunk) {
  const Reader edges(reader);
  if (TYPEOF(chunk) == RAWSXP) {
    const std::size_t size = Rf_xlength(chunk);
    edges->feed(size == 0 ? "" : reinterpret_cast<const char*>(RAW(chunk)), size);
  } else {
    const Rcpp::List part(chunk);
    std::ifstream file(Rcpp::as<std::string>(part["path"]), std::ios::binary);
    file.seekg(static_cast<std::streamoff>(Rcpp::as<double>(part["start"])));
    if (!edges->feed(file, Rcpp::as<int>(part["size"]))) return R_NilValue;
  }
  const rankinf::EdgeCounts& counts = edges->counts();
  const std::string shown = counts.fault.text.substr(0, 200);
  return Rcpp::List::create(
      Rcpp::Named("edges") = static_cast<double>(counts.edges),
      Rcpp::Named("nodes") = static_cast<double>(edges->tally().labels.size()),
      Rcpp::Named("total_rows") = static_cast<double>(counts.total_rows),
      Rcpp::Named("fault") = counts.fault.kind,
      Rcpp::Named("line") = static_cast<double>(counts.fault.line),
      Rcpp::Named("text") = Rcpp::RawVector(shown.begin(), shown.end()));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_edge_reader_sums(SEXP reader) {
  const rankinf::EdgeTally& tally = Reader(reader)->tally();
  const std::vector<int> order = tally.labels.order();
  return Rcpp::List::create(Rcpp::Named("nodes") = labels_in_order(tally.labels, order),
                            Rcpp::Named("has_text") = tally.labels.has_text(),
                            Rcpp::Named("rows") = sums_in_order(tally, 0, order),
                            Rcpp::Named("cols") = sums_in_order(tally, 1, order));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_edge_reader_edges(SEXP reader) {
  const rankinf::EdgeTally& tally = Reader(reader)->tally();
  const std::vector<int> order = tally.labels.order();
  std::vector<int> place(order.size());
  for (std::size_t i = 0; i < order.size(); ++i) place[order[i]] = static_cast<int>(i + 1);
  Rcpp::IntegerVector from(static_cast<R_xlen_t>(tally.ends.size() / 2));
  Rcpp::IntegerVector to(from.size());
  for (R_xlen_t edge = 0; edge < from.size(); ++edge) {
    from[edge] = place[tally.ends[2 * edge]];
    to[edge] = place[tally.ends[2 * edge + 1]];
  }
  return Rcpp::List::create(Rcpp::Named("nodes") = labels_in_order(tally.labels, order),
                            Rcpp::Named("has_text") = tally.labels.has_text(),
                            Rcpp::Named("from") = from, Rcpp::Named("to") = to,
                            Rcpp::Named("weight") = tally.weights);
}

// The integers of a page of Parquet, each in the bits of a double as bit64 keeps them. Returns NULL
// unless the bytes hold `count` of them.
// [[Rcpp::export(rng = false)]]
SEXP cpp_delta_integers(const Rcpp::RawVector& bytes, int count) {
  std::vector<std::uint64_t> values;
  rankinf::DeltaDecoder decoder(bytes.begin(), bytes.size());
  if (count < 1 || !decoder.decode(count, &values)) return R_NilValue;
  Rcpp::NumericVector bits(count);
  std::memcpy(bits.begin(), values.data(), values.size() * sizeof(std::uint64_t));
  return bits;
}
