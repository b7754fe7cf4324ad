// Sums of numbers that are held as their logarithms, with -infinity for zero.
#ifndef RANKINF_CORE_BASE_LOGARITHMS_H_
#define RANKINF_CORE_BASE_LOGARITHMS_H_

#include <cmath>

#include "matrix-types.h"

namespace rankinf {

// log(exp(a) + exp(b))
inline double log_add(double a, double b) {
  const double high = std::max(a, b);
  return high == -kInfinity ? high : high + std::log1p(std::exp(std::min(a, b) - high));
}

// Eigen's own exp() and log() are inexact at zero and infinity, so these go entry by entry.
inline double exact_exp(double x) { return std::exp(x); }
inline double clamped_log(double x) { return std::log(std::max(x, 0.0)); }

// log(sum(exp(x)))
inline double log_sum(const Array& x) {
  const double high = x.maxCoeff();
  return std::isfinite(high) ? high + std::log((x - high).unaryExpr(&exact_exp).sum()) : high;
}

}  // namespace rankinf

#endif  // RANKINF_CORE_BASE_LOGARITHMS_H_
