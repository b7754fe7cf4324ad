// An incomplete LU factorisation of I - A, as a preconditioner. If the spectral radius of |A| is
// below 1, all its pivots are positive. So a pivot that is not proves divergence.
#ifndef RANKINF_CORE_SOLVE_INCOMPLETE_LU_H_
#define RANKINF_CORE_SOLVE_INCOMPLETE_LU_H_

#include "../base/elimination.h"
#include "../operators/operator.h"

namespace rankinf {

// I - A is about (D - L) D^-1 (D - U), where L and U are the strict triangles of A and D makes the
// diagonals agree. It stores no fill, and is exact on a tree whose leaves come first.
class IncompleteLu : public Preconditioner {
 public:
  // Columns must be ascending and distinct within each row of `a`, which must outlive this.
  explicit IncompleteLu(const Rows& a)
      : a_(a), inverse_(a.size()), lower_end_(a.size()), upper_start_(a.size()) {
    for (Index i = 0; i < a.size() && positive_; ++i) {
      double pivot = 1;
      int e = a.start[i];
      for (; e < a.start[i + 1] && a.column[e] < i; ++e) {
        pivot -= a.value[e] * upper_entry(a.column[e], i) * inverse_[a.column[e]];
      }
      lower_end_[i] = e;
      if (e < a.start[i + 1] && a.column[e] == i) pivot -= a.value[e++];
      upper_start_[i] = e;
      positive_ = pivot > kLeastPivot;
      inverse_[i] = 1 / pivot;
    }
  }

  bool positive() const { return positive_; }

  void solve(const double* b, double* x) const override {
    const auto part = [&](Index begin, Index end) {
      double sum = 0;
      for (Index e = begin; e < end; ++e) sum += a_.value[e] * x[a_.column[e]];
      return sum;
    };
    for (Index i = 0; i < a_.size(); ++i) {
      x[i] = inverse_[i] * (b[i] + part(a_.start[i], lower_end_[i]));
    }
    for (Index i = a_.size() - 1; i >= 0; --i) {
      x[i] += inverse_[i] * part(upper_start_[i], a_.start[i + 1]);
    }
  }

 private:
  double upper_entry(Index i, Index j) const {
    const int* first = a_.column.data();
    const int* end = first + a_.start[i + 1];
    const int* found = std::lower_bound(first + upper_start_[i], end, j);
    return found != end && *found == j ? a_.value[found - first] : 0;
  }

  const Rows& a_;
  Vector inverse_;
  std::vector<int> lower_end_, upper_start_;
  bool positive_ = true;
};

}  // namespace rankinf

#endif  // RANKINF_CORE_SOLVE_INCOMPLETE_LU_H_
