// The sums of the open flows as a function of their factors, and how they change with them.
//
// Every array here has one entry for each sum: the rows, then the columns, then the blocks. A
// positive flow is its pattern times the three factors of its cell. A flow that the prior has as
// negative is divided by them (the GRAS of Junius and Oosterhaven), so that it keeps its sign and a
// larger factor still raises each sum.
#ifndef RANKINF_CORE_OPEN_FLOWS_H_
#define RANKINF_CORE_OPEN_FLOWS_H_

#include <utility>

#include "logarithms.h"
#include "open-cells.h"

namespace rankinf {

// A list of cells, with the three sums in which each counts.
struct CellList {
  std::vector<std::array<Index, 3>> sums;
  Array value;

  // For each cell, the entries of x at its three sums, added up.
  Array gather(const Array& x) const {
    Array out(value.size());
    for (Index c = 0; c < out.size(); ++c) out[c] = x[sums[c][0]] + x[sums[c][1]] + x[sums[c][2]];
    return out;
  }

  // Adds the amount of each cell to its three sums.
  void scatter(const Array& amounts, Array& x) const {
    for (Index c = 0; c < amounts.size(); ++c) {
      for (const Index k : sums[c]) x[k] += amounts[c];
    }
  }
};

class OpenFlows {
 public:
  struct State {
    Array factors;
    Array bare;      // each sum of the positive flows, without its own factor
    Array negative;  // the size of each negative flow
    Array lost;      // each sum of those sizes

    Array sums() const { return factors * bare - lost; }
    Array sizes() const { return factors * bare + lost; }
  };

  // The values of `negative` are sizes.
  OpenFlows(const OpenCells& cells, CellList negative)
      : n(cells.size()), blocks(cells.blocks()), cells_(cells), negative_(std::move(negative)) {}

  State evaluate(const Array& factors) const {
    State state;
    state.factors = factors;
    state.bare.resize(factors.size());
    update(Side::kColumns, state);
    update(Side::kRows, state);
    return state;
  }

  // Brings the sums of one side and of the blocks up to date with the factors.
  void update(Side side, State& state) const {
    sum_side(side, state.factors, state.bare);
    state.negative = negative_.value;
    for (Index c = 0; c < state.negative.size(); ++c) {
      for (const Index k : negative_.sums[c]) {
        state.negative[c] = state.factors[k] > 0 ? state.negative[c] / state.factors[k] : 0;
      }
    }
    state.lost.setZero(state.factors.size());
    negative_.scatter(state.negative, state.lost);
  }

  // One round of iterative scaling: the rows, the blocks and the columns meet their targets in
  // turn. Sums that are not `given` keep their factors.
  void scale(const Array& target, const Array& given, State& state) const {
    const auto meet = [&](Index first, Index count) {
      for (Index k = first; k < first + count; ++k) {
        if (given[k] == 0) continue;
        state.factors[k] = factor_for(target[k], state.bare[k], state.lost[k] * state.factors[k]);
      }
    };
    meet(0, n);
    if (blocks > 1) {
      update(Side::kRows, state);
      meet(2 * n, blocks);
    }
    update(Side::kColumns, state);
    meet(n, n);
    update(Side::kRows, state);
  }

  // How the sums change if the logarithms of the factors change by d.
  Array sums_change(const State& state, const Array& d) const {
    Array change = d * state.bare;
    // Adds what the change in `count` factors from `first` on does to one side, and to the blocks.
    const auto add_effect = [&](Index first, Index count, Side side) {
      Array factors = state.factors, bare = Array::Zero(d.size());
      factors.segment(first, count) *= d.segment(first, count);
      sum_side(side, factors, bare);
      if (first == 2 * n) bare.tail(blocks).setZero();
      change += bare;
    };
    add_effect(0, n, Side::kColumns);
    add_effect(n, n, Side::kRows);
    if (blocks > 1) {
      add_effect(2 * n, blocks, Side::kRows);
      add_effect(2 * n, blocks, Side::kColumns);
    }
    change *= state.factors;
    negative_.scatter(state.negative * negative_.gather(d), change);
    return change;
  }

  // By how much the sizes of all flows add up to more in `to` than in `from`.
  double growth(const State& from, const State& to) const {
    return (to.sizes() - from.sizes()).head(n).sum();
  }

  const Index n, blocks;

 private:
  void sum_side(Side side, const Array& factors, Array& bare) const {
    const double* all = factors.data();
    cells_.sums(side, {all, all + n, all + 2 * n}, bare.data() + (side == Side::kRows ? 0 : n),
                bare.data() + 2 * n);
  }

  // The f >= 0 for which f positive - negative / f = target; 0 if there is none.
  static double factor_for(double target, double positive, double negative) {
    if (negative == 0) return positive > 0 ? std::max(target, 0.0) / positive : 0;
    // Each form of the root is used where it does not cancel.
    const double root = std::hypot(target, 2 * std::sqrt(positive) * std::sqrt(negative));
    if (target < 0) return 2 * negative / (root - target);
    return positive > 0 ? (target + root) / (2 * positive) : 0;
  }

  const OpenCells& cells_;
  CellList negative_;
};

// Solves H x = rhs to about four digits, where multiply(d) is H d, by conjugate gradients. Entries
// whose `diagonal` is zero are left out. Eigen's solver tests the plain residual, in which a small
// sector would count for nothing beside a large one; this tests the preconditioned one.
template <class Multiply>
Array conjugate_gradients(const Context& context, const Multiply& multiply, const Array& diagonal,
                          Array residual) {
  constexpr double kSquaredAccuracy = 1e-8;
  // An unfinished solution is still a direction in which Newton's method makes progress.
  constexpr int kMostSteps = 200;
  const Array inverse = (diagonal > 0).select(diagonal.inverse(), 0.0);
  Array x = Array::Zero(residual.size()), direction = inverse * residual;
  double norm = (residual * direction).sum();
  const double goal = kSquaredAccuracy * norm;
  for (int k = 0; k < kMostSteps && norm > goal; ++k) {
    context.poll();
    const Array change = multiply(direction);
    const double curvature = (direction * change).sum();
    if (!(curvature > 0)) break;
    x += (norm / curvature) * direction;
    residual -= (norm / curvature) * change;
    const double before = std::exchange(norm, (inverse * residual * residual).sum());
    direction = inverse * residual + (norm / before) * direction;
  }
  return x;
}

}  // namespace rankinf

#endif  // RANKINF_CORE_OPEN_FLOWS_H_
