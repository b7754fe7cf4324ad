// What the search for leading eigenvalues needs to know of each strong component.
#ifndef RANKINF_CORE_SOLVE_COMPONENT_BOUNDS_H_
#define RANKINF_CORE_SOLVE_COMPONENT_BOUNDS_H_

#include "strong-order.h"

namespace rankinf {

// For each component, a bound on the size of its eigenvalues: the root of the largest row sum of
// the square of |A| within it. That is exact for a single node, a cycle of like weights and a star.
// `member` gives the component of each node, from 0.
inline Vector eigenvalue_bounds(const Context& context, const ScaledRows& a, const int* member,
                                Index count) {
  const Compressed& m = a.m;
  const auto step = [&](const Vector& from) {
    Vector to(m.n);
    for_chunks(context, m.n, [&](Index begin, Index end) {
      for (Index i = begin; i < end; ++i) {
        to[i] =
            std::abs(a.left[i]) * sparse::line_sum(m.start[i], m.start[i + 1], [&](Index e) {
              const int j = m.index[e];
              return std::abs(m.at(e) * a.right[j] * from[j]) * (member[j] == member[i] ? 1 : 0);
            });
      }
    });
    return to;
  };
  Vector once = step(Vector(m.n, 1.0)), largest(count), bounds(count);
  // Dividing by the largest row sum keeps the square within range.
  for (Index i = 0; i < m.n; ++i) largest[member[i]] = std::max(largest[member[i]], once[i]);
  for (Index i = 0; i < m.n; ++i) once[i] = once[i] > 0 ? once[i] / largest[member[i]] : 0;
  const Vector twice = step(once);
  for (Index i = 0; i < m.n; ++i) bounds[member[i]] = std::max(bounds[member[i]], twice[i]);
  for (Index c = 0; c < count; ++c) bounds[c] = std::sqrt(bounds[c]) * std::sqrt(largest[c]);
  return bounds;
}

// The rows and columns of A at some nodes, whose positions are ascending.
inline Rows submatrix(const ScaledRows& a, const std::vector<int>& nodes) {
  std::vector<int> place(a.m.n, -1);
  Index entries = 0;
  for (Index k = 0; k < length(nodes); ++k) {
    place[nodes[k]] = static_cast<int>(k);
    entries += a.m.start[nodes[k] + 1] - a.m.start[nodes[k]];
  }
  Rows out{{0}, reserved<int>(entries), reserved<double>(entries)};
  for (const int i : nodes) {
    for (Index e = a.m.start[i]; e < a.m.start[i + 1]; ++e) {
      const int j = a.m.index[e];
      if (place[j] >= 0) out.add(place[j], a.left[i] * a.m.at(e) * a.right[j]);
    }
    out.end_row();
  }
  return out;
}

}  // namespace rankinf

#endif  // RANKINF_CORE_SOLVE_COMPONENT_BOUNDS_H_
