// The definitions of core/solve/sparse-lu.h.
#include "core/solve/sparse-lu.h"

#include <Eigen/SparseLU>
#include <new>
#include <numeric>
#include <stdexcept>
#include <string>
#include <utility>

#include "core/base/elimination-cost.h"
#include "core/base/elimination.h"

namespace rankinf {
namespace {

using SparseMatrix = Eigen::SparseMatrix<double>;

// I - A, with row and column i moved to place[i].
SparseMatrix permuted_system(const Rows& a, const std::vector<int>& place) {
  const Index n = a.size();
  if (n < 1) throw std::invalid_argument("an empty matrix has no factors");
  std::vector<Eigen::Triplet<double>> entries;
  entries.reserve(a.value.size() + n);
  for (Index i = 0; i < n; ++i) {
    entries.emplace_back(place[i], place[i], 1.0);
    for (Index e = a.start[i]; e < a.start[i + 1]; ++e) {
      entries.emplace_back(place[i], place[a.column[e]], -a.value[e]);
    }
  }
  SparseMatrix m(n, n);
  m.setFromTriplets(entries.begin(), entries.end());
  return m;
}

using EigenLu = Eigen::SparseLU<SparseMatrix, Eigen::NaturalOrdering<int>>;

class LuFactors : public Preconditioner, private EigenLu {
 public:
  LuFactors(const Rows& a, std::vector<int> place) : place_(std::move(place)) {
    setPivotThreshold(0);
    compute(permuted_system(a, place_));
    // Eigen tells a zero pivot from a lack of memory only by its message.
    const std::string failure = lastErrorMessage();
    singular_ = failure.find("SINGULAR") != std::string::npos;
    if (!singular_ && !failure.empty()) throw std::bad_alloc();
  }

  // Eigen keeps the diagonal of U with the supernodes of L.
  bool has_positive_pivots() const {
    if (singular_) return false;
    for (Index j = 0; j < cols(); ++j) {
      SCMatrix::InnerIterator entry(m_Lstore, j);
      while (entry && entry.row() != j) ++entry;
      if (!entry || !(entry.value() > kLeastPivot)) return false;
    }
    return true;
  }

  void solve(const double* b, double* x) const override {
    Eigen::VectorXd permuted(cols());
    for (Index i = 0; i < cols(); ++i) permuted[place_[i]] = b[i];
    const Eigen::VectorXd solution = EigenLu::solve(permuted);
    for (Index i = 0; i < cols(); ++i) x[i] = solution[place_[i]];
  }

 private:
  std::vector<int> place_;
  bool singular_ = false;
};

}  // namespace

SparseLu::SparseLu(const Rows& a) : a_(a), place_(a.size()) {
  std::iota(place_.begin(), place_.end(), 0);
  Eigen::AMDOrdering<int>::PermutationType order;
  Eigen::AMDOrdering<int>()(permuted_system(a, place_), order);
  for (int k = 0; k < a.size(); ++k) place_[order.indices()[k]] = k;
  const SparseMatrix m = permuted_system(a, place_);
  // There are two factors, and an addition goes with each multiplication.
  const EliminationCost limit{kMostFill / 2, kInfinity};
  const EliminationCost cost = elimination_cost(m + SparseMatrix(m.transpose()), limit);
  if (cost.within(limit)) operations_ = 4 * cost.multiplications;
}

std::unique_ptr<Preconditioner> SparseLu::factorise() const {
  auto factors = std::make_unique<LuFactors>(a_, place_);
  if (!factors->has_positive_pivots()) return nullptr;
  return std::unique_ptr<Preconditioner>(factors.release());
}

}  // namespace rankinf
