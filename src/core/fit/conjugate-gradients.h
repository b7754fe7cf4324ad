// Preconditioned conjugate gradients. Eigen's solver tests the plain residual, in which a small
// sector would count for nothing beside a large one; this weighs each entry.
#ifndef RANKINF_CORE_FIT_CONJUGATE_GRADIENTS_H_
#define RANKINF_CORE_FIT_CONJUGATE_GRADIENTS_H_

#include <utility>

#include "../base/matrix-types.h"

namespace rankinf {

struct LinearSolution {
  Array x;
  bool finished;  // false if the steps ran out
};

// 1 / x, and 0 where x is not positive.
inline Array reciprocal(const Array& x) { return (x > 0).select(x.inverse(), 0.0); }

// Solves H x = residual, until the root of sum(weight * residual^2) has shrunk to the share
// `accuracy`. multiply(d, y) sets y to H d, and precondition(r, z) sets z close to H^-1 r.
template <class Multiply, class Precondition>
LinearSolution conjugate_gradients(const Context& context, const Multiply& multiply,
                                   const Precondition& precondition, Array residual,
                                   const Array& weight, double accuracy) {
  // An unfinished solution is still a direction in which Newton's method makes progress.
  constexpr int kMostSteps = 200;
  const Index n = residual.size();
  const auto dot = [&](const Array& a, const Array& b) {
    return sum_over<1>(context, n, [&](Index i, auto& sum) { sum[0] += a[i] * b[i]; })[0];
  };
  Array x = Array::Zero(n), direction(n), work(n);
  precondition(residual, direction);
  double norm = dot(residual, direction);
  const double goal = accuracy * accuracy * (weight * residual.square()).sum();
  int k = 0;
  for (; k < kMostSteps && norm > 0; ++k) {
    context.poll();
    multiply(direction, work);
    const double curvature = dot(direction, work), step = norm / curvature;
    if (!(curvature > 0)) break;
    const auto left = sum_over<1>(context, n, [&, step](Index i, auto& sum) {
      x[i] += step * direction[i];
      residual[i] -= step * work[i];
      sum[0] += weight[i] * residual[i] * residual[i];
    });
    if (left[0] <= goal) break;
    precondition(residual, work);
    const double before = std::exchange(norm, dot(residual, work));
    direction = work + (norm / before) * direction;
  }
  return {std::move(x), k < kMostSteps};
}

}  // namespace rankinf

#endif  // RANKINF_CORE_FIT_CONJUGATE_GRADIENTS_H_
