// What every algorithm sees of a matrix A.
#ifndef RANKINF_CORE_OPERATORS_OPERATOR_H_
#define RANKINF_CORE_OPERATORS_OPERATOR_H_

#include <memory>
#include <stdexcept>
#include <vector>

#include "../base/memory.h"

namespace rankinf {

// The non-zero entries of a square matrix, row by row. Within a row, columns may come in any order
// and may repeat; repeats add.
struct Rows {
  std::vector<int> start{0};
  std::vector<int> column;
  Vector value;

  Index size() const { return length(start) - 1; }

  void add(Index j, double entry) {
    if (entry == 0) return;
    column.push_back(static_cast<int>(j));
    value.push_back(entry);
  }

  void end_row() {
    if (length(column) > std::numeric_limits<int>::max()) {
      throw std::length_error("more than 2^31 - 1 non-zero entries");
    }
    start.push_back(static_cast<int>(column.size()));
  }
};

// A diagonal matrix: one factor for each node, or one for all.
struct Scale {
  const double* each = nullptr;
  double all = 1;

  double operator[](Index i) const { return each != nullptr ? each[i] : all; }
};

// A cheap, linear stand-in for (I - A)^-1.
class Preconditioner {
 public:
  virtual ~Preconditioner() = default;
  // b and x do not overlap.
  virtual void solve(const double* b, double* x) const = 0;
};

// The most that rounding can change an entry of a product A x, as a share of |A| |x|. The arguments
// count the additions that one term may pass through: in the product, and in a sum of flows by
// which a measure has scaled A. Scaling itself takes up to six more operations, and each operation
// is off by half of kEpsilon at most.
inline double product_rounding(Index additions, Index additions_in_scale) {
  constexpr Index kScalings = 6;
  return static_cast<double>(additions + additions_in_scale + kScalings) * kEpsilon / 2;
}

// A careful sum adds runs of this many terms in two halves, and then the runs with compensation.
// However long it is, it rounds like the second number of additions.
constexpr Index kRun = 32, kCarefulAdditions = kRun / 2 + 2;

struct ScaledRows;

class Operator {
 public:
  enum class Storage { kDense, kSparse, kBlocks, kHidden };

  virtual ~Operator() = default;
  virtual Index size() const = 0;
  // y = A x; x and y do not overlap.
  virtual void apply(const double* x, double* y) const = 0;
  virtual Storage storage() const { return Storage::kHidden; }
  // Whether a product takes only a few operations for each node.
  virtual bool has_cheap_products() const { return storage() == Storage::kSparse; }
  // What product_rounding() gives for apply(). Sums that cannot be seen are taken to be careful.
  virtual double rounding() const { return product_rounding(kCarefulAdditions, kCarefulAdditions); }
  // A copy of the entries, if the storage is dense or sparse.
  virtual Rows rows() const { throw std::logic_error("this operator only has products"); }
  // Null unless the storage is sparse.
  virtual const ScaledRows* scaled_rows() const { return nullptr; }
  // Writes all entries, column by column.
  virtual void write_dense(const Context& context, double* out) const {
    Vector unit(size());
    for (Index j = 0; j < size(); ++j) {
      context.poll();
      unit[j] = 1;
      apply(unit.data(), out + j * size());
      unit[j] = 0;
    }
  }
  // Null unless one is worth its cost.
  virtual std::unique_ptr<Preconditioner> preconditioner() const { return nullptr; }
  // Whether sweep() is available and worth its cost.
  virtual bool sweeps() const { return false; }
  // A Gauss-Seidel step, y = b + L y + (A - L) x, for a fixed part L of A below its diagonal.
  // A null b or x is zero.
  virtual void sweep(const double* /*b*/, const double* /*x*/, double* /*y*/) const {}
  // If the storage is small blocks: x becomes (I - A)^-1 x, unless that diverges.
  virtual bool eliminate_all(double* /*x*/) const { return false; }
};

// Row sums, column sums, and whether any entry has its sign bit set. An entry that is not finite
// shows in the sums, so that checking the input costs no second pass.
struct Sums {
  double* rows;
  double* columns;
  bool any_sign;
};

}  // namespace rankinf

#endif  // RANKINF_CORE_OPERATORS_OPERATOR_H_
