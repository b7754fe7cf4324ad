// The flows of least relative entropy in the open cells, given what their sums must be.
//
// They have one factor for each sum (see open-flows.h). The factors minimise the dual of the
// entropy: the sizes of the open flows, less target * log(factor) for each sum. Iterative scaling
// (RAS) meets each family of sums in turn, and is quick on most tables. It is slow where parts of
// a table trade little with each other, and where the totals force open cells to zero it needs
// 1 / e rounds for an error of e. Then Newton's method takes over, which needs log(1 / e).
#ifndef RANKINF_CORE_FIT_ENTROPY_FIT_H_
#define RANKINF_CORE_FIT_ENTROPY_FIT_H_

#include "open-flows.h"

namespace rankinf {

class EntropyFit {
 public:
  using State = OpenFlows::State;

  struct Result {
    State state;
    bool tight = false;  // scaling alone was not enough
  };

  // A sum whose target is NaN is free, and keeps its first factor. `size` is the scale of each.
  EntropyFit(const Context& context, const OpenFlows& flows, const Array& target, Array size)
      : context_(context),
        flows_(flows),
        given_((target == target).cast<double>()),
        target_((target == target).select(target, 0.0)),
        size_(std::move(size)) {}

  Result run(const Array& factors) const {
    Result result;
    result.state = flows_.evaluate(factors);
    improve(result.state, &EntropyFit::scale, kScalingPace);
    result.tight = miss(result.state) > kCloseMiss;
    if (result.tight) improve(result.state, &EntropyFit::newton_step, kNewtonPace);
    return result;
  }

  // By how much each sum falls short of its target.
  Array shortfall(const State& state) const { return given_ * (target_ - state.sums()); }

  // The largest error of a sum, over its size.
  double miss(const State& state) const {
    if (!(state.factors.allFinite() && state.bare.allFinite() && state.lost.allFinite())) {
      return kInfinity;
    }
    return (given_ * (target_ - state.factors * state.bare + state.lost) / size_).abs().maxCoeff();
  }

 private:
  // An iteration ends after `patience` steps that have not cut the miss to `gain` times its value.
  struct Pace {
    double gain;
    int patience;
    double goal;
  };
  // Sums cannot be met more closely than their own rounding.
  static constexpr double kRoundingMiss = 1e-14;
  // A miss that scaling leaves above this is worth Newton's method.
  static constexpr double kCloseMiss = 1e-11;
  // Scaling is dropped as soon as it slows down. Newton's method is the last resort, and its first
  // steps may be short. Its last digits are costly, so it stops short of rounding.
  const Pace kScalingPace{0.7, 3, kRoundingMiss}, kNewtonPace{0.9, 8, 1e-12};

  // No factor changes by more than exp(20) in one step, which is far from overflow.
  const double kLongestStep = 20;

  using Step = void (EntropyFit::*)(State&) const;

  // Leaves the best state that the steps reach.
  void improve(State& state, Step step, Pace pace) const {
    Array best = state.factors;
    double least = kInfinity, mark = kInfinity, now = kInfinity;
    for (int idle = 0; least > pace.goal && idle < pace.patience;) {
      context_.poll();
      (this->*step)(state);
      now = miss(state);
      if (!std::isfinite(now)) break;
      if (now < least) best = state.factors;
      least = std::min(least, now);
      idle = now < pace.gain * mark ? 0 : idle + 1;
      if (idle == 0) mark = now;
    }
    if (now != least || !std::isfinite(now)) state = flows_.evaluate(best);
  }

  void scale(State& state) const { flows_.scale(target_, given_, state); }

  // Newton's direction for the rows and blocks, given that the columns are met after every step.
  // Leaving the columns out of the unknowns halves the steps of conjugate gradients.
  Array newton_direction(const State& state) const {
    // The Hessian is singular, as the factors of one side can grow at the cost of another. So a
    // small part of the relative miss, and never less than rounding, is added to its diagonal.
    constexpr double kDampingShare = 1e-3, kLeastDamping = 1e-15;
    // Far from the solution an exact direction would be wasted, and near it there is no use in
    // digits beyond the goal. In between, four digits are enough.
    constexpr double kRoughest = 0.1, kFinest = 1e-4;
    // The preconditioner keeps this share of each sum, as what the columns undo is not exact.
    constexpr double kLeastDiagonal = 1e-4;
    const Index n = flows_.n;
    Array sizes = given_ * state.sizes();
    const Array compliance = (sizes.segment(n, n) > 0).select(sizes.segment(n, n).inverse(), 0.0);
    sizes.segment(n, n).setZero();
    // Totals that disagree by a trifle drive their factors apart without end. A row or block that
    // has gone this far from the middle is left out of the step, long before anything overflows.
    constexpr double kLargestFactor = 1e100;
    sizes *= (state.factors < kLargestFactor && state.factors > 1 / kLargestFactor).cast<double>();
    Array residual = (sizes > 0).select(shortfall(state), 0.0), diagonal = sizes;
    diagonal.head(n) -= flows_.undone_by_columns(state, compliance);
    diagonal = diagonal.max(kLeastDiagonal * sizes);
    // A part of the table whose own totals disagree by a trifle would ask for an endless step, and
    // so shorten that of all the others. Damping each sum by its own miss keeps its step in bounds.
    const Array damping =
        (kDampingShare * residual.abs().sum() / sizes.sum() + kLeastDamping) * sizes +
        residual.abs() / kLongestStep;
    const auto hessian = [&](const Array& d) {
      Array change = flows_.sums_change_keeping_columns(state, d, compliance);
      change += damping * d;
      return change;
    };
    const double now = miss(state);
    const double accuracy = std::min(
        kRoughest, std::max({std::sqrt(now), kFinest, kRoughest * kNewtonPace.goal / now}));
    return conjugate_gradients(context_, hessian, diagonal, std::move(residual), accuracy);
  }

  // A step that is halved until the dual falls, and then a round of scaling.
  void newton_step(State& state) const {
    // After ten halvings the direction is taken to be useless.
    constexpr int kMostHalvings = 10;
    Array step = newton_direction(state);
    step *= std::min(1.0, kLongestStep / step.abs().maxCoeff());
    for (int halving = 0; halving <= kMostHalvings; ++halving, step /= 2) {
      State trial = state;
      trial.factors *= step.unaryExpr(&exact_exp);
      flows_.meet_columns(target_, given_, trial);
      double gain = 0;
      for (Index k = 0; k < step.size(); ++k) {
        if (state.factors[k] > 0)
          gain += target_[k] * std::log(trial.factors[k] / state.factors[k]);
      }
      if (flows_.growth(state, trial) - gain <= kRoundingMiss * target_.abs().sum()) {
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

#endif  // RANKINF_CORE_FIT_ENTROPY_FIT_H_
