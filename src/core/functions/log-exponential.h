// log(exp(A) - I), entry by entry, for a dense A >= 0 with weights of any size.
//
// It takes a few Taylor terms of E = exp(A / 2^s) - I, and then s times E <- 2 E + E^2. Nothing is
// subtracted, and leaving out I keeps light entries from being rounded away beside it. The Pade
// approximation in Eigen does subtract, and overflows at a spectral radius of 710.
#ifndef RANKINF_CORE_FUNCTIONS_LOG_EXPONENTIAL_H_
#define RANKINF_CORE_FUNCTIONS_LOG_EXPONENTIAL_H_

#include "../base/linear-algebra.h"
#include "../base/logarithms.h"

namespace rankinf {

// log(exp(a) exp(b)), where exp and log act on each entry.
inline Matrix log_product(const Matrix& a, const Matrix& b) {
  // A scaled sum below this may have lost terms to underflow, which starts at 1e-308.
  constexpr double kFaint = 1e-280;
  const auto or_zero = [](double peak) { return peak == -kInfinity ? 0 : peak; };
  const auto present = [](double entry) { return entry > -kInfinity ? 1.0 : 0.0; };
  const Column row_peak = a.rowwise().maxCoeff().unaryExpr(or_zero);
  const Eigen::RowVectorXd column_peak = b.colwise().maxCoeff().unaryExpr(or_zero);
  Matrix sums = product((a.colwise() - row_peak).unaryExpr(&exact_exp),
                        (b.rowwise() - column_peak).unaryExpr(&exact_exp));
  // One scale for a row and one for a column do not suit every cell; the rest get their own.
  Matrix terms;
  if (sums.minCoeff() < kFaint) terms = product(a.unaryExpr(present), b.unaryExpr(present));
  for (Index j = 0; j < sums.cols(); ++j) {
    for (Index i = 0; i < sums.rows(); ++i) {
      sums(i, j) = sums(i, j) < kFaint && terms(i, j) > 0
                       ? log_sum(a.row(i).transpose() + b.col(j))
                       : std::log(sums(i, j)) + (row_peak[i] + column_peak[j]);
    }
  }
  return sums;
}

inline Matrix log_expm1(const Context& context, const MatrixView& a) {
  // Each row of the scaled matrix sums to under 2^-6, and a walk through all n nodes is cut into 64
  // times as many parts as it has steps. Six terms then leave less than rounding.
  constexpr int kTerms = 6, kSpareHalvings = 6;
  const auto add = [](double x, double y) { return log_add(x, y); };
  const double size = row_norm(a) + static_cast<double>(a.rows());
  const int halvings = static_cast<int>(std::ceil(std::log2(size))) + kSpareHalvings;
  const Matrix scaled = a.unaryExpr(&clamped_log).array() - halvings * std::log(2.0);
  Matrix e = scaled.array() - std::log(kTerms);
  for (int k = kTerms - 1; k > 0; --k) {
    context.poll();
    e = scaled.binaryExpr(log_product(scaled, e), add).array() - std::log(k);
  }
  for (int k = 0; k < halvings; ++k) {
    context.poll();
    const Matrix square = log_product(e, e);
    e = (e.array() + std::log(2.0)).binaryExpr(square.array(), add);
  }
  return e;
}

}  // namespace rankinf

#endif  // RANKINF_CORE_FUNCTIONS_LOG_EXPONENTIAL_H_
