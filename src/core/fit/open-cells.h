// The cells whose flows are not known, and the operator of the flows that are fitted to them.
#ifndef RANKINF_CORE_FIT_OPEN_CELLS_H_
#define RANKINF_CORE_FIT_OPEN_CELLS_H_

#include "../operators/compress.h"
#include "../operators/dense.h"
#include "fill.h"

namespace rankinf {

enum class Side { kRows, kColumns };

// The fill of open cell (i, j) is pattern[i, j] rows[i] columns[j] between[g(i), g(j)].
struct Factors {
  const double* rows;
  const double* columns;
  const double* between;  // by columns
};

// How flows are guessed to spread: a few terms of rank 1, plus a matrix that is stored. Without a
// prior it is 1 in every cell, and with links it is the stored matrix alone.
struct Pattern {
  Index terms = 1;
  // One column for each term; null for a single term that is 1 everywhere.
  const double* term_rows = nullptr;
  const double* term_columns = nullptr;
  // At most one of these is set. It is held by columns, and is zero in the closed cells.
  const double* dense = nullptr;
  Compressed sparse{};

  bool stored() const { return dense != nullptr || sparse.start != nullptr; }
};

struct Groups {
  Index count;
  const int* of;     // the group of each node, from 1
  const int* order;  // the nodes, from 1, sorted by group
  const int* first;  // where each group starts in that order, and then the number of nodes
};

// The closed cells are numbered with the nodes sorted by group. All else is in node order.
class OpenCells {
 public:
  OpenCells(const Context& context, const Compressed& closed_by_row,
            const Compressed& closed_by_column, const Groups& groups, const Pattern& pattern)
      : context_(context),
        closed_{{closed_by_row, closed_by_column}},
        groups_(groups),
        pattern_(pattern) {}

  Index size() const { return closed_[0].n; }
  Index blocks() const { return groups_.count * groups_.count; }
  Index block(Index i, Index j) const {
    return groups_.of[i] - 1 + (groups_.of[j] - 1) * groups_.count;
  }
  // Whether the fill has flows only where a sparse matrix has.
  bool sparse() const { return pattern_.terms == 0 && pattern_.dense == nullptr; }
  // Whether it has flows in at most half of the cells, or in those of a sparse matrix.
  bool mostly_closed() const {
    return sparse() || 2 * Index{closed_[0].start[size()]} >= size() * size();
  }
  bool has_sparse_part() const { return pattern_.sparse.start != nullptr; }

  // Copies a sparse pattern by rows, which makes the sums along rows as quick as those along
  // columns.
  void copy_by_rows() {
    if (!has_sparse_part()) return;
    const Compressed& m = pattern_.sparse;
    by_rows_ = std::make_shared<RowCopy>(
        RowCopy{uninitialised<int>(m.n + 1), uninitialised<int>(m.start[m.n]),
                m.value != nullptr ? uninitialised<double>(m.start[m.n]) : nullptr});
    transpose(m, {m.n, by_rows_->start.get(), by_rows_->index.get(), by_rows_->value.get()});
  }

  // The sums of the fill along one side and in each block, each without its own factor.
  void sums(Side side, const Factors& factors, double* lines, double* block_sums) const {
    if (blocks() == 1) {
      line_sums(side, factors, lines);
      const double* own = side == Side::kRows ? factors.rows : factors.columns;
      const auto total =
          sum_over<1>(context_, size(), [=](Index i, auto& sum) { sum[0] += own[i] * lines[i]; });
      block_sums[0] = factors.between[0] > 0 ? total[0] / factors.between[0] : 0;
      return;
    }
    std::fill(lines, lines + size(), 0.0);
    std::fill(block_sums, block_sums + blocks(), 0.0);
    for (Index term = 0; term < pattern_.terms; ++term) {
      add_term(side, factors, term, lines, block_sums);
    }
    if (!pattern_.stored()) return;
    if (pattern_.dense != nullptr) return add_dense_in_groups(side, factors, lines, block_sums);
    for_each_stored([&](Index i, Index j, double entry) {
      const Index b = block(i, j);
      const double by_row = entry * factors.columns[j];
      block_sums[b] += factors.rows[i] * by_row;
      if (side == Side::kRows) {
        lines[i] += by_row * factors.between[b];
      } else {
        lines[j] += entry * factors.rows[i] * factors.between[b];
      }
    });
  }

  // For one block: the sums along columns for the row factors `rows`, and then the sums along rows
  // for the column factors rule(j, sum of column j). A dense pattern is read from memory once for
  // both, which is what the time goes on. `rule` may run on any thread.
  template <class Rule>
  void there_and_back(const double* rows, double between, const Rule& rule,
                      double* row_sums) const {
    const Index n = size();
    double* const columns = scratch(0);
    const Factors factors{rows, columns, &between};
    if (pattern_.dense == nullptr) {
      line_sums(Side::kColumns, factors, columns);
      for_chunks(context_, n, [&](Index begin, Index end) {
        for (Index j = begin; j < end; ++j) columns[j] = rule(j, columns[j]);
      });
      return line_sums(Side::kRows, factors, row_sums);
    }
    double* const stored = scratch(1);
    std::fill_n(columns, n, 0.0);
    add_terms(Side::kColumns, factors, columns);
    dense::Bands bands(n);
    bands.run(context_, [&](Index band, Index begin, Index end) {
      for (Index first = begin; first < end; first += dense::kWidth) {
        const Index last = std::min(end, first + dense::kWidth);
        dense::multiply_range(pattern_.dense, n, n, first, last, true, rows, stored);
        for (Index j = first; j < last; ++j) columns[j] = rule(j, columns[j] + between * stored[j]);
        dense::multiply_range(pattern_.dense, n, n, first, last, false, columns,
                              bands.partial(band));
      }
    });
    bands.collect(row_sums);
    for (Index i = 0; i < n; ++i) row_sums[i] *= between;
    add_terms(Side::kRows, factors, row_sums);
  }

  // The sums of the fill along one side, each without its own factor. With one block, the factors
  // of that side are not read.
  void line_sums(Side side, const Factors& factors, double* lines) const {
    if (blocks() > 1) return sums(side, factors, lines, Vector(blocks()).data());
    const bool turned = side == Side::kColumns;
    const double* other = turned ? factors.rows : factors.columns;
    const Scale between{nullptr, factors.between[0]};
    if (pattern_.dense != nullptr) {
      DenseOperator(context_, pattern_.dense, size(), turned, between, {}).apply(other, lines);
    } else if (!has_sparse_part()) {
      std::fill_n(lines, size(), 0.0);
    } else if (turned || !by_rows_) {
      SparseOperator(context_, pattern_.sparse, turned, between).apply(other, lines);
    } else {
      const Compressed m{size(), by_rows_->start.get(), by_rows_->index.get(),
                         by_rows_->value.get()};
      SparseOperator(context_, m, true, between).apply(other, lines);
    }
    add_terms(side, factors, lines);
  }

  // Room for one vector of each kind, which is kept, as fresh memory costs as much as a pass over
  // it.
  double* scratch(int kind) const {
    scratch_[kind].resize(size());
    return scratch_[kind].data();
  }

  // Calls visit(i, j, entry) for each entry of the stored part of the pattern.
  template <class Visit>
  void for_each_stored(const Visit& visit) const {
    const Index n = size();
    const Compressed& m = pattern_.sparse;
    for (Index j = 0; j < n; ++j) {
      if (pattern_.dense != nullptr) {
        for (Index i = 0; i < n; ++i) visit(i, j, pattern_.dense[j * n + i]);
      } else {
        for (Index e = m.start[j]; e < m.start[j + 1]; ++e) visit(m.index[e], j, m.at(e));
      }
    }
  }

  struct StoredCell {
    int row, column;
    double entry;
  };

  // The cells of a sparse pattern for which keep(i, j, entry) holds, column by column. `keep` may
  // run on any thread, and should read nothing by row but `by_row`.
  template <class Keep>
  std::vector<StoredCell> select_stored(const double* by_row, const Keep& keep) const {
    // The rows of a column lie all over that vector, so they are asked for this many entries early.
    constexpr Index kAhead = 32;
    const Compressed m = pattern_.sparse;
    const auto kept = uninitialised<bool>(m.start[m.n]);
    for_chunks(context_, m.n, [&](Index begin, Index end) {
      for (Index j = begin; j < end; ++j) {
        for (Index e = m.start[j]; e < m.start[j + 1]; ++e) {
          if (e + kAhead < m.start[m.n]) __builtin_prefetch(by_row + m.index[e + kAhead]);
          kept[e] = keep(m.index[e], j, m.at(e));
        }
      }
    });
    std::vector<StoredCell> cells;
    int j = 0;
    for (Index e = 0; e < m.start[m.n]; ++e) {
      if (!kept[e]) continue;
      while (e >= m.start[j + 1]) ++j;
      cells.push_back({m.index[e], j, m.at(e)});
    }
    return cells;
  }

 private:
  struct RowCopy {
    std::unique_ptr<int[]> start, index;
    std::unique_ptr<double[]> value;
  };

  // For one block.
  void add_terms(Side side, Factors factors, double* lines) const {
    const Index n = size();
    const bool turned = side == Side::kColumns;
    const double* other_factors = turned ? factors.rows : factors.columns;
    // A side's own factors count only in the sum of the block, which is not wanted here.
    factors.rows = factors.columns = other_factors;
    if (closed_[0].start[n] > 0) {
      double block_sum = 0;
      for (Index k = 0; k < pattern_.terms; ++k) add_term(side, factors, k, lines, &block_sum);
      return;
    }
    // Every line meets all of the other side. One prior has two terms, which share their passes.
    for (Index k = 0; k < pattern_.terms; k += 2) {
      const bool pair = k + 1 < pattern_.terms;
      const Scale none{nullptr, 0};
      const Scale own = term_weights(turned, k), other = term_weights(!turned, k);
      const Scale next_own = pair ? term_weights(turned, k + 1) : none;
      const Scale next_other = pair ? term_weights(!turned, k + 1) : none;
      const auto totals = sum_over<2>(context_, n, [=](Index i, auto& sum) {
        sum[0] += other[i] * other_factors[i];
        sum[1] += next_other[i] * other_factors[i];
      });
      const double first = factors.between[0] * totals[0], second = factors.between[0] * totals[1];
      for_chunks(context_, n, [=](Index begin, Index end) {
        for (Index i = begin; i < end; ++i) lines[i] += own[i] * first + next_own[i] * second;
      });
    }
  }

  Scale term_weights(bool columns, Index term) const {
    const double* all = columns ? pattern_.term_columns : pattern_.term_rows;
    return {all != nullptr ? all + term * size() : nullptr, 1};
  }

  // The sums along columns are those along the rows of the transpose.
  void add_term(Side side, const Factors& factors, Index term, double* lines,
                double* block_sums) const {
    const Index n = size(), count = groups_.count;
    const bool turned = side == Side::kColumns;
    const Scale own = term_weights(turned, term), other = term_weights(!turned, term);
    const double* own_factors = turned ? factors.columns : factors.rows;
    const double* other_factors = turned ? factors.rows : factors.columns;
    const auto place = [=](Index b) { return turned ? b / count + b % count * count : b; };
    Vector u(n), v(n), sums(n), between(blocks()), term_blocks(blocks());
    for (Index k = 0; k < n; ++k) {
      const Index i = groups_.order[k] - 1;
      u[k] = own[i] * own_factors[i];
      v[k] = other[i] * other_factors[i];
    }
    for (Index b = 0; b < blocks(); ++b) between[b] = factors.between[place(b)];
    const Fill fill{closed_[turned ? 1 : 0], count, groups_.first, u.data(), v.data(),
                    between.data()};
    fill_sums(context_, fill, sums.data(), term_blocks.data());
    for (Index k = 0; k < n; ++k)
      lines[groups_.order[k] - 1] += own[groups_.order[k] - 1] * sums[k];
    for (Index b = 0; b < blocks(); ++b) block_sums[place(b)] += term_blocks[b];
  }

  // The columns of each group are taken together, so that the inner loops have no look-ups.
  void add_dense_in_groups(Side side, const Factors& factors, double* lines,
                           double* block_sums) const {
    const Index n = size();
    Vector sent(n), weighted(n);
    for (Index h = 0; h < groups_.count; ++h) {
      const Index offset = h * groups_.count - 1;
      std::fill(sent.begin(), sent.end(), 0.0);
      for (Index i = 0; i < n; ++i)
        weighted[i] = factors.rows[i] * factors.between[offset + groups_.of[i]];
      vectorised([&] {
        for (Index k = groups_.first[h]; k < groups_.first[h + 1]; ++k) {
          const Index j = groups_.order[k] - 1;
          const double* column = pattern_.dense + j * n;
          add_scaled(n, factors.columns[j], column, sent.data());
          if (side == Side::kRows) continue;
          double taken = 0;
          dense::dot_columns<1>(column, n, n, weighted.data(), &taken);
          lines[j] += taken;
        }
      });
      for (Index i = 0; i < n; ++i) {
        block_sums[offset + groups_.of[i]] += factors.rows[i] * sent[i];
        if (side == Side::kRows) lines[i] += factors.between[offset + groups_.of[i]] * sent[i];
      }
    }
  }

  Context context_;
  std::array<Compressed, 2> closed_;
  Groups groups_;
  Pattern pattern_;
  std::shared_ptr<RowCopy> by_rows_;
  mutable std::array<Vector, 2> scratch_;
};

// A = diag(left) (observed + fill) diag(right), or the same with that sum transposed.
class FittedOperator : public Operator {
 public:
  // The lines of `observed` are its columns.
  FittedOperator(const Context& context, const Compressed& observed, const OpenCells& cells,
                 const Factors& factors, bool transposed, Scale left, Scale right)
      : context_(context),
        observed_(observed),
        cells_(cells),
        factors_(factors),
        transposed_(transposed),
        left_(left),
        right_(right) {}

  Index size() const override { return cells_.size(); }
  Storage storage() const override { return cells_.sparse() ? Storage::kSparse : Storage::kHidden; }
  bool has_cheap_products() const override { return cells_.has_sparse_part(); }

  void apply(const double* x, double* y) const override {
    Factors weighted = factors_;
    const double* outer = transposed_ ? weighted.columns : weighted.rows;
    const double*& inner = transposed_ ? weighted.rows : weighted.columns;
    const Index n = size();
    double* const met = cells_.scratch(0);
    for_chunks(context_, n, [&](Index begin, Index end) {
      for (Index j = begin; j < end; ++j) met[j] = inner[j] * (right_[j] * x[j]);
    });
    inner = met;
    cells_.line_sums(transposed_ ? Side::kColumns : Side::kRows, weighted, y);
    for_chunks(context_, n, [&](Index begin, Index end) {
      for (Index i = begin; i < end; ++i) y[i] = left_[i] * (outer[i] * y[i]);
    });
    if (observed_.start[n] == 0) return;
    SparseOperator(context_, observed_, transposed_, left_, right_).apply(x, met);
    add_scaled(n, 1, met, y);
  }

  Rows rows() const override {
    std::vector<std::vector<std::pair<Index, double>>> lines(size());
    const auto add = [&](Index from, Index to, double flow) {
      const Index i = transposed_ ? to : from, j = transposed_ ? from : to;
      lines[i].emplace_back(j, left_[i] * flow * right_[j]);
    };
    cells_.for_each_stored([&](Index i, Index j, double entry) {
      add(i, j,
          entry * factors_.rows[i] * factors_.columns[j] * factors_.between[cells_.block(i, j)]);
    });
    for (Index j = 0; j < size(); ++j) {
      for (Index e = observed_.start[j]; e < observed_.start[j + 1]; ++e) {
        add(observed_.index[e], j, observed_.at(e));
      }
    }
    Rows out;
    for (const auto& line : lines) {
      for (const auto& entry : line) out.add(entry.first, entry.second);
      out.end_row();
    }
    return out;
  }

 private:
  Context context_;
  Compressed observed_;
  OpenCells cells_;
  Factors factors_;
  bool transposed_;
  Scale left_, right_;
};

}  // namespace rankinf

#endif  // RANKINF_CORE_FIT_OPEN_CELLS_H_
