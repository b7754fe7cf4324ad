// The smallest changes that make totals and observed cells agree: those that minimise the sum of
// change^2 / weight, such that some flows in the open cells meet all totals. With weights in
// proportion to the numbers themselves, all that share a gap change by the same share.
//
// Whether open flows exist is a linear programme in as many unknowns as there are cells. The
// entropic proximal method avoids writing it out. Each round fits the open flows as entropy-fit.h
// does, but the totals and cells may give way: where the logarithm of a factor moves by d, its
// total moves by -softness weight d, and each observed cell in it by +softness weight d. The first
// round is pulled towards the pattern of the fill. Each further one starts from the flows of the
// last, so that pull dies out. The answer is read off the flows themselves, and so always agrees.
#ifndef RANKINF_CORE_FIT_RECONCILE_H_
#define RANKINF_CORE_FIT_RECONCILE_H_

#include "conjugate-gradients.h"
#include "open-flows.h"

namespace rankinf {

class Reconciliation {
 public:
  struct Result {
    Array totals, cells;
  };

  // A total of weight 0 is not binding. An observed cell of weight 0 stays as it is.
  Reconciliation(const Context& context, const OpenFlows& flows, const Array& totals,
                 Array total_weight, CellList observed, Array cell_weight)
      : context_(context),
        flows_(flows),
        given_((total_weight > 0).cast<double>()),
        totals_((total_weight > 0).select(totals, 0.0)),
        total_weight_(std::move(total_weight)),
        observed_(std::move(observed)),
        cell_weight_(std::move(cell_weight)) {}

  Result run(const Array& factors) const {
    // A round moves no factor by much more than exp(25), so that all rounds together stay far from
    // overflow. It cuts the pull of the pattern by that same 25 or more.
    constexpr double kLargestMove = 25;
    constexpr int kRounds = 5;
    OpenFlows::State open = first_flows(factors);
    Result result;
    double softness = 1;
    for (int round = 0; round < kRounds && softness > 0; ++round) {
      const Array moves = solve_round(softness, open);
      result.cells = moved_cells(softness, moves);
      softness *= moves.abs().maxCoeff() / kLargestMove;
    }
    result.totals = open.sums();
    observed_.scatter(result.cells, result.totals);
    return result;
  }

 private:
  // Open flows that roughly meet what the observed cells leave of each total.
  OpenFlows::State first_flows(const Array& factors) const {
    // A sum with nothing left gets this share of its weight, as a flow of zero could never grow.
    constexpr double kSeedShare = 1e-3;
    // The totals disagree, so more rounds of scaling would only drive the factors apart.
    constexpr int kScalings = 3;
    Array target = totals_;
    observed_.scatter(-observed_.value, target);
    OpenFlows::State open = flows_.evaluate(factors);
    target = (open.lost > 0).select(target, target.max(kSeedShare * total_weight_));
    for (int k = 0; k < kScalings; ++k) flows_.scale(target, given_, open);
    return open;
  }

  // No observed flow changes its sign.
  Array moved_cells(double softness, const Array& moves) const {
    const Array moved = observed_.value + softness * cell_weight_ * observed_.gather(moves);
    return (observed_.value < 0).select(moved.min(0), moved.max(0));
  }

  // By how much each moved total exceeds the moved cells in it.
  Array rest(double softness, const Array& moves) const {
    Array excess = totals_ - softness * total_weight_ * moves;
    observed_.scatter(-moved_cells(softness, moves), excess);
    return given_ * excess;
  }

  // Newton's method on the dual. Changes `open`, and returns how the logarithm of each factor
  // moved.
  Array solve_round(double softness, OpenFlows::State& open) const {
    // A round is done when no total would move further by this share of a unit move, or by more
    // than the rounding of its sums.
    constexpr double kSettled = 1e-4, kRoundingShare = 1e-13;
    // A flow that must vanish shrinks by a factor e in each step, so steps may be many.
    constexpr int kMostSteps = 100, kMostHalvings = 20;
    // A longer step could blow up a flow that is too small to show in the dual.
    constexpr double kLongestStep = 5;
    const Array give = softness * total_weight_;
    Array moves = Array::Zero(totals_.size());
    for (int k = 0; k < kMostSteps; ++k) {
      const Array wanted = rest(softness, moves), residual = wanted - given_ * open.sums();
      const Array rounding = kRoundingShare * (totals_.abs() + open.sizes());
      if ((residual.abs() <= kSettled * give + rounding).all()) break;
      // A cell that has reached zero gives way no further.
      const Array cell_give =
          (moved_cells(softness, moves) != 0).select(softness * cell_weight_, 0.0);
      Array diagonal = open.sizes() + give;
      observed_.scatter(cell_give, diagonal);
      const auto hessian = [&](const Array& d, Array& change) {
        change = flows_.sums_change(open, d) + give * d;
        observed_.scatter(cell_give * observed_.gather(d), change);
      };
      const Array inverse = reciprocal(given_ * diagonal);
      const auto jacobi = [&](const Array& r, Array& out) { out = inverse * r; };
      Array step = conjugate_gradients(context_, hessian, jacobi, residual, inverse, kSettled).x;
      step *= std::min(1.0, kLongestStep / step.abs().maxCoeff());
      bool fell = false;
      for (int halving = 0; halving < kMostHalvings && !fell; ++halving, step /= 2) {
        OpenFlows::State trial = flows_.evaluate(open.factors * step.unaryExpr(&exact_exp));
        // The terms of the totals and cells are quadratic, so the trapezoid rule gives their
        // change.
        const double gain = (step * (wanted + rest(softness, moves + step))).sum() / 2;
        fell = flows_.growth(open, trial) - gain <= rounding.sum();
        if (!fell) continue;
        open = std::move(trial);
        moves += step;
      }
      if (!fell) break;
    }
    return moves;
  }

  Context context_;
  const OpenFlows& flows_;
  Array given_, totals_, total_weight_;
  CellList observed_;
  Array cell_weight_;
};

}  // namespace rankinf

#endif  // RANKINF_CORE_FIT_RECONCILE_H_
