// A sum of walks, w(1) A + w(2) A^2 + ..., is A g(A) for the gain g(z) = w(1) + w(2) z + ... Under
// rank 1 the gain is needed at one number, and under rank k at a small matrix.
#ifndef RANKINF_CORE_FUNCTIONS_SERIES_H_
#define RANKINF_CORE_FUNCTIONS_SERIES_H_

#include <cmath>

#include "../base/linear-algebra.h"

namespace rankinf {

// The matrix value * exp(shift), which may lie beyond the range of a double.
struct ScaledMatrix {
  Matrix value;
  double shift;
};

// The matrix [h I; 0 corner I]. Any function f of it holds the divided difference
// (f(h) - f(corner) I) / (h - corner I) in its upper right block, even if that divisor is singular.
inline Matrix bordered(const MatrixView& h, double corner) {
  const Index k = h.rows();
  Matrix whole = Matrix::Zero(2 * k, 2 * k);
  whole.topLeftCorner(k, k) = h;
  whole.topRightCorner(k, k).setIdentity();
  whole.bottomRightCorner(k, k).diagonal().setConstant(corner);
  return whole;
}

struct Series {
  bool factorial;  // w(k) = 1 / k! for all k; otherwise w(k) = 1 up to `steps`
  int steps;

  // log g(z), for z >= 0.
  double log_gain(double z) const {
    if (factorial) {
      // Above this, exp(z) nearly overflows and the 1 in exp(z) - 1 is far below its rounding.
      constexpr double kLargestExponent = 700;
      if (z == 0) return 0;
      return z > kLargestExponent ? z - std::log(z) : std::log(std::expm1(z) / z);
    }
    if (z == 1) return std::log(steps);
    if (z == 0) return 0;
    // Taking out the largest term leaves a geometric sum whose ratio is below 1.
    const double rate = -std::abs(std::log(z));
    return (steps - 1) * std::max(std::log(z), 0.0) +
           std::log(std::expm1(steps * rate) / std::expm1(rate));
  }

  // g(h), in units of the growth that the leading eigenvalue of h gives.
  ScaledMatrix gain(const MatrixView& h) const {
    const Index k = h.rows();
    const ComplexColumn values = eigenvalues(h);
    if (factorial) {
      const double shift = std::max(0.0, values.real().maxCoeff());
      Matrix shifted = bordered(h, 0);
      shifted.diagonal().array() -= shift;
      return {exponential(shifted).topRightCorner(k, k), shift};
    }
    const double growth = std::max(1.0, values.cwiseAbs().maxCoeff());
    return {power(bordered(h, 1) / growth, steps).topRightCorner(k, k), steps * std::log(growth)};
  }

 private:
  static Matrix power(const Matrix& a, int exponent) {
    if (exponent == 1) return a;
    const Matrix half = power(a, exponent / 2);
    const Matrix square = product(half, half);
    return exponent % 2 == 0 ? square : product(square, a);
  }
};

}  // namespace rankinf

#endif  // RANKINF_CORE_FUNCTIONS_SERIES_H_
