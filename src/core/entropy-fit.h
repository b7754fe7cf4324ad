// The flows of least relative entropy in the open cells, given what their sums must be.
//
// They have one factor for each sum (see open-flows.h). The factors minimise the dual of the
// entropy: the sizes of the open flows, less target * log(factor) for each sum. Iterative scaling
// (RAS) meets each family of sums in turn, and is quick on most tables. It is slow where parts of
// a table trade little with each other, and where the totals force open cells to zero it needs
// 1 / e rounds for an error of e. Then Newton's method takes over, which needs log(1 / e).
#ifndef RANKINF_CORE_ENTROPY_FIT_H_
#define RANKINF_CORE_ENTROPY_FIT_H_

#include "open-flows.h"

namespace rankinf {

class EntropyFit {
 public:
  using State = OpenFlows::State;

  struct Result {
    State best;
    State scaled;  // where scaling alone ended; its misses show which sums compete for room
  };

  // A sum whose target is NaN is free, and keeps its first factor. `size` is the scale of each.
  EntropyFit(const Context& context, const OpenFlows& flows, const Array& target, Array size)
      : context_(context),
        flows_(flows),
        given_((target == target).cast<double>()),
        target_((target == target).select(target, 0.0)),
        size_(std::move(size)) {}

  // A miss that scaling leaves above this is worth Newton's method.
  static constexpr double kCloseMiss = 1e-11;

  Result run(const Array& factors) const {
    Result result;
    result.scaled = improve(flows_.evaluate(factors), &EntropyFit::scale, kScalingPace);
    result.best = result.scaled;
    if (miss(result.best) > kCloseMiss) {
      result.best = improve(result.best, &EntropyFit::newton_step, kNewtonPace);
    }
    return result;
  }

  // By how much each sum falls short of its target.
  Array shortfall(const State& state) const { return given_ * (target_ - state.sums()); }

  // The largest error of a sum, over its size.
  double miss(const State& state) const {
    const Array misses = (shortfall(state) / size_).abs();
    return misses.allFinite() ? misses.maxCoeff() : kInfinity;
  }

 private:
  // An iteration ends after `patience` steps that have not cut the miss to `gain` times its value.
  struct Pace {
    double gain;
    int patience;
  };
  // Scaling is dropped as soon as it slows down. Newton's method is the last resort, and its
  // first steps may be short.
  const Pace kScalingPace{0.7, 3}, kNewtonPace{0.9, 8};
  // Sums cannot be met more closely than their own rounding.
  static constexpr double kRoundingMiss = 1e-14;

  using Step = void (EntropyFit::*)(State&) const;

  State improve(State state, Step step, Pace pace) const {
    State best = state;
    double least = kInfinity, mark = kInfinity;
    for (int idle = 0; least > kRoundingMiss && idle < pace.patience;) {
      context_.poll();
      (this->*step)(state);
      const double now = miss(state);
      if (!std::isfinite(now)) break;
      if (now < least) best = state;
      least = std::min(least, now);
      idle = now < pace.gain * mark ? 0 : idle + 1;
      if (idle == 0) mark = now;
    }
    return best;
  }

  void scale(State& state) const { flows_.scale(target_, given_, state); }

  // A step that is halved until the dual falls, and then a round of scaling.
  void newton_step(State& state) const {
    // The Hessian is singular, as the factors of one side can grow at the cost of another. So a
    // small part of the relative miss, and never less than rounding, is added to its diagonal.
    constexpr double kDampingShare = 1e-3, kLeastDamping = 1e-15;
    // No factor changes by more than exp(20), far from overflow. After ten halvings the direction
    // is taken to be useless.
    constexpr double kLongestStep = 20;
    constexpr int kMostHalvings = 10;
    const Array sizes = given_ * state.sizes();
    const Array residual = (sizes > 0).select(shortfall(state), 0.0);
    const double damping = kDampingShare * residual.abs().sum() / sizes.sum() + kLeastDamping;
    const auto hessian = [&](const Array& d) -> Array {
      return flows_.sums_change(state, d) + damping * sizes * d;
    };
    Array step = conjugate_gradients(context_, hessian, sizes, residual);
    step *= std::min(1.0, kLongestStep / step.abs().maxCoeff());
    for (int halving = 0; halving <= kMostHalvings; ++halving, step /= 2) {
      State trial = flows_.evaluate(state.factors * step.unaryExpr(&exact_exp));
      if (flows_.growth(state, trial) - (target_ * step).sum() <= kRoundingMiss * sizes.sum()) {
        state = std::move(trial);
        break;
      }
    }
    scale(state);
  }

  Context context_;
  const OpenFlows& flows_;
  Array given_;  // 1 for a sum that has a target, and 0 for a free one
  Array target_, size_;
};

}  // namespace rankinf

#endif  // RANKINF_CORE_ENTROPY_FIT_H_
