// An estimate of the diagonal of exp(A) - I from random signs, for A >= 0.
//
// With G = exp(A / 2) and signs z, the vector (G z) * (G' z) has the diagonal as its mean. If A is
// symmetric that is a square, so every node, however light, has a relative variance of at most 2.
// The leading directions of G are summed exactly and taken out of z (as in Hutch++), and so are the
// terms I and A, which would otherwise be the noise when A is small.
#ifndef RANKINF_CORE_FUNCTIONS_PROBE_DIAGONAL_H_
#define RANKINF_CORE_FUNCTIONS_PROBE_DIAGONAL_H_

#include <stdexcept>

#include "../base/linear-algebra.h"
#include "../base/logarithms.h"
#include "../base/random-signs.h"
#include "walks.h"

namespace rankinf {

// Products with G, each node in units of its row sum so that none overflows.
class HalfExponential {
 public:
  // `half` is A / 2, and must outlive this.
  HalfExponential(const Context& context, const Operator& half, double tolerance)
      : context_(context), half_(half), tolerance_(tolerance), log_unit_(half.size()) {
    const WalkSum sums = walks(Column::Ones(half.size()));
    for (Index i = 0; i < half.size(); ++i) {
      log_unit_[i] = log_add(clamped_log(sums.value()[i]) + sums.shift(i), 0);
    }
  }

  const Array& log_unit() const { return log_unit_; }

  Array times(const Column& v) const {
    const WalkSum sums = walks(v);
    Array image(v.size());
    for (Index i = 0; i < v.size(); ++i) {
      const double value = sums.value()[i];
      const double size = std::exp(std::log(std::abs(value)) + sums.shift(i) - log_unit_[i]);
      image[i] = v[i] * std::exp(-log_unit_[i]) + std::copysign(size, value);
    }
    return image;
  }

 private:
  WalkSum walks(const Column& v) const {
    WalkSum sums(context_, half_, v.data(), true);
    if (!sums.run(std::numeric_limits<int>::max(), tolerance_)) {
      throw std::overflow_error("a product with the matrix overflows");
    }
    return sums;
  }

  Context context_;
  const Operator& half_;
  double tolerance_;
  Array log_unit_;
};

// Everything here is a logarithm.
struct DiagonalEstimate {
  Array walks;         // the diagonal less 1, raised to 0 where the estimate fell below that
  Array error;         // the standard error at each node
  double trace_error;  // the standard error of their sum
  double lift;         // all that the raising added
};

// `half` is A / 2 and `half_transposed` its transpose, or null if they are equal. `loops` is the
// diagonal of A, or empty if that is not at hand.
inline DiagonalEstimate probe_diagonal(const Context& context, const Operator& half,
                                       const Operator* half_transposed, const Array& loops,
                                       int probes, double tolerance) {
  // A quarter as many directions as probes are summed exactly. More than 16 seldom stand out.
  constexpr Index kProbesPerDirection = 4, kMostDirections = 16;
  const Index n = half.size();
  const HalfExponential forward(context, half, tolerance);
  std::unique_ptr<HalfExponential> backward;
  if (half_transposed != nullptr) {
    backward = std::make_unique<HalfExponential>(context, *half_transposed, tolerance);
  }
  const Array log_unit = forward.log_unit() + (backward ? *backward : forward).log_unit();
  const Array one = (-log_unit).unaryExpr(&exact_exp);
  const auto probe = [&](const Column& v) -> Array {
    const Array image = forward.times(v);
    Column half_step = Column::Zero(n);
    if (loops.size() > 0) half.apply(v.data(), half_step.data());
    return image * (backward ? backward->times(v) : image) -
           one * v.array() * (v + 2 * half_step).array();
  };
  const auto relative = [](const Array& logs) -> Array {
    return (logs - logs.maxCoeff()).unaryExpr(&exact_exp);
  };

  Matrix basis(n, std::min({n, probes / kProbesPerDirection, kMostDirections}));
  for (int k = 0; k < basis.cols(); ++k) {
    basis.col(k) = forward.times(random_signs(n, -1 - k)) * relative(forward.log_unit());
  }
  if (basis.cols() > 0) basis = orthonormal_basis(basis);
  Array exact = Array::Zero(n);
  if (loops.size() > 0) exact = one * loops;
  for (Index k = 0; k < basis.cols(); ++k) exact += probe(basis.col(k));

  // Welford's updates of the mean and of the sum of squared deviations.
  Array mean = Array::Zero(n), squares = Array::Zero(n), traces(probes);
  const Array weight = relative(log_unit);
  for (int k = 1; k <= probes; ++k) {
    const Column signs = random_signs(n, k);
    const Array draw = probe(signs - basis * Column(basis.transpose() * signs));
    squares += (draw - mean).square() * (k - 1) / k;
    mean += (draw - mean) / k;
    traces[k - 1] = (weight * draw).sum();
  }
  const double divisor = (probes - 1.0) * probes;
  const double trace_variance = (traces - traces.mean()).square().sum() / divisor;
  return {(exact + mean).unaryExpr(&clamped_log) + log_unit,
          (squares / divisor).unaryExpr(&clamped_log) / 2 + log_unit,
          std::log(trace_variance) / 2 + log_unit.maxCoeff(),
          log_sum((-exact - mean).unaryExpr(&clamped_log) + log_unit)};
}

}  // namespace rankinf

#endif  // RANKINF_CORE_FUNCTIONS_PROBE_DIAGONAL_H_
