// The matrix A = r c' / S of rank 1, which has the row sums r and column sums in proportion to c.
//
// Its only eigenvalue that is not zero is xi = r'c / S, and A^k = xi^(k - 1) A. So for any function
//   F(A) = F(0) I + slope A,  with slope = (F(xi) - F(0)) / xi,
// and the resolvent (I - A)^-1 is the case slope = 1 / (1 - xi).
#ifndef RANKINF_CORE_FUNCTIONS_RANK1_H_
#define RANKINF_CORE_FUNCTIONS_RANK1_H_

#include "low-rank.h"

namespace rankinf {

class Rank1 {
 public:
  Rank1(const Context& context, const ColumnView& r, const ColumnView& c)
      : context_(context), r_(r), c_(c) {
    total_ = sum_over<1>(context, c.size(), [&](Index i, auto& sum) { sum[0] += c[i]; })[0];
    xi_ = weighted_mean(r.data());
  }

  // S, the sum of c.
  double total() const { return total_; }
  double xi() const { return xi_; }
  double resolvent_slope() const { return 1 / (1 - xi_); }

  // F(A) b - F(0) b. A single row of b stands for that number at every node.
  void multiply(double slope, const MatrixView& b, MatrixOut out) const {
    for (Index k = 0; k < b.cols(); ++k) {
      const bool constant = b.rows() == 1 && total_ != 0;
      out.col(k) = r_ * (slope * (constant ? b(0, k) : weighted_mean(b.col(k).data())));
    }
  }

  // The vectors u and v of F(A) = F(0) I + u v'.
  void factor(double slope, MatrixOut u, MatrixOut v) const {
    u.col(0) = slope * r_;
    v.col(0) = c_ * (total_ > 0 ? 1 / total_ : 0);
  }

 private:
  // x'c / S. Dividing each c first keeps the products within range.
  double weighted_mean(const double* x) const {
    if (total_ == 0) return 0;
    return sum_over<1>(context_, c_.size(),
                       [&](Index i, auto& sum) { sum[0] += x[i] * (c_[i] / total_); })[0];
  }

  Context context_;
  ColumnView r_, c_;
  double total_ = 0, xi_ = 0;
};

}  // namespace rankinf

#endif  // RANKINF_CORE_FUNCTIONS_RANK1_H_
