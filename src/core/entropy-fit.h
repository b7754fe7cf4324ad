// The flows of greatest entropy in the open cells, given what their sums must be.
//
// They have the form u[i] v[j] between[g(i), g(j)], with one factor for each sum. The factors
// minimise the dual of the entropy: the sum of the open flows, less target * log(factor) for each
// sum. Iterative scaling (RAS) meets each family of sums in turn, and is quick on most tables.
// Where the totals force open cells to zero it needs 1 / e rounds for an error of e, so Newton's
// method takes over, which needs log(1 / e).
#ifndef RANKINF_CORE_ENTROPY_FIT_H_
#define RANKINF_CORE_ENTROPY_FIT_H_

#include <utility>

#include "logarithms.h"
#include "open-cells.h"

namespace rankinf {

// Every array here has one entry for each row, then for each column, then for each block.
class EntropyFit {
 public:
  struct State {
    Array factors;
    Array bare;               // each sum without its own factor
    double miss = kInfinity;  // the largest error of a sum, over its size

    Array sums() const { return factors * bare; }
  };

  struct Result {
    State best;
    State scaled;  // where scaling alone ended; its misses show which sums compete for room
  };

  // A sum whose target is NaN is free, and keeps its first factor. `size` is the scale of each.
  EntropyFit(const Context& context, const OpenCells& cells, const Array& target, Array size)
      : context_(context),
        cells_(cells),
        n_(cells.size()),
        given_((target == target).cast<double>()),
        target_((target == target).select(target, 0.0)),
        size_(std::move(size)) {}

  // A miss that scaling leaves above this is worth Newton's method.
  static constexpr double kCloseMiss = 1e-11;

  Result run(const Array& factors) const {
    Result result;
    result.best = result.scaled = improve(evaluate(factors), &EntropyFit::scale, kScalingPace);
    if (result.best.miss > kCloseMiss) {
      result.best = improve(result.best, &EntropyFit::newton_step, kNewtonPace);
    }
    return result;
  }

  // By how much each sum falls short of its target.
  Array shortfall(const State& state) const { return given_ * (target_ - state.sums()); }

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

  using Step = State (EntropyFit::*)(State) const;

  State improve(State state, Step step, Pace pace) const {
    State best = state;
    best.miss = kInfinity;
    double mark = kInfinity;
    for (int idle = 0; best.miss > kRoundingMiss && idle < pace.patience;) {
      context_.poll();
      state = (this->*step)(std::move(state));
      if (!std::isfinite(state.miss)) break;
      if (state.miss < best.miss) best = state;
      idle = state.miss < pace.gain * mark ? 0 : idle + 1;
      if (idle == 0) mark = state.miss;
    }
    return best;
  }

  bool grouped() const { return cells_.groups() > 1; }

  // Writes the bare sums of one side, and those of the blocks, into `bare`.
  void sum_side(Side side, const Array& factors, Array& bare) const {
    const double* all = factors.data();
    cells_.sums(side, {all, all + n_, all + 2 * n_}, bare.data() + (side == Side::kRows ? 0 : n_),
                bare.data() + 2 * n_);
  }

  void measure_miss(State& state) const {
    const Array misses = (shortfall(state) / size_).abs();
    state.miss = misses.allFinite() ? misses.maxCoeff() : kInfinity;
  }

  State evaluate(const Array& factors) const {
    State state{factors, Array(factors.size())};
    sum_side(Side::kColumns, factors, state.bare);
    sum_side(Side::kRows, factors, state.bare);
    measure_miss(state);
    return state;
  }

  // Sets the factors of `count` sums, from `first` on, so that those sums meet their targets.
  void meet(State& state, Index first, Index count) const {
    for (Index k = first; k < first + count; ++k) {
      if (given_[k] > 0) state.factors[k] = state.bare[k] > 0 ? target_[k] / state.bare[k] : 0;
    }
  }

  // One round of iterative scaling.
  State scale(State state) const {
    meet(state, 0, n_);
    if (grouped()) {
      sum_side(Side::kRows, state.factors, state.bare);
      meet(state, 2 * n_, cells_.groups() * cells_.groups());
    }
    sum_side(Side::kColumns, state.factors, state.bare);
    meet(state, n_, n_);
    sum_side(Side::kRows, state.factors, state.bare);
    measure_miss(state);
    return state;
  }

  // How the sums change if the logarithms of the factors change by d: the Hessian of the dual.
  Array sums_change(const State& state, const Array& d) const {
    const Index blocks = d.size() - 2 * n_;
    Array change = d * state.bare;
    // Adds what the change in `count` factors from `first` on does to one side, and to the blocks.
    const auto add_effect = [&](Index first, Index count, Side side) {
      Array factors = state.factors, bare = Array::Zero(d.size());
      factors.segment(first, count) *= d.segment(first, count);
      sum_side(side, factors, bare);
      if (first == 2 * n_) bare.tail(blocks).setZero();
      change += bare;
    };
    add_effect(0, n_, Side::kColumns);
    add_effect(n_, n_, Side::kRows);
    if (grouped()) {
      add_effect(2 * n_, blocks, Side::kRows);
      add_effect(2 * n_, blocks, Side::kColumns);
    }
    return given_ * state.factors * change;
  }

  // Newton's direction, by conjugate gradients with the diagonal as preconditioner. Eigen's solver
  // tests the plain residual, in which a small sector would count for nothing beside a large one.
  Array newton_direction(const State& state, Array residual) const {
    // Four digits of the direction are enough, and its squared residual is what is tested.
    constexpr double kSquaredAccuracy = 1e-8;
    constexpr int kMostSteps = 200;
    // The Hessian is singular, as the factors of one side can grow at the cost of another. So a
    // small part of the relative miss, and never less than rounding, is added to its diagonal.
    constexpr double kDampingShare = 1e-3, kLeastDamping = 1e-15;
    const Array sums = given_ * state.sums();
    const double damping = kDampingShare * residual.abs().sum() / sums.sum() + kLeastDamping;
    const Array inverse = (sums > 0).select(sums.inverse(), 0.0);
    Array step = Array::Zero(sums.size()), direction = inverse * residual;
    double norm = (residual * direction).sum();
    const double goal = kSquaredAccuracy * norm;
    for (int k = 0; k < kMostSteps && norm > goal; ++k) {
      const Array change = sums_change(state, direction) + damping * sums * direction;
      const double curvature = (direction * change).sum();
      if (!(curvature > 0)) break;
      step += (norm / curvature) * direction;
      residual -= (norm / curvature) * change;
      const double before = std::exchange(norm, (inverse * residual.square()).sum());
      direction = inverse * residual + (norm / before) * direction;
    }
    return step;
  }

  // A step that is halved until the dual falls, and then a round of scaling.
  State newton_step(State state) const {
    // No factor changes by more than exp(20), far from overflow. After ten halvings the direction
    // is taken to be useless.
    constexpr double kLongestStep = 20;
    constexpr int kMostHalvings = 10;
    const Array sums = state.sums();
    const Array reachable = (sums > 0).select(target_, 0.0);
    Array step = newton_direction(state, reachable - given_ * sums);
    step *= std::min(1.0, kLongestStep / step.abs().maxCoeff());
    for (int halving = 0; halving <= kMostHalvings; ++halving, step /= 2) {
      State trial = evaluate(state.factors * step.unaryExpr(&exact_exp));
      const double rise = (trial.sums() - sums).head(n_).sum() - (reachable * step).sum();
      if (rise <= kRoundingMiss * sums.sum()) return scale(std::move(trial));
    }
    return scale(std::move(state));
  }

  Context context_;
  const OpenCells& cells_;
  Index n_;
  Array given_;  // 1 for a sum that has a target, and 0 for a free one
  Array target_, size_;
};

}  // namespace rankinf

#endif  // RANKINF_CORE_ENTROPY_FIT_H_
