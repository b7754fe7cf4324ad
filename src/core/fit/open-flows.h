// The sums of the open flows as a function of their factors, and how they change with them.
//
// Every array here has one entry for each sum: the rows, then the columns, then the blocks. A
// positive flow is its pattern times the three factors of its cell. A flow that the prior has as
// negative is divided by them (the GRAS of Junius and Oosterhaven), so that it keeps its sign and a
// larger factor still raises each sum.
#ifndef RANKINF_CORE_FIT_OPEN_FLOWS_H_
#define RANKINF_CORE_FIT_OPEN_FLOWS_H_

#include <utility>

#include "../base/logarithms.h"
#include "cell-list.h"
#include "open-cells.h"

namespace rankinf {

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

  // The values of `negative` are sizes. Unless the nodes are `grouped`, the factor of their one
  // block stays as it is.
  OpenFlows(const OpenCells& cells, CellList negative, bool grouped)
      : n(cells.size()),
        blocks(cells.blocks()),
        cells_(cells),
        negative_(std::move(negative)),
        grouped_(grouped) {}

  State evaluate(const Array& factors) const {
    State state;
    state.factors = factors;
    state.bare.resize(factors.size());
    state.lost.setZero(factors.size());
    update(Side::kColumns, state);
    update(Side::kRows, state);
    return state;
  }

  // Brings the sums of one side and of the blocks up to date with the factors.
  void update(Side side, State& state) const {
    sum_side(side, state.factors, state.bare);
    update_negative(state);
  }

  void update_negative(State& state) const {
    if (negative_.sums.empty()) return;
    state.negative = negative_.value;
    for (Index c = 0; c < state.negative.size(); ++c) {
      for (const Index k : negative_.sums[c]) {
        state.negative[c] = state.factors[k] > 0 ? state.negative[c] / state.factors[k] : 0;
      }
    }
    state.lost.setZero(state.factors.size());
    negative_.scatter(state.negative, state.lost);
  }

  // Sets the factors of `count` sums from `first` on, so that those that are `given` are met.
  void meet(const Array& target, const Array& given, Index first, Index count, State& state) const {
    for (Index k = first; k < first + count; ++k) {
      if (given[k] == 0) continue;
      state.factors[k] = factor_for(target[k], state.bare[k], state.lost[k] * state.factors[k]);
    }
  }

  // Meets the columns, and brings all sums up to date.
  void meet_columns(const Array& target, const Array& given, State& state) const {
    if (grouped_) {
      update(Side::kColumns, state);
      meet(target, given, n, n, state);
      return update(Side::kRows, state);
    }
    update_negative(state);
    const auto meet_column = [&](Index j, double bare) {
      state.bare[n + j] = bare;
      meet(target, given, n + j, 1, state);
      return state.factors[n + j];
    };
    const double between = state.factors[2 * n];
    cells_.there_and_back(state.factors.data(), between, meet_column, state.bare.data());
    state.bare[2 * n] = (state.factors * state.bare).head(n).sum() / between;
    update_negative(state);
  }

  // One round of iterative scaling: the rows, the blocks and the columns are met in turn.
  void scale(const Array& target, const Array& given, State& state) const {
    meet(target, given, 0, n, state);
    if (grouped_) {
      update(Side::kRows, state);
      meet(target, given, 2 * n, blocks, state);
    }
    meet_columns(target, given, state);
  }

  // How the sums change if the logarithms of the factors change by d.
  Array sums_change(const State& state, const Array& d) const {
    Array change = Array::Zero(d.size());
    add_effects(Side::kColumns, state, d, change);
    add_effects(Side::kRows, state, d, change);
    return with_own_effects(state, d, change);
  }

  // How many entries the next function takes: those of the rows, unless blocks move too.
  Index reduced_size() const { return grouped_ ? 2 * n + blocks : n; }

  // The same, where d is zero at the columns, and these then move so as to keep their sums.
  // `compliance` is how far each moves for a unit of change in its sum. Only the changes of sums
  // that have an unknown in d are meant.
  void sums_change_keeping_columns(const State& state, const Array& d, const Array& compliance,
                                   Array& change) const {
    if (grouped_) {
      Array all = d;
      change.setZero();
      add_effects(Side::kColumns, state, all, change);
      all.segment(n, n) = -compliance * with_own_effects(state, all, change).segment(n, n);
      add_effects(Side::kRows, state, all, change);
      change = with_own_effects(state, all, change);
      return;
    }
    // Negative cells first add to the change of each column, and then need to know its move.
    const bool signs = !negative_.sums.empty();
    Array columns = Array::Zero(signs ? n : 0);
    for (Index c = 0; c < state.negative.size(); ++c) {
      columns[negative_.sums[c][1] - n] += state.negative[c] * d[negative_.sums[c][0]];
    }
    const auto move_column = [&](Index j, double bare_change) {
      const double factor = state.factors[n + j];
      const double move = -compliance[j] * (factor * bare_change + (signs ? columns[j] : 0));
      if (signs) columns[j] = move;
      return factor * move;
    };
    moved_ = state.factors.head(n) * d;
    cells_.there_and_back(moved_.data(), state.factors[2 * n], move_column, change.data());
    change = state.factors.head(n) * change + moved_ * state.bare.head(n);
    for (Index c = 0; c < state.negative.size(); ++c) {
      const CellSums& k = negative_.sums[c];
      change[k[0]] += state.negative[c] * (d[k[0]] + columns[k[1] - n]);
    }
  }

  // The cells of a sparse pattern whose flow, squared, is more than `strength` times the product of
  // the `sizes` of their row and their column.
  CellList strong_cells(const State& state, const Array& sizes, double strength) const {
    CellList list;
    if (!cells_.has_sparse_part()) return list;
    const Array& f = state.factors;
    const Array share = (sizes > 0).select(f * sizes.rsqrt(), 0.0);
    const double least = std::sqrt(strength);
    const auto block = [&](Index i, Index j) {
      return 2 * n + (grouped_ ? cells_.block(i, j) : 0);
    };
    const auto strong = cells_.select_stored(share.data(), [&](Index i, Index j, double entry) {
      return entry * share[i] * share[n + j] * f[block(i, j)] > least;
    });
    list.value.resize(length(strong));
    for (Index c = 0; c < length(strong); ++c) {
      const Index i = strong[c].row, j = strong[c].column;
      list.sums.push_back({{i, n + j, block(i, j)}});
      list.value[c] = strong[c].entry * f[i] * f[n + j] * f[block(i, j)];
    }
    return list;
  }

  bool mostly_closed() const { return cells_.mostly_closed(); }

  // By how much the sizes of all flows add up to more in `to` than in `from`.
  double growth(const State& from, const State& to) const {
    return ((to.factors * to.bare + to.lost) - (from.factors * from.bare + from.lost))
        .head(n)
        .sum();
  }

  const Index n, blocks;

 private:
  void sum_side(Side side, const Array& factors, Array& bare) const {
    const double* all = factors.data();
    cells_.sums(side, {all, all + n, all + 2 * n}, bare.data() + (side == Side::kRows ? 0 : n),
                bare.data() + 2 * n);
  }

  // Adds to the bare sums of one side what d does to them through the other side and the blocks,
  // and to those of the blocks what it does through the other side.
  void add_effects(Side side, const State& state, const Array& d, Array& change) const {
    const double* all = state.factors.data();
    const bool rows = side == Side::kRows;
    const Index own = rows ? 0 : n, other = rows ? n : 0;
    const Array moved = state.factors.segment(other, n) * d.segment(other, n);
    Array lines(n), block_sums(blocks);
    cells_.sums(side, {rows ? all : moved.data(), rows ? moved.data() : all + n, all + 2 * n},
                lines.data(), block_sums.data());
    change.segment(own, n) += lines;
    change.tail(blocks) += block_sums;
    if (!grouped_) return;
    const Array moved_blocks = state.factors.tail(blocks) * d.tail(blocks);
    cells_.sums(side, {all, all + n, moved_blocks.data()}, lines.data(), block_sums.data());
    change.segment(own, n) += lines;
  }

  // From changes of the bare sums to those of the whole sums.
  Array with_own_effects(const State& state, const Array& d, const Array& bare_change) const {
    Array change = state.factors * (bare_change + d * state.bare);
    negative_.scatter(state.negative * negative_.gather(d), change);
    return change;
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
  bool grouped_;
  mutable Array moved_;  // kept between products, as fresh memory is slow
};

}  // namespace rankinf

#endif  // RANKINF_CORE_FIT_OPEN_FLOWS_H_
