// The cells whose flows are not known, and the operator of the flows that are fitted to them.
#ifndef RANKINF_CORE_OPEN_CELLS_H_
#define RANKINF_CORE_OPEN_CELLS_H_

#include "fill.h"

namespace rankinf {

enum class Side { kRows, kColumns };

// The fill of cell (i, j) is rows[i] columns[j] between[g(i), g(j)].
struct Factors {
  const double* rows;
  const double* columns;
  const double* between;  // by columns
};

// The closed cells are numbered with the nodes sorted by group. Factors and sums are in node order.
class OpenCells {
 public:
  // `order` lists the nodes, from 1, by group; `first` is as in Fill.
  OpenCells(const Context& context, const Compressed& closed_by_row,
            const Compressed& closed_by_column, Index groups, const int* first, const int* order)
      : context_(context),
        closed_{{closed_by_row, closed_by_column}},
        groups_(groups),
        first_(first),
        order_(order) {}

  Index size() const { return closed_[0].n; }
  Index groups() const { return groups_; }

  // The sums of the fill along one side and in each block, each without its own factor.
  void sums(Side side, const Factors& factors, double* lines, double* blocks) const {
    if (side == Side::kRows) return row_sums(closed_[0], factors, lines, blocks);
    Vector turned(groups_ * groups_), turned_sums(turned.size());
    transpose_blocks(factors.between, turned.data());
    row_sums(closed_[1], {factors.columns, factors.rows, turned.data()}, lines, turned_sums.data());
    transpose_blocks(turned_sums.data(), blocks);
  }

 private:
  void transpose_blocks(const double* from, double* to) const {
    for (Index g = 0; g < groups_; ++g) {
      for (Index h = 0; h < groups_; ++h) to[g * groups_ + h] = from[h * groups_ + g];
    }
  }

  void row_sums(const Compressed& closed, const Factors& f, double* rows, double* blocks) const {
    if (groups_ == 1) {
      return fill_sums(context_, {closed, 1, first_, f.rows, f.columns, f.between}, rows, blocks);
    }
    Vector u(size()), v(size()), sorted(size());
    for (Index k = 0; k < size(); ++k) {
      u[k] = f.rows[order_[k] - 1];
      v[k] = f.columns[order_[k] - 1];
    }
    fill_sums(context_, {closed, groups_, first_, u.data(), v.data(), f.between}, sorted.data(),
              blocks);
    for (Index k = 0; k < size(); ++k) rows[order_[k] - 1] = sorted[k];
  }

  Context context_;
  std::array<Compressed, 2> closed_;
  Index groups_;
  const int* first_;
  const int* order_;
};

// A = diag(left) (observed + fill) diag(right), or the same with that sum transposed.
class FittedOperator : public Operator {
 public:
  // The lines of `observed` are its columns.
  FittedOperator(const Context& context, const Compressed& observed, const OpenCells& cells,
                 const Factors& factors, bool transposed, Scale left, Scale right)
      : observed_(context, observed, transposed, left, right),
        cells_(cells),
        factors_(factors),
        transposed_(transposed),
        left_(left),
        right_(right) {}

  Index size() const override { return cells_.size(); }

  void apply(const double* x, double* y) const override {
    Factors weighted = factors_;
    const double* outer = transposed_ ? weighted.columns : weighted.rows;
    const double*& inner = transposed_ ? weighted.rows : weighted.columns;
    Vector met(size()), sums(size()), blocks(cells_.groups() * cells_.groups());
    for (Index j = 0; j < size(); ++j) met[j] = inner[j] * (right_[j] * x[j]);
    inner = met.data();
    cells_.sums(transposed_ ? Side::kColumns : Side::kRows, weighted, sums.data(), blocks.data());
    observed_.apply(x, y);
    for (Index i = 0; i < size(); ++i) y[i] += left_[i] * (outer[i] * sums[i]);
  }

 private:
  SparseOperator observed_;
  OpenCells cells_;
  Factors factors_;
  bool transposed_;
  Scale left_, right_;
};

}  // namespace rankinf

#endif  // RANKINF_CORE_OPEN_CELLS_H_
