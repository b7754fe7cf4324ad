// The whole inverse of I - A, and its residual.
//
// The matrix is cut in two, and each half is inverted in the same way, so nearly all of the 2 n^3
// operations are large products. There is no pivoting, which is sound if the spectral radius of |A|
// is below 1. If A has no negative entry, nothing off the diagonal is then ever subtracted.
#ifndef RANKINF_CORE_SOLVE_INVERSE_H_
#define RANKINF_CORE_SOLVE_INVERSE_H_

#include "../base/linear-algebra.h"
#include "../base/simd.h"
#include "../operators/operator.h"

namespace rankinf {
namespace inversion {

// Products of blocks smaller than this cost more to start than to do.
constexpr Index kLargestUnsplit = 48;

// Gauss-Jordan elimination in place.
inline void invert_small(MatrixPart m) {
  const Index n = m.rows();
  vectorised([&] {
    for (Index k = 0; k < n; ++k) {
      const double inverse = 1 / m(k, k);
      m(k, k) = 0;
      for (Index j = 0; j < n; ++j) {
        if (j == k) continue;
        m(k, j) *= inverse;
        add_scaled(n, -m(k, j), &m(0, k), &m(0, j));
      }
      m.col(k) *= -inverse;
      m(k, k) = inverse;
    }
  });
}

// For m = [a b; c d] and the Schur complement s = d - c a^-1 b, the inverse is
//   [a^-1 + a^-1 b s^-1 c a^-1,  -a^-1 b s^-1;  -s^-1 c a^-1,  s^-1].
// `room` holds at least m.size() numbers. The recursion is as deep as the logarithm of the size.
inline void invert(const Multiplier& multiply, MatrixPart m, double* room) {
  if (m.rows() <= kLargestUnsplit) return invert_small(m);
  const Index first = m.rows() / 2, second = m.rows() - first;
  auto a = m.topLeftCorner(first, first), b = m.topRightCorner(first, second);
  auto c = m.bottomLeftCorner(second, first), d = m.bottomRightCorner(second, second);
  MatrixOut ab(room, first, second), ca(room + first * second, second, first);
  invert(multiply, a, room);
  multiply(1, a, b, 0, ab);
  multiply(-1, c, ab, 1, d);
  invert(multiply, d, ca.data());
  multiply(1, c, a, 0, ca);
  multiply(-1, d, ca, 0, c);
  multiply(-1, ab, d, 0, b);
  multiply(-1, ab, c, 1, a);
}

}  // namespace inversion

// Two bounds for each column of an inverse x, with rounding. They are infinite where none is found.
struct InverseCheck {
  Column residual;  // on the entries of the residual R = I - (I - A) x
  Column error;     // on the errors of the entries of x
};

// Sets x to (I - A)^-1.
inline InverseCheck invert_and_check(const Multiplier& multiply, const Matrix& a, MatrixOut x) {
  const Index n = a.rows();
  Matrix room = new_square(n);
  x = Matrix::Identity(n, n) - a;
  inversion::invert(multiply, x, room.data());
  multiply(1, a, x, 0, room);

  // The BLAS may add the terms of a row in any order, but adding a zero is exact.
  Array terms = Array::Zero(n), positive = terms, negative = terms, highest(n);
  for (Index j = 0; j < n; ++j) {
    highest[j] = x.col(j).cwiseAbs().maxCoeff();
    terms += (a.col(j).array() != 0).cast<double>();
    positive += a.col(j).array().max(0);
    negative -= a.col(j).array().min(0);
  }
  const Array rounding = terms.unaryExpr([](double count) {
    return product_rounding(static_cast<Index>(count), static_cast<Index>(count));
  });
  InverseCheck check{Column::Constant(n, kInfinity), Column::Constant(n, kInfinity)};
  Array sums = Array::Constant(n, kInfinity), weighted = sums;
  for (Index j = 0; j < n; ++j) {
    const auto solution = x.col(j).array();
    // |A| |x| exceeds |A x| by at most twice the size of the negative terms.
    const double lowest = std::min(0.0, solution.minCoeff());
    const Array flow = room.col(j).array().abs() + 2 * (negative * highest[j] - positive * lowest);
    room(j, j) += 1;
    const auto image = room.col(j).array();
    if (!std::isfinite(solution.sum() + image.sum())) continue;
    const Array residual = (image - solution).abs() + kEpsilon * solution.abs() + rounding * flow;
    check.residual[j] = residual.maxCoeff();
    sums[j] = residual.sum();
    weighted[j] = (highest * residual).sum();
  }

  // The error E is (x + E) R. So in column j it is at most weighted[j], plus the largest error of
  // all times sums[j]. Both are sums of n terms, which the margin allows for.
  const double margin = 1 + product_rounding(n, n);
  const double largest_sum = margin * sums.maxCoeff();
  if (largest_sum < 1) {
    check.error = margin * (weighted + sums * (margin * weighted.maxCoeff() / (1 - largest_sum)));
  }
  return check;
}

}  // namespace rankinf

#endif  // RANKINF_CORE_SOLVE_INVERSE_H_
