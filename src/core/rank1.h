// The rank-1 matrix r c' / S that has the row sums r and the column sums c.
#ifndef RANKINF_CORE_RANK1_H_
#define RANKINF_CORE_RANK1_H_

#include "operator.h"

namespace rankinf {

// By Sherman and Morrison, (I - r c' / S)^-1 b = b + r mean_b / (1 - xi).
struct Rank1 {
  double total;   // S
  double xi;      // r'c / S, the only eigenvalue that is not zero
  double mean_b;  // b'c / S
};

inline Rank1 rank1(const Context& context, Index n, const double* r, const double* c, Scale b) {
  const double total = sum_over<1>(context, n, [=](Index i, auto& sum) { sum[0] += c[i]; })[0];
  if (total == 0) return {0, 0, 0};
  // Dividing first keeps r c within range.
  const auto sums = sum_over<2>(context, n, [=](Index i, auto& sum) {
    const double share = c[i] / total;
    sum[0] += r[i] * share;
    sum[1] += b[i] * share;
  });
  return {total, sums[0], sums[1]};
}

}  // namespace rankinf

#endif  // RANKINF_CORE_RANK1_H_
