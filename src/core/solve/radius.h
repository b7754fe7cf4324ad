// The spectral radius of A >= 0, between proven bounds. It is the largest of those of the strong
// components. Power steps settle most; the rest get Noda's inverse iteration.
#ifndef RANKINF_CORE_SOLVE_RADIUS_H_
#define RANKINF_CORE_SOLVE_RADIUS_H_

#include <numeric>

#include "../operators/compress.h"
#include "fallback.h"

namespace rankinf {
namespace radius {

// A becomes diag(v)^-1 A diag(v), which has the same spectrum. Working on that, and never on v
// itself, copes with Perron vectors whose entries span more than the range of a double.
inline void balance(Rows& a, const Vector& v) {
  for (Index i = 0; i < a.size(); ++i) {
    for (Index e = a.start[i]; e < a.start[i + 1]; ++e) a.value[e] *= v[a.column[e]] / v[i];
  }
}

// One step of inverse iteration with a shift inside the bracket, on a balanced block. The shift
// turns out to be below the radius, or else gives a positive vector that lowers the upper bound.
inline solver::Status shift(const Context& context, Rows& block, double sigma,
                            solver::Effort effort, Vector& v) {
  Rows scaled = block;
  for (double& value : scaled.value) value /= sigma;
  v.assign(block.size(), 1.0);
  const auto status =
      solver::solve_component(context, scaled, Vector(block.size(), 1e-3), false, effort, v);
  if (status != solver::Status::kSolved) return status;
  if (!std::all_of(v.begin(), v.end(), [](double x) { return x > 0 && x < kInfinity; })) {
    return solver::Status::kStalled;
  }
  balance(block, v);
  return status;
}

// The transpose has the same radius. The side whose largest sum is smaller starts with the tighter
// bound, and tends to have the flatter Perron vector, which power steps find sooner.
inline Rows flatter_side(Rows a) {
  Vector rows(a.size()), columns(a.size());
  for (Index i = 0; i < a.size(); ++i) {
    for (Index e = a.start[i]; e < a.start[i + 1]; ++e) {
      rows[i] += a.value[e];
      columns[a.column[e]] += a.value[e];
    }
  }
  const auto largest = [](const Vector& x) { return *std::max_element(x.begin(), x.end()); };
  if (largest(columns) < largest(rows)) return transposed(a);
  return a;
}

// Stops early once the radius is known to be at most `enough`.
inline Bracket of_block(const Context& context, Rows block, double tolerance, double enough) {
  const Index n = block.size();
  const SparseOperator a(context, view(block));
  const Vector ones(n, 1.0);
  Vector v = ones, sums(n);
  Bracket bracket;
  const auto settled = [&] { return bracket.within(tolerance) || bracket.upper <= enough; };
  for (int round = 0; round < 8 && !settled(); ++round) {
    const double width = bracket.upper - bracket.lower;
    power_steps(context, a, 25, tolerance, v, bracket);
    if (bracket.upper - bracket.lower > width / 4) break;
  }
  balance(block, v);
  // Noda's shift, the upper bound, converges fast once near. Where it crawls, halve the bracket.
  // A halving that fails without a proof, by overflow say, still steers the next one upwards.
  bool halve = false;
  double last_gain = 0, failed = 0;
  for (int round = 0, failures = 0; round < 300 && failures < 3 && !settled(); ++round) {
    const Bracket before = bracket;
    const double from = std::max(before.lower, failed < before.upper ? failed : 0);
    const double sigma = halve ? (from + before.upper) / 2 : before.upper * (1 + tolerance / 4);
    const auto status =
        shift(context, block, sigma, halve ? solver::Effort::kBrief : solver::Effort::kLong, v);
    if (status == solver::Status::kSolved) {
      a.apply(ones.data(), sums.data());
      bracket.narrow(ones, sums);
      const double claim = bracket.upper * (1 - 0.9 * tolerance);
      if (!sustained(context, a, ones, claim).empty()) bracket.lower = claim;
    } else if (!halve) {
      ++failures;
    } else if (status == solver::Status::kDiverges) {
      bracket.lower = sigma;
    } else {
      failed = sigma;
    }
    const double gain = before.upper - bracket.upper;
    const bool crawls = gain > last_gain / 2 || gain < tolerance * bracket.upper;
    if (!halve) last_gain = gain;
    halve = !halve && round > 2 && crawls;
  }
  return bracket;
}

// Whether all walks end within `steps`, for an operator that only has products.
inline bool dies_out(const Context& context, const Operator& a, int steps) {
  Vector alive(a.size(), 1.0), image(a.size());
  for (Index count = a.size(), before = -1; count != before && steps > 0; --steps) {
    context.poll();
    a.apply(alive.data(), image.data());
    for (Index i = 0; i < a.size(); ++i) alive[i] = image[i] > 0 ? 1 : 0;
    before = count;
    count = std::count(alive.begin(), alive.end(), 1.0);
    if (count == 0) return true;
  }
  return false;
}

}  // namespace radius

inline Bracket spectral_radius(const Context& context, const Operator& a, double tolerance) {
  if (a.storage() == Operator::Storage::kHidden) {
    if (radius::dies_out(context, a, 400)) return {0, 0};
    Vector v(a.size(), 1.0);
    Bracket bracket;
    for (int round = 0; round < 10 && !bracket.within(tolerance); ++round) {
      power_steps(context, a, 40, tolerance, v, bracket);
      const double claim = bracket.upper * (1 - 0.9 * tolerance);
      if (!sustained(context, a, v, claim).empty()) bracket.lower = std::max(bracket.lower, claim);
    }
    return bracket;
  }
  const Rows rows = a.rows();
  const Components components(context, rows);
  Bracket whole{0, 0};
  // The largest component comes last, as the others may show that its radius does not matter.
  std::vector<Index> order(components.count());
  std::iota(order.begin(), order.end(), 0);
  const auto is_smaller = [&](Index c, Index d) { return components.size(c) < components.size(d); };
  if (!order.empty())
    std::swap(*std::max_element(order.begin(), order.end(), is_smaller), order.back());
  for (const Index c : order) {
    Rows block = components.block(rows, c);
    if (block.value.empty()) continue;
    const Bracket part =
        radius::of_block(context, radius::flatter_side(std::move(block)), tolerance, whole.lower);
    whole = {std::max(whole.lower, part.lower), std::max(whole.upper, part.upper)};
  }
  return whole;
}

}  // namespace rankinf

#endif  // RANKINF_CORE_SOLVE_RADIUS_H_
