// Building compressed matrices by counting sort.
#ifndef RANKINF_CORE_OPERATORS_COMPRESS_H_
#define RANKINF_CORE_OPERATORS_COMPRESS_H_

#include <numeric>

#include "sparse.h"

namespace rankinf {

// Room for a compressed matrix; `value` is null to store no weights.
struct CompressedOut {
  Index n;
  int* start;
  int* index;
  double* value;
};

// entries(put) must call put(line, index, value) for each entry; it runs twice.
template <class Entries>
void compress(const Entries& entries, const CompressedOut& out) {
  int* start = out.start;
  std::fill(start, start + out.n + 1, 0);
  entries([start](Index line, Index, double) { ++start[line + 1]; });
  std::partial_sum(start, start + out.n + 1, start);
  std::vector<int> next(start, start + out.n);
  entries([&](Index line, Index index, double value) {
    const int place = next[line]++;
    out.index[place] = static_cast<int>(index);
    if (out.value != nullptr) out.value[place] = value;
  });
}

// Edges, with nodes from 1, into columns. An undirected edge goes in both ways, so a loop twice.
template <class Id>
void compress_edges(const Id* from, const Id* to, const double* weight, Index count, bool directed,
                    const CompressedOut& out) {
  compress(
      [=](const auto& put) {
        for (Index e = 0; e < count; ++e) {
          const Index i = static_cast<Index>(from[e]) - 1, j = static_cast<Index>(to[e]) - 1;
          const double value = weight != nullptr ? weight[e] : 1;
          put(j, i, value);
          if (!directed) put(i, j, value);
        }
      },
      out);
}

inline void transpose(const Compressed& m, const CompressedOut& out) {
  compress(
      [&](const auto& put) {
        for (Index k = 0; k < m.n; ++k) {
          for (Index e = m.start[k]; e < m.start[k + 1]; ++e) put(m.index[e], k, m.at(e));
        }
      },
      out);
}

// Its columns are ascending within each row.
inline Rows transposed(const Rows& a) {
  Rows out = a;
  transpose(view(a), {a.size(), out.start.data(), out.column.data(), out.value.data()});
  return out;
}

}  // namespace rankinf

#endif  // RANKINF_CORE_OPERATORS_COMPRESS_H_
