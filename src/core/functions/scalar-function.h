// What can be learnt of a user's function from its values alone: a slope and a Taylor series.
#ifndef RANKINF_CORE_FUNCTIONS_SCALAR_FUNCTION_H_
#define RANKINF_CORE_FUNCTIONS_SCALAR_FUNCTION_H_

#include <cmath>
#include <functional>

#include "../base/linear-algebra.h"

namespace rankinf {

// The values of a function at several points.
using Sampler = std::function<ComplexColumn(const ComplexColumn&)>;

constexpr double kPi = 3.14159265358979323846;

// The quotient (f(z) - f(0)) / z at xi, interpolated by the barycentric formula from Chebyshev
// points in [-width, width]. It is NaN if f is not smooth enough there.
inline double interpolate_slope(const Sampler& f, double origin, double xi, double width) {
  // With this many points a function that is smooth on the interval is met to rounding.
  constexpr Index kPoints = 16;
  // The rounding, in units of the largest value, that a sum over that many points can gather.
  constexpr double kLargestMisfit = 50 * kEpsilon;
  // The interpolant is checked at xi, near zero, where a kink would show, and further out.
  const std::array<double, 3> checks{{xi, width / 64, width / 2}};
  const auto angle = [](Index k) { return kPi * (static_cast<double>(k) + 0.5) / kPoints; };
  ComplexColumn points(kPoints + length(checks));
  for (Index k = 0; k < points.size(); ++k) {
    points[k] = k < kPoints ? width * std::cos(angle(k)) : checks[k - kPoints];
  }
  const Column values = f(points).real();
  if (!values.allFinite()) return NAN;
  const auto slope_at = [&](double z) {
    double sum = 0, weights = 0;
    for (Index k = 0; k < kPoints; ++k) {
      const double weight = (k % 2 == 0 ? 1 : -1) * std::sin(angle(k)) / (points[k].real() - z);
      sum += weight * (values[k] - origin) / points[k].real();
      weights += weight;
    }
    return sum / weights;
  };
  for (Index k = 0; k < length(checks); ++k) {
    const double misfit = std::abs(origin + slope_at(checks[k]) * checks[k] - values[kPoints + k]);
    if (!(misfit <= kLargestMisfit * values.cwiseAbs().maxCoeff())) return NAN;
  }
  return slope_at(xi);
}

// (f(xi) - f(0)) / xi, given those two values, without the cancellation near 0. It is NaN if xi is
// 0 and f has no derivative there. `f` gives NaN wherever it has no real value.
inline double slope_from_zero(const Sampler& f, double origin, double at_xi, double xi) {
  // A function that is not smooth within 2^-60 of zero is not smooth there at all.
  constexpr int kMostHalvings = 60;
  // Interpolation gains digits only from an interval that is much wider than xi.
  constexpr double kLeastWidening = 64;
  for (int halving = 0; halving <= kMostHalvings; ++halving) {
    const double width = std::ldexp(1.0, -halving);
    if (width <= kLeastWidening * std::abs(xi)) break;
    const double slope = interpolate_slope(f, origin, xi, width);
    if (!std::isnan(slope)) return slope;
  }
  return xi == 0 ? NAN : (at_xi - origin) / xi;
}

// The Taylor coefficients of f(centre + radius z), by Cauchy's formula.
struct CircleSeries {
  // Enough for a series whose terms shrink by 0.87 or less to fall below rounding.
  static constexpr Index kTerms = 256;

  CircleSeries(const Sampler& f, Complex centre, double radius) {
    // An analytic function has no negative powers. Beyond this share they are not just rounding.
    constexpr double kLargestNoise = 1e-13;
    ComplexColumn points(2 * kTerms);
    for (Index k = 0; k < points.size(); ++k) {
      points[k] = centre + std::polar(radius, kPi * static_cast<double>(k) / kTerms);
    }
    const ComplexColumn values = f(points);
    if (!values.allFinite()) return;
    const ComplexColumn powers = fourier(values) / static_cast<double>(points.size());
    const double size = values.cwiseAbs().maxCoeff();
    coefficients = powers.head(Index{kTerms});
    noise = std::max(powers.tail(Index{kTerms}).cwiseAbs().maxCoeff(), kEpsilon * size);
    analytic = powers.allFinite() && noise <= kLargestNoise * size;
  }

  bool analytic = false;  // in the whole disc; if not, the rest means nothing
  ComplexColumn coefficients;
  double noise = 0;  // the error of each coefficient
};

}  // namespace rankinf

#endif  // RANKINF_CORE_FUNCTIONS_SCALAR_FUNCTION_H_
