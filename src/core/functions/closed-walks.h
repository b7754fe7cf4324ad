// The diagonal of exp(A) - I for A >= 0, from the closed walks of each length. A closed walk stays
// in its strong component, so each component is summed by itself, on its own scale.
#ifndef RANKINF_CORE_FUNCTIONS_CLOSED_WALKS_H_
#define RANKINF_CORE_FUNCTIONS_CLOSED_WALKS_H_

#include <cmath>

#include "../base/logarithms.h"
#include "../operators/sparse.h"
#include "../solve/components.h"
#include "../solve/perron.h"

namespace rankinf {

class ClosedWalks {
 public:
  // Above this radius, walks too rare for a double could still count in the sum.
  static constexpr double kLargestRadius = 600;

  // `block` is one strong component. Walks have at most `most` steps.
  ClosedWalks(const Context& context, Rows block, bool symmetric, Index most, double tolerance)
      : context_(context),
        a_(std::move(block)),
        n_(a_.size()),
        symmetric_(symmetric),
        most_(most),
        log_tolerance_(std::log(tolerance)) {
    Vector v(n_, 1);
    Bracket bracket;
    power_steps(context, SparseOperator(context, view(a_)), 100, 0.02, v, bracket);
    radius_ = bracket.upper;
    for (double& entry : a_.value) entry /= radius_;
  }

  // An upper bound on the spectral radius.
  double radius() const { return radius_; }

  // About how many multiplications `run` takes.
  double work() const {
    const double steps =
        std::min(static_cast<double>(most_), radius_ + 7 * std::sqrt(radius_) + 10);
    return static_cast<double>(n_) * static_cast<double>(length(a_.value) + 2 * n_) * steps /
           (symmetric_ ? 2 : 1);
  }

  // The logarithm of the sum for each node.
  Vector run() const {
    Vector logs(n_, -kInfinity);
    const Index groups = (n_ + kWidth - 1) / kWidth;
    const Index batch = std::min<Index>(groups, context_.threads);
    std::vector<Lines> room(2 * batch, Lines(n_));
    for (Index first = 0; first < groups; first += batch) {
      context_.poll();
      for_tasks(context_, std::min(batch, groups - first), [&](Index k) {
        sum_group((first + k) * kWidth, room[2 * k], room[2 * k + 1], logs);
      });
    }
    return logs;
  }

 private:
  // Walks from this many nodes advance together, so that each entry is read once for all.
  static constexpr Index kWidth = 8;
  using Line = std::array<double, kWidth>;
  using Lines = std::vector<Line>;

  // Written out, as compilers at -O2 would keep a looped sum in memory.
  static void add_multiple(Line& sum, double factor, const Line& x) {
    sum = {sum[0] + factor * x[0], sum[1] + factor * x[1], sum[2] + factor * x[2],
           sum[3] + factor * x[3], sum[4] + factor * x[4], sum[5] + factor * x[5],
           sum[6] + factor * x[6], sum[7] + factor * x[7]};
  }

  void multiply(const Lines& x, Lines& y) const {
    for (Index i = 0; i < n_; ++i) {
      Line sum{};
      for (Index e = a_.start[i]; e < a_.start[i + 1]; ++e) {
        add_multiple(sum, a_.value[e], x[a_.column[e]]);
      }
      y[i] = sum;
    }
  }

  static Line dots(const Lines& x, const Lines& y) {
    Line sum{};
    for (Index i = 0; i < length(x); ++i) {
      for (Index c = 0; c < kWidth; ++c) sum[c] += x[i][c] * y[i][c];
    }
    return sum;
  }

  // Entry (i, i) of (A / radius)^k, with weight radius^k / k!. It is at most 1, which bounds the
  // terms still to come. If A is symmetric it is a product of two walks of half the length.
  void sum_group(Index first, Lines& x, Lines& y, Vector& logs) const {
    const Index count = std::min(Index{kWidth}, n_ - first);
    std::fill(x.begin(), x.end(), Line{});
    for (Index c = 0; c < count; ++c) x[first + c][c] = 1;
    double log_weight = 0;
    for (Index k = 1; k <= most_; ++k) {
      const bool advance = !symmetric_ || k % 2 == 1;
      if (advance) {
        multiply(x, y);
        x.swap(y);
      }
      Line closed = symmetric_ ? dots(x, advance ? y : x) : Line{};
      log_weight += std::log(radius_ / static_cast<double>(k));
      double least = kInfinity;
      for (Index c = 0; c < count; ++c) {
        if (!symmetric_) closed[c] = x[first + c][c];
        logs[first + c] = log_add(logs[first + c], log_weight + std::log(closed[c]));
        least = std::min(least, std::max(logs[first + c], 0.0));
      }
      const double ratio = radius_ / static_cast<double>(k + 1);
      if (ratio < 1 && log_weight + std::log(ratio / (1 - ratio)) < least + log_tolerance_) return;
    }
  }

  Context context_;
  Rows a_;
  Index n_;
  bool symmetric_;
  Index most_;
  double log_tolerance_;
  double radius_ = 0;
};

// A component that was too heavy or too large to sum.
struct Unsummed {
  std::vector<int> nodes;
  bool heavy;
};

// Writes log(exp(A)[i, i] - 1) to logs[i], except in the components that it returns.
inline std::vector<Unsummed> closed_walks(const Context& context, const Rows& a, bool symmetric,
                                          Index most, double tolerance, double budget,
                                          double* logs) {
  std::fill(logs, logs + a.size(), -kInfinity);
  const Components components(context, a);
  std::vector<Unsummed> unsummed;
  for (Index c = 0; c < components.count(); ++c) {
    Rows block = components.block(a, c);
    if (block.value.empty()) continue;
    const int* nodes = components.nodes(c);
    const ClosedWalks walks(context, std::move(block), symmetric, most, tolerance);
    const bool heavy =
        std::min(walks.radius(), static_cast<double>(most)) > ClosedWalks::kLargestRadius;
    if (heavy || (components.size(c) > 1 && walks.work() > budget)) {
      unsummed.push_back({{nodes, nodes + components.size(c)}, heavy});
      continue;
    }
    const Vector sums = walks.run();
    for (Index k = 0; k < length(sums); ++k) logs[nodes[k]] = sums[k];
  }
  return unsummed;
}

}  // namespace rankinf

#endif  // RANKINF_CORE_FUNCTIONS_CLOSED_WALKS_H_
