// Gaussian elimination of a small dense I - A, without pivoting. If the spectral radius of |A| is
// below 1, all pivots are positive. So a pivot that is not proves divergence.
#ifndef RANKINF_CORE_BASE_ELIMINATION_H_
#define RANKINF_CORE_BASE_ELIMINATION_H_

#include "simd.h"

namespace rankinf {

// A smaller pivot cannot be told from zero: the flows that gave it were rounded.
constexpr double kLeastPivot = 8 * kEpsilon;

// Solves (I - A) x = b in place by elimination. `m` holds I - A by columns and is overwritten.
// Eigen's LU would pivot, and so lose the proof of divergence. At -O2 it also takes 2.0 times as
// long on a table of 35 sectors and 1.6 times on one of 56; the two draw level at 192.
inline bool eliminate(Index n, double* m, double* x) {
  bool positive = true;
  vectorised([&] {
    for (Index k = 0; k < n; ++k) {
      double* pivot = m + k * n + k;
      positive = *pivot > kLeastPivot;
      if (!positive) return;
      const double inverse = *pivot = 1 / *pivot;
      for (Index j = k + 1; j < n; ++j) {
        double* column = m + j * n + k;
        add_scaled(n - k - 1, -inverse * *column, pivot + 1, column + 1);
      }
      add_scaled(n - k - 1, -inverse * x[k], pivot + 1, x + k + 1);
    }
    for (Index k = n - 1; k >= 0; --k) {
      x[k] *= m[k * n + k];
      add_scaled(k, -x[k], m + k * n, x);
    }
  });
  return positive;
}

}  // namespace rankinf

#endif  // RANKINF_CORE_BASE_ELIMINATION_H_
