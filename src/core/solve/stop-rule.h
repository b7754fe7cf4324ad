// When an iteration for (I - A) x = b has converged, and when it has stalled.
#ifndef RANKINF_CORE_SOLVE_STOP_RULE_H_
#define RANKINF_CORE_SOLVE_STOP_RULE_H_

#include <cmath>

#include "../base/context.h"

namespace rankinf {

// The rounding that a residual has in practice, relative to the sum of the sizes of its three
// terms. No iteration can get below it. The certificate allows for the worst case instead.
constexpr double kNoise = 4 * kEpsilon;

// The residual to reach at a node: the target less the noise, unless the noise alone is more.
inline double residual_goal(double target, double noise) { return std::max(target - noise, noise); }

// The running residual of an iteration drifts from the true one, so it is restarted from that. Each
// restart gains many digits, and more than these gain nothing.
constexpr int kMostRestarts = 6;

class StopRule {
 public:
  // An iteration aims at a share of its goal, which leaves room for that drift. If its residual is
  // the change that one more Gauss-Seidel sweep would make, it aims lower, as the true residual is
  // a sum over the changes of a node's neighbours.
  static constexpr double kPlainMargin = 0.9, kSweepMargin = 0.5;
  // An iteration that suits its system halves the residual every product or two.
  static constexpr Index kUsualPatience = 24;

  // `patience` is the number of products that the iteration may take to halve its residual.
  StopRule(Index count, const double* target, double margin, Index patience = kUsualPatience)
      : count_(count), target_(target), margin_(margin), patience_(patience) {}

  // Whether the residual r of x meets its goal at every entry. The search starts at the entry that
  // failed last time, so until the end it costs next to nothing.
  bool met(const double* r, const double* x) {
    const auto fails = [=, target = target_, margin = margin_](Index i) {
      return !(std::abs(r[i]) <= margin * residual_goal(target[i], 2 * kNoise * std::abs(x[i])));
    };
    const auto any_fails = [&](Index begin, Index end) {
      while (begin < end && !fails(begin)) ++begin;
      if (begin < end) failed_ = begin;
      return begin < end;
    };
    return !any_fails(failed_, count_) && !any_fails(0, failed_);
  }

  // Takes the norm of the residual after so many more products.
  bool stalled(double norm, Index products) {
    waited_ += products;
    if (norm < best_ / 2) {
      best_ = norm;
      waited_ = 0;
    }
    return waited_ >= patience_ || !std::isfinite(norm);
  }

 private:
  Index count_;
  const double* target_;
  double margin_;
  Index patience_;
  double best_ = kInfinity;
  Index waited_ = 0, failed_ = 0;
};

}  // namespace rankinf

#endif  // RANKINF_CORE_SOLVE_STOP_RULE_H_
