// The flows of least relative entropy in the open cells, given what their sums must be.
//
// They have one factor for each sum (see open-flows.h). The factors minimise the dual of the
// entropy: the sizes of the open flows, less target * log(factor) for each sum. Iterative scaling
// (RAS) meets each family of sums in turn, and is quick on most tables. It is slow where parts of
// a table trade little with each other, and where the totals force open cells to zero it needs
// 1 / e rounds for an error of e. Then Newton's method takes over, which needs log(1 / e). On long
// chains of open cells the factors leave the range of a double; interior-point.h needs none.
#ifndef RANKINF_CORE_FIT_ENTROPY_FIT_H_
#define RANKINF_CORE_FIT_ENTROPY_FIT_H_

#include "conjugate-gradients.h"
#include "open-flows.h"
#include "strong-cells.h"

namespace rankinf {

class EntropyFit {
 public:
  using State = OpenFlows::State;

  struct Result {
    State state;
    bool tight = false;    // scaling alone was not enough
    bool stalled = false;  // the last direction of Newton's method could not be found
  };

  // A sum whose target is NaN is free, and keeps its first factor. `size` is the scale of each.
  EntropyFit(const Context& context, const OpenFlows& flows, const Array& target, Array size)
      : context_(context),
        flows_(flows),
        given_((target == target).cast<double>()),
        target_((target == target).select(target, 0.0)),
        size_(std::move(size)),
        goal_(flows.mostly_closed() ? double{kChainGoal} : double{kGoal}) {}

  Result run(const Array& factors) {
    // A miss that scaling leaves above this is worth Newton's method.
    constexpr double kCloseMiss = 1e-11;
    // Scaling is dropped as soon as it slows down. The first steps of Newton's method may be short.
    const Pace scaling{0.7, 3, kRoundingMiss}, newton{0.9, 8, goal_};
    Result result;
    result.state = flows_.evaluate(factors);
    improve(result.state, &EntropyFit::scale, scaling);
    result.tight = miss(result.state) > (flows_.mostly_closed() ? goal_ : kCloseMiss);
    if (result.tight) improve(result.state, &EntropyFit::newton_step, newton);
    result.stalled = stalled_;
    return result;
  }

  // By how much each sum falls short of its target, over its size.
  Array relative_shortfall(const State& state) const {
    return given_ * (target_ - state.sums()) / size_;
  }

  // The largest error of a sum, over its size.
  double miss(const State& state) const {
    double largest = 0;
    for (Index k = 0; k < size_.size(); ++k) {
      const double error =
          given_[k] * (target_[k] - state.factors[k] * state.bare[k] + state.lost[k]);
      if (!std::isfinite(error)) return kInfinity;
      largest = std::max(largest, std::abs(error) / size_[k]);
    }
    return largest;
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
  // The last digits of Newton's method are costly, so it stops short of rounding. It goes further
  // where few cells are open, as the errors of the sums add up along chains of them.
  static constexpr double kGoal = 1e-12, kChainGoal = 5e-14;
  // The strength from which a cell enters the preconditioner; see OpenFlows::strong_cells(). On a
  // graph with power-law degrees, a lower one saves few steps and a higher one costs several.
  static constexpr double kStrong = 0.15;

  // No factor changes by more than exp(20) in one step, which is far from overflow.
  const double kLongestStep = 20;

  using Step = void (EntropyFit::*)(State&);

  // Leaves the best state that the steps reach.
  void improve(State& state, Step step, Pace pace) {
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
      // A pattern that is this hard, and can be listed, is left to interior-point.h.
      if (stalled_ && flows_.mostly_closed()) break;
    }
    if (now != least || !std::isfinite(now)) state = flows_.evaluate(best);
  }

  void scale(State& state) { flows_.scale(target_, given_, state); }

  // Newton's direction for the rows and blocks, given that the columns are met after every step.
  // Leaving the columns out of the unknowns halves the steps of conjugate gradients.
  Array newton_direction(const State& state) {
    // The Hessian is singular, as the factors of one side can grow at the cost of another. So a
    // small part of the relative miss, and never less than rounding, is added to its diagonal.
    constexpr double kDampingShare = 1e-3, kLeastDamping = 1e-15;
    // Far from the solution an exact direction would be wasted, and near it there is no use in
    // digits beyond the goal. In between, four digits are enough.
    constexpr double kRoughest = 0.1, kFinest = 1e-4;
    // Totals that disagree by a trifle drive their factors apart without end. A row or block that
    // has gone this far from the middle is left out of the step, long before anything overflows.
    constexpr double kLargestFactor = 1e100;
    const Index n = flows_.n, count = flows_.reduced_size();
    Array diagonal = given_ * (state.factors * state.bare + state.lost);
    const Array compliance = reciprocal(diagonal.segment(n, n));
    const auto factors = state.factors.head(count);
    Array sizes = diagonal.head(count) *
                  (factors < kLargestFactor && factors > 1 / kLargestFactor).cast<double>();
    if (count > n) sizes.segment(n, n).setZero();
    Array residual =
        (sizes > 0).select((target_ - state.factors * state.bare + state.lost).head(count), 0.0);
    // A part of the table whose own totals disagree by a trifle would ask for an endless step, and
    // so shorten that of all the others. Damping each sum by its own miss keeps its step in bounds.
    const Array damping =
        (kDampingShare * residual.abs().sum() / sizes.sum() + kLeastDamping) * sizes +
        residual.abs() / kLongestStep;
    const auto hessian = [&](const Array& d, Array& change) {
      flows_.sums_change_keeping_columns(state, d, compliance, change);
      change += damping * d;
    };
    // A preconditioner costs as much as ten products, so it is kept while each step cuts the miss
    // to this share.
    constexpr double kQuickGain = 0.25;
    const double now = miss(state), before = std::exchange(last_miss_, now);
    if (!preconditioner_ || all_cells_ || now > kQuickGain * before) {
      diagonal.head(count) += damping;
      preconditioner_ = std::make_unique<StrongCells>(
          flows_.strong_cells(state, diagonal, all_cells_ ? 0.0 : double{kStrong}), diagonal);
    }
    const Array inverse = reciprocal(sizes);
    const auto precondition = [&](const Array& r, Array& out) {
      preconditioner_->solve(r, inverse, out);
    };
    const double accuracy =
        std::min(kRoughest, std::max({std::sqrt(now), kFinest, kRoughest * goal_ / now}));
    LinearSolution solution = conjugate_gradients(context_, hessian, precondition,
                                                  std::move(residual), inverse, accuracy);
    stalled_ = !solution.finished;
    all_cells_ = all_cells_ || stalled_;
    return std::move(solution.x);
  }

  // A step that is halved until the dual falls, and then a round of scaling, unless the step has
  // gained so much that this would add little.
  void newton_step(State& state) {
    // After ten halvings the direction is taken to be useless.
    constexpr int kMostHalvings = 10;
    constexpr double kAmpleGain = 0.05;
    Array step = newton_direction(state);
    step *= std::min(1.0, kLongestStep / step.abs().maxCoeff());
    for (int halving = 0; halving <= kMostHalvings; ++halving, step /= 2) {
      State trial = state;
      trial.factors.head(step.size()) *= step.unaryExpr(&exact_exp);
      flows_.meet_columns(target_, given_, trial);
      double gain = 0;
      for (Index k = 0; k < target_.size(); ++k) {
        if (state.factors[k] > 0)
          gain += target_[k] * std::log(trial.factors[k] / state.factors[k]);
      }
      if (flows_.growth(state, trial) - gain <= kRoundingMiss * target_.abs().sum()) {
        state = std::move(trial);
        break;
      }
    }
    if (!(miss(state) < kAmpleGain * last_miss_)) scale(state);
  }

  Context context_;
  const OpenFlows& flows_;
  Array given_;  // 1 for a sum that has a target, and 0 for a free one
  Array target_, size_;
  double goal_, last_miss_ = kInfinity;
  std::unique_ptr<StrongCells> preconditioner_;
  bool stalled_ = false;
  bool all_cells_ = false;  // after a stall, every stored cell is taken for a strong one
};

}  // namespace rankinf

#endif  // RANKINF_CORE_FIT_ENTROPY_FIT_H_
