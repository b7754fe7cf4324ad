// The definitions for core/fit/sparse-cholesky.h.
#include "core/fit/sparse-cholesky.h"

#include <Eigen/OrderingMethods>
#include <Eigen/SparseCholesky>

#include "core/base/elimination-cost.h"

namespace rankinf {
namespace {

using Sparse = Eigen::SparseMatrix<double>;
using Permutation = Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, int>;
using Entries = std::vector<SparseCholesky::Entry>;

// The upper triangle of the matrix, with each unknown moved to its place in `order`.
Sparse upper_triangle(const Array& diagonal, const Entries& entries, const Permutation& order) {
  const auto& place = order.indices();
  std::vector<Eigen::Triplet<double>> triplets;
  triplets.reserve(entries.size() + diagonal.size());
  for (Index k = 0; k < diagonal.size(); ++k)
    triplets.emplace_back(place[k], place[k], diagonal[k]);
  for (const auto& entry : entries) {
    const int i = place[entry.row], j = place[entry.column];
    triplets.emplace_back(std::min(i, j), std::max(i, j), entry.value);
  }
  Sparse upper(diagonal.size(), diagonal.size());
  upper.setFromTriplets(triplets.begin(), triplets.end());
  return upper;
}

class EigenCholesky : public SparseCholesky {
 public:
  EigenCholesky(const Sparse& upper, const Permutation& order) : order_(order) {
    solver_.analyzePattern(upper);
  }

  bool factorise(const Array& diagonal, const Entries& entries) override {
    solver_.factorize(upper_triangle(diagonal, entries, order_));
    if (solver_.info() != Eigen::Success) return false;
    pivots_ = solver_.vectorD();
    return (pivots_ > 0).all();
  }

  // The three steps are spelt out, as clang's analyser mistakes Eigen's own for a use after free.
  Array solve(const Array& b) const override {
    Column x = order_ * b.matrix();
    solver_.matrixL().solveInPlace(x);
    x.array() /= pivots_;
    solver_.matrixU().solveInPlace(x);
    return (order_.transpose() * x).array();
  }

 private:
  Permutation order_;
  Array pivots_;
  Eigen::SimplicialLDLT<Sparse, Eigen::Upper, Eigen::NaturalOrdering<int>> solver_;
};

}  // namespace

std::unique_ptr<SparseCholesky> SparseCholesky::plan(Index n, const Entries& entries,
                                                     double most_work) {
  const Array ones = Array::Ones(n);
  Permutation order(n);
  order.setIdentity();
  Eigen::AMDOrdering<int>()(upper_triangle(ones, entries, order), order);
  order = Permutation(order.inverse());
  const Sparse upper = upper_triangle(ones, entries, order);
  const EliminationCost limit{kInfinity, most_work};
  if (!elimination_cost(upper, limit).within(limit)) return nullptr;
  return std::make_unique<EigenCholesky>(upper, order);
}

}  // namespace rankinf
