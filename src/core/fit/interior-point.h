// The flows of least relative entropy in cells that are listed, by a primal-dual interior-point
// method. The unknowns are the flows themselves. Their factors could not be held: along a chain
// they grow geometrically, and where the totals force a cell to zero they do not exist.
//
// The method follows the minimum over w > 0 of
//
//   sum((target - sums(w))^2 / weight) / 2  +  temperature * KL(w, pattern)
//                                           -  barrier * sum(scale * log(w))
//
// as the temperature and the barrier go to zero. That minimum exists whatever the targets are. Its
// limit makes the smallest changes to them that some flows can meet, and has the least relative
// entropy among those flows. So one method fits totals that agree, and reconciles those that do
// not. An observed cell that may change has (w - observed)^2 / (2 weight) in place of its entropy.
#ifndef RANKINF_CORE_FIT_INTERIOR_POINT_H_
#define RANKINF_CORE_FIT_INTERIOR_POINT_H_

#include <numeric>

#include "../base/logarithms.h"
#include "conjugate-gradients.h"
#include "normal-equations.h"

namespace rankinf {

class InteriorPoint {
 public:
  struct Result {
    Array flows, sums;
    // What each sum falls short of its target, over its weight. No cell has a positive total of
    // these, so where they are not zero they show why the targets cannot be met (Farkas' lemma).
    Array multipliers;
    Array log_factors;  // to a few digits
    bool converged = false;
  };

  // The value of a cell is its pattern, or its observed flow if it has a positive `cell_weight`. No
  // flow changes the sign of that value. A sum of weight 0 is free.
  InteriorPoint(const Context& context, CellList cells, const Array& cell_weight,
                const Array& target, const Array& weight)
      : context_(context),
        cells_(std::move(cells)),
        given_((weight > 0).cast<double>()),
        unit_(std::max(weight.maxCoeff(), std::numeric_limits<double>::min())),
        target_((weight > 0).select(target / unit_, 0.0)),
        weight_(weight / unit_),
        cell_weight_(cell_weight / unit_),
        sign_(1 - 2 * (cells_.value < 0).cast<double>()),
        pattern_(cells_.value.abs() / unit_),
        equations_(cells_.sums, given_) {
    set_scales();
  }

  Result run() {
    // Most runs take 20 to 70 steps. Full steps have no guarantee, so the later ones are damped.
    constexpr int kMostSteps = 300, kMostFullSteps = 150;
    // A barrier of this share of the temperature moves no flow by more than rounding.
    constexpr double kLeastBarrier = 1e-17;
    // The barrier falls by at most this factor in one step, and by less after a step was cut.
    constexpr double kFastestFall = 0.01;
    // The logarithms of the factors are the multipliers over the temperature. Below this
    // temperature, targets that disagree by a trifle would swamp them.
    constexpr double kFactorTemperature = 1e-8;
    // The sums are updated, not added up anew, below this temperature. Otherwise their rounding
    // would differ in each step, and a cell that is smaller than that would never settle.
    constexpr double kUpdatingTemperature = 1e-14;
    Iterate x{scale_, Array::Ones(scale_.size()), Array::Zero(target_.size()), {}};
    Result result;
    double temperature = 1, safe = 0;
    for (int k = 0; k < kMostSteps && !result.converged; ++k) {
      if (temperature > kUpdatingTemperature) x.shortfall = shortfall(x.flows);
      if (temperature >= kFactorTemperature) result.log_factors = x.multipliers / temperature;
      const double gap = x.flows.size() > 0 ? (x.flows * x.slack / scale_).mean() : 0;
      const double wanted = std::max(kFastestFall, (1 - safe) * (1 - safe)) * gap;
      const double cooling = std::min(1.0, lowest_temperature(x, wanted) / temperature);
      x.multipliers *= cooling;
      temperature *= cooling;
      const double barrier = std::max(wanted, kLeastBarrier * temperature);
      const Direction d = newton_direction(x, temperature, barrier);
      if (!d.flows.allFinite() || !d.multipliers.allFinite()) break;
      safe = safe_step(x.flows, d.flows);
      advance(x, d, k < kMostFullSteps ? 1 : safe, barrier);
      result.converged = barrier > wanted && safe == 1 && settled(x, d);
    }
    result.flows = unit_ * sign_ * without_traces(x.flows);
    result.sums = sums(sign_ * result.flows);
    result.multipliers = std::move(x.multipliers);
    return result;
  }

 private:
  struct Iterate {
    Array flows;        // their sizes
    Array slack;        // the multiplier of the bound w >= 0 of each cell
    Array multipliers;  // of the sums
    Array shortfall;    // of the sums
  };
  struct Direction {
    Array flows, slack, multipliers;
  };

  // No flow loses more than this share of itself in one step.
  const double kLargestFall = 0.99;

  // The sums are compensated (Kahan), as a block or a hub has thousands of cells.
  Array sums(const Array& flows) const {
    Array total = Array::Zero(target_.size()), lost = total;
    for (Index c = 0; c < flows.size(); ++c) {
      for (const Index k : cells_.sums[c]) {
        const double term = sign_[c] * flows[c] - lost[k], next = total[k] + term;
        lost[k] = (next - total[k]) - term;
        total[k] = next;
      }
    }
    return total;
  }

  Array shortfall(const Array& flows) const { return given_ * (target_ - sums(flows)); }

  // The size of a sum is what its open cells hold, and the scale of a cell is the least of its even
  // shares of its sums.
  void set_scales() {
    const Array observed = (cell_weight_ > 0).cast<double>();
    Array count = Array::Zero(target_.size());
    cells_.scatter(1 - observed, count);
    size_ = (target_ - sums(observed * pattern_)).abs();
    cells_.scatter((sign_ < 0).select((1 - observed) * pattern_, 0.0), size_);
    // Where observed cells fill a sum, their changes may leave room for about this share of it.
    constexpr double kRoomShare = 1e-3;
    if (observed.any()) size_ = size_.max(kRoomShare * weight_);
    size_ = size_.max(kEpsilon * weight_);
    const Array share = (given_ > 0).select(size_ / count, kInfinity);
    scale_ = pattern_.max(cell_weight_);
    for (Index c = 0; c < scale_.size(); ++c) {
      const CellSums& k = cells_.sums[c];
      const double least = std::min({share[k[0]], share[k[1]], share[k[2]]});
      if (observed[c] == 0 && least < kInfinity) scale_[c] = least;
    }
  }

  static double lowest_temperature(const Iterate& x, double barrier) {
    // A barrier near the temperature would make a small flow far stiffer than its entropy does, and
    // the normal equations far worse conditioned.
    constexpr double kBarrierShare = 1e-6;
    // Sums that cannot be met keep their multipliers. Beyond this ratio to the temperature, the
    // rounding of those would show in the flows.
    constexpr double kLargestLogFactor = 1e8;
    // Here the sums are met within rounding, even where the logarithm of a factor is a million.
    constexpr double kColdest = 1e-22;
    const double largest = x.multipliers.abs().maxCoeff();
    return std::max({barrier / kBarrierShare, largest / kLargestLogFactor, kColdest});
  }

  Direction newton_direction(const Iterate& x, double temperature, double barrier) {
    // An exact factor reaches this accuracy in a step or two, and an approximate one in some
    // dozens.
    constexpr double kAccuracy = 1e-6;
    const auto observed = cell_weight_ > 0;
    const Array gradient =
        observed.select((x.flows - pattern_) / cell_weight_,
                        temperature * (x.flows / pattern_).unaryExpr(&clamped_log));
    const Array curvature = observed.select(cell_weight_.inverse(), temperature / x.flows);
    const Array centring = barrier * scale_ / x.flows;
    const Array compliance = (curvature + x.slack / x.flows).inverse();
    const Array own_move =
        compliance * (sign_ * cells_.gather(x.multipliers) - gradient + centring);
    const auto multiply = [&](const Array& d, Array& change) {
      change = weight_ * d;
      cells_.scatter(compliance * cells_.gather(d), change);
    };
    const Array residual = given_ * (x.shortfall - weight_ * x.multipliers - sums(own_move));
    const Array relative = reciprocal(given_ * size_).square();
    Direction d;
    d.multipliers.setConstant(target_.size(), kInfinity);
    while (equations_.update(compliance, weight_)) {
      LinearSolution solution =
          conjugate_gradients(context_, multiply, equations_, residual, relative, kAccuracy);
      d.multipliers = std::move(solution.x);
      if (solution.finished || !equations_.drop_exact()) break;
    }
    d.flows = own_move + compliance * sign_ * cells_.gather(d.multipliers);
    d.slack = centring - x.slack - x.slack / x.flows * d.flows;
    return d;
  }

  // The longest step up to 1 in which no flow falls too far.
  double safe_step(const Array& flows, const Array& change) const {
    const double fall = flows.size() > 0 ? (-change / flows).maxCoeff() : 0;
    return fall > kLargestFall ? kLargestFall / fall : 1;
  }

  // Each flow is stopped short of zero on its own. Shortening the whole step instead would cost a
  // step for each of the many flows that come near zero on a long chain.
  void advance(Iterate& x, const Direction& d, double step, double barrier) const {
    // A slack stays above this share of its value on the central path.
    constexpr double kLeastCentrality = 0.3;
    const Array moved = (step * d.flows).max(-kLargestFall * x.flows);
    x.flows += moved;
    x.shortfall -= given_ * sums(moved);
    x.slack = (x.slack + step * d.slack).max(kLeastCentrality * barrier * scale_ / x.flows);
    x.multipliers += step * d.multipliers;
  }

  // Newton's method squares the error, so after a full step this short it is near rounding.
  bool settled(const Iterate& x, const Direction& d) const {
    constexpr double kShortStep = 1e-5, kSolvedShare = 1e-13;
    const Array unsolved = (x.shortfall - weight_ * x.multipliers).abs();
    return (d.flows.abs() <= kShortStep * x.flows + kSolvedShare * scale_).all() &&
           (unsolved <= kSolvedShare * size_.max(weight_)).all();
  }

  // A cell that the totals force to zero is left with their rounding. It is taken for one if it is
  // lost in the grand total, is a negligible part of its own sums, and joins parts of the table
  // that only such cells join.
  Array without_traces(Array flows) const {
    constexpr double kNegligibleShare = 1e-9;
    const Array trace = (kNegligibleShare * scale_).min(kEpsilon * weight_.sum());
    std::vector<Index> parent(target_.size());
    std::iota(parent.begin(), parent.end(), 0);
    const auto part = [&](Index c, int side) {
      Index k = cells_.sums[c][side];
      while (parent[k] != k) k = parent[k] = parent[parent[k]];
      return k;
    };
    for (Index c = 0; c < flows.size(); ++c) {
      const Index row = part(c, 0), column = part(c, 1);
      if (flows[c] >= trace[c]) parent[row] = column;
    }
    for (Index c = 0; c < flows.size(); ++c) {
      if (part(c, 0) != part(c, 1)) flows[c] = 0;
    }
    return flows;
  }

  Context context_;
  CellList cells_;
  Array given_;  // 1 for a sum that has a target, and 0 for a free one
  double unit_;  // all amounts below are in this unit, which keeps them within range
  Array target_, weight_, cell_weight_, sign_, pattern_, size_, scale_;
  NormalEquations equations_;
};

}  // namespace rankinf

#endif  // RANKINF_CORE_FIT_INTERIOR_POINT_H_
