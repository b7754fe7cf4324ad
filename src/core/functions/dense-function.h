// f(A) for a dense matrix and a function of which only values are known.
//
// Three routes are tried in turn, each with an estimate of its own error, until one is accurate:
//   1. V f(D) V^-1, from the eigenvectors, which fails where they are nearly dependent;
//   2. one Taylor series around the spectrum, which fails if f has a singularity in that disc;
//   3. a Schur form, cut at the widest gap in the spectrum into two smaller problems.
// Eigen's own matrixFunction() is of no use here, as it needs all derivatives of f.
#ifndef RANKINF_CORE_FUNCTIONS_DENSE_FUNCTION_H_
#define RANKINF_CORE_FUNCTIONS_DENSE_FUNCTION_H_

#include <utility>

#include "../base/random-signs.h"
#include "scalar-function.h"

namespace rankinf {

// What one route found. Without a value, the route did not apply.
struct Attempt {
  ComplexMatrix value;
  double error = kInfinity;  // absolute

  double relative_error() const {
    // A result of zero, such as a high power of an acyclic network, has no size to judge by. It is
    // taken for zero if it is of the order of an error that is itself negligible.
    constexpr double kOrder = 10, kNegligible = 1e-12;
    if (!std::isfinite(error) || value.hasNaN()) return kInfinity;
    const double size = row_norm(value);
    return size <= kOrder * error && error < kNegligible ? error : error / size;
  }
};

class DenseFunction {
 public:
  // `at_eigenvalues` throws unless f is finite; `elsewhere` may give values that are not.
  DenseFunction(const Context& context, Sampler at_eigenvalues, Sampler elsewhere, double tolerance)
      : context_(context),
        at_eigenvalues_(std::move(at_eigenvalues)),
        elsewhere_(std::move(elsewhere)),
        tolerance_(tolerance) {}

  Attempt of(const Matrix& a) const {
    if (a != a.transpose()) return best_route(a);
    const SymmetricSpectrum found = symmetric_spectrum(a);
    const ComplexColumn values = at_eigenvalues_(without_noise(found.values.cast<Complex>()));
    const ComplexMatrix value = by_parts(values, [&](const Column& part) {
      return product(found.vectors * part.asDiagonal(), found.vectors.transpose());
    });
    return {value, eigenvector_error(std::sqrt(a.rows()), values)};
  }

 private:
  // `a` is real, or it is complex and upper triangular.
  template <class Square>
  Attempt best_route(const Square& a) const {
    context_.poll();
    Spectrum found = spectrum(a);
    found.values = without_noise(found.values);
    Attempt best = by_eigenvectors(found);
    const auto keep_better = [&](Attempt other) {
      if (other.relative_error() < best.relative_error()) best = std::move(other);
    };
    if (best.relative_error() > tolerance_) keep_better(by_taylor_series(a, found.values));
    if (best.relative_error() > tolerance_) keep_better(by_splitting(triangular(a)));
    return best;
  }

  // An eigenvalue that is zero but for rounding must not stray to where f has no value.
  static ComplexColumn without_noise(ComplexColumn values) {
    const double noise =
        static_cast<double>(values.size()) * kEpsilon * values.cwiseAbs().maxCoeff();
    for (Index k = 0; k < values.size(); ++k) {
      if (std::abs(values[k]) < noise) values[k] = 0;
    }
    return values;
  }

  // A real linear map of complex numbers. An imaginary part that is only rounding is left out, so
  // that a real problem is solved in real arithmetic, which is four times as fast.
  template <class Map>
  static ComplexMatrix by_parts(const ComplexColumn& numbers, const Map& map) {
    constexpr double kRoundingShare = 1e-12;
    ComplexMatrix value = map(numbers.real()).template cast<Complex>();
    if (numbers.imag().cwiseAbs().maxCoeff() > kRoundingShare * numbers.cwiseAbs().maxCoeff()) {
      value.imag() = map(numbers.imag());
    }
    return value;
  }

  static double eigenvector_error(double condition, const ComplexColumn& values) {
    // One rounding each for the vectors, their inverse, the values of f and the product.
    return 4 * kEpsilon * condition * values.cwiseAbs().maxCoeff();
  }

  Attempt by_eigenvectors(const Spectrum& found) const {
    // Beyond this the inverse has too few digits for the estimate of the error to hold.
    constexpr double kLargestCondition = 1e12;
    const ComplexColumn values = at_eigenvalues_(found.values);
    const ComplexMatrix inverted = inverse(found.vectors);
    const double condition = inverted.norm();
    if (inverted.size() == 0 || !(condition < kLargestCondition)) return {};
    return {complex_product(found.vectors, values.asDiagonal() * inverted),
            eigenvector_error(condition, values)};
  }

  // With B = A - centre I and a circle of radius R, term k of the series has an error of about
  // noise |B^k| / R^k. Several circles are tried, and the one with the least error is used.
  template <class Square>
  Attempt by_taylor_series(Square b, const ComplexColumn& values) const {
    // The radii run from just outside the spectrum to well beyond the norm of B, in equal ratios.
    constexpr int kCircles = 40;
    constexpr double kClearance = 1.05, kLeastRadius = 1e-6, kBeyondNorm = 4;
    const Complex centre = shift_to_centre(b, values);
    const double norm = row_norm(b);
    const double least = std::max(kClearance * (values.array() - centre).abs().maxCoeff(),
                                  kLeastRadius * std::min(norm, 1.0));
    const double most = std::max(kBeyondNorm * norm, 1.0);
    const Array growth = log_power_norms(b);
    double best_error = kInfinity, best_radius = 0;
    ComplexColumn terms;
    for (int circle = 0; circle < kCircles; ++circle) {
      const double radius = least * std::pow(most / least, circle / (kCircles - 1.0));
      const CircleSeries series(elsewhere_, centre, radius);
      if (!series.analytic) continue;
      Array reach(growth.size());
      for (Index k = 0; k < reach.size(); ++k) {
        reach[k] = std::exp(growth[k] - static_cast<double>(k) * std::log(radius));
      }
      if (!(series.noise * reach.sum() < best_error)) continue;
      best_error = series.noise * reach.sum();
      best_radius = radius;
      terms = terms_that_count(series, reach);
    }
    if (best_error == kInfinity) return {};
    b /= best_radius;
    return {polynomial(b, terms), best_error};
  }

  static double middle(const Column& x) { return (x.minCoeff() + x.maxCoeff()) / 2; }

  static Complex shift_to_centre(Matrix& a, const ComplexColumn& values) {
    const double centre = middle(values.real());
    a.diagonal().array() -= centre;
    return centre;
  }

  static Complex shift_to_centre(ComplexMatrix& a, const ComplexColumn& values) {
    const Complex centre(middle(values.real()), middle(values.imag()));
    a.diagonal().array() -= centre;
    return centre;
  }

  // Estimates of log |b^k| for each term of a series, from the growth of two vectors.
  template <class Square>
  static Array log_power_norms(const Square& b) {
    const Index n = b.rows();
    Matrix start = Matrix::Ones(n, 2);
    start.col(1) =
        random_signs(n, 1).array() * (Array::LinSpaced(n, 1, static_cast<double>(n)) / n).sqrt();
    Square v = start.cast<typename Square::Scalar>();
    Array logs = Array::Constant(Index{CircleSeries::kTerms}, -kInfinity);
    logs[0] = 0;
    for (Index k = 1; k < logs.size(); ++k) {
      v = times(b, v);
      const double size = v.cwiseAbs().maxCoeff();
      if (size == 0) break;
      v /= size;
      logs[k] = logs[k - 1] + std::log(size);
    }
    return logs;
  }

  // The coefficients without those that are noise, up to the last that adds anything.
  static ComplexColumn terms_that_count(const CircleSeries& series, const Array& reach) {
    // The noise is the largest of many errors, so a coefficient somewhat below it may be true. The
    // terms that are cut off, a few hundred at most, must add up to less than the noise.
    constexpr double kTrueShare = 0.25, kAddingShare = 1e-3;
    ComplexColumn terms = series.coefficients;
    Index count = 1;
    for (Index k = 0; k < terms.size(); ++k) {
      if (std::abs(terms[k]) <= kTrueShare * series.noise) terms[k] = 0;
      if (std::abs(terms[k]) * reach[k] > kAddingShare * series.noise) count = k + 1;
    }
    return terms.head(count);
  }

  static Matrix times(const Matrix& a, const Matrix& b) { return product(a, b); }
  static ComplexMatrix times(const ComplexMatrix& a, const ComplexMatrix& b) {
    return complex_product(a, b);
  }

  ComplexMatrix polynomial(const Matrix& b, const ComplexColumn& terms) const {
    return by_parts(terms, [&](const Column& part) { return paterson_stockmeyer(b, part); });
  }

  ComplexMatrix polynomial(const ComplexMatrix& b, const ComplexColumn& terms) const {
    return paterson_stockmeyer(b, terms);
  }

  // Horner's rule in a power of b, whose coefficients are short polynomials: about
  // 2 sqrt(degree) products in place of one for each term.
  template <class Square, class Terms>
  Square paterson_stockmeyer(const Square& b, const Terms& terms) const {
    // Each stored power is a whole matrix, so their number is limited.
    constexpr Index kMostPowers = 8;
    const Index width =
        std::min(static_cast<Index>(std::ceil(std::sqrt(terms.size()))), Index{kMostPowers});
    std::vector<Square> powers{Square::Identity(b.rows(), b.cols()), b};
    while (length(powers) <= width) powers.push_back(times(powers.back(), b));
    Square value = Square::Zero(b.rows(), b.cols());
    for (Index k = terms.size() - 1; k >= 0; --k) {
      context_.poll();
      value += terms[k] * powers[k % width];
      if (k > 0 && k % width == 0) value = times(value, powers[width]);
    }
    return value;
  }

  static Schur triangular(const Matrix& a) { return schur(a); }
  static Schur triangular(const ComplexMatrix& a) {
    return {ComplexMatrix::Identity(a.rows(), a.cols()), a};
  }

  // A straight line through the widest gap among the eigenvalues, upright or level.
  struct Cut {
    Complex turn = 1;  // an eigenvalue z lies before the line if Re(turn z) < place
    double place = 0, gap = 0;
  };

  static Cut widest_cut(const ComplexColumn& values) {
    // A level line parts conjugate pairs, so its gap must be this many times as wide to be chosen.
    constexpr double kLevelHandicap = 2;
    Cut best;
    for (const Complex turn : {Complex(1, 0), Complex(0, -1)}) {
      Column along = (turn * values).real();
      std::sort(along.data(), along.data() + along.size());
      for (Index k = 1; k < along.size(); ++k) {
        const double gap = (along[k] - along[k - 1]) / (turn.imag() == 0 ? 1 : kLevelHandicap);
        if (gap > best.gap) best = {turn, (along[k] + along[k - 1]) / 2, gap};
      }
    }
    return best;
  }

  // With the eigenvalues of each side together, T = [T1 T12; 0 T2]. If T1 X - X T2 = T12, then
  // f(T) = [f(T1), f(T1) X - X f(T2); 0, f(T2)].
  Attempt by_splitting(Schur form) const {
    // A narrower gap, relative to the entries, may be one repeated eigenvalue that rounding split.
    constexpr double kLeastGap = 1e-4;
    const Cut cut = widest_cut(form.t.diagonal());
    if (cut.gap <= kLeastGap * form.t.cwiseAbs().maxCoeff()) return {};
    const Index n = form.t.rows();
    Index m = 0;
    for (Index k = 0; k < n; ++k) {
      if ((cut.turn * form.t(k, k)).real() >= cut.place) continue;
      for (Index j = k; j > m; --j) form.exchange(j - 1);
      ++m;
    }
    const ComplexMatrix t1 = form.t.topLeftCorner(m, m),
                        t2 = form.t.bottomRightCorner(n - m, n - m);
    const Attempt first = best_route(t1), second = best_route(t2);
    if (!std::isfinite(first.error + second.error)) return {};
    const ComplexMatrix x = solve_sylvester(t1, t2, form.t.topRightCorner(m, n - m));
    ComplexMatrix value = ComplexMatrix::Zero(n, n);
    value.topLeftCorner(m, m) = first.value;
    value.topRightCorner(m, n - m) = times(first.value, x) - times(x, second.value);
    value.bottomRightCorner(n - m, n - m) = second.value;
    // The norm of the projector on either side, by which it magnifies errors.
    const double condition = 1 + row_norm(x);
    const double size = first.value.cwiseAbs().maxCoeff() + second.value.cwiseAbs().maxCoeff();
    return {complex_product(times(form.q, value), form.q.adjoint()),
            condition * (first.error + second.error + condition * kEpsilon * size)};
  }

  Context context_;
  Sampler at_eigenvalues_, elsewhere_;
  double tolerance_;
};

}  // namespace rankinf

#endif  // RANKINF_CORE_FUNCTIONS_DENSE_FUNCTION_H_
