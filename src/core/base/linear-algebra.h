// Dense products and decompositions, from Eigen and from the BLAS and LAPACK that come with R.
// They are defined in linear-algebra.cpp, so that each of Eigen's solvers is compiled once.
#ifndef RANKINF_CORE_BASE_LINEAR_ALGEBRA_H_
#define RANKINF_CORE_BASE_LINEAR_ALGEBRA_H_

#include "matrix-types.h"

namespace rankinf {

// Large products. A tuned BLAS is the fastest way to them. The one that comes with R is several
// times slower than Eigen, which then takes its place, on our own threads.
struct Multiplier {
  Context context;
  bool tuned_blas;

  // c = alpha a b + beta c, where beta is 0 or 1.
  void operator()(double alpha, const MatrixIn& a, const MatrixIn& b, double beta,
                  MatrixPart c) const;
};

Matrix product(const MatrixIn& a, const MatrixIn& b);
ComplexMatrix complex_product(const ComplexMatrix& a, const ComplexMatrix& b);

// a^-1 b, by LU with partial pivoting. If `a` is singular, the answer is not finite.
Matrix solve_dense(const Matrix& a, const Matrix& b);

// An empty matrix if `a` is singular.
ComplexMatrix inverse(ComplexMatrix a);

// exp(a), by Pade approximation with scaling and squaring.
Matrix exponential(const Matrix& a);

// Orthonormal columns that span those of `a`, which has no more columns than rows.
Matrix orthonormal_basis(const Matrix& a);

struct SymmetricSpectrum {
  Column values;
  Matrix vectors;
};

struct Spectrum {
  ComplexColumn values;
  ComplexMatrix vectors;  // each of length 1
};

SymmetricSpectrum symmetric_spectrum(Matrix a);
Spectrum spectrum(Matrix a);
Spectrum spectrum(ComplexMatrix a);
ComplexColumn eigenvalues(Matrix a);

// The matrix q t q*, where q is unitary and t is upper triangular.
struct Schur {
  ComplexMatrix q, t;

  // Exchanges the eigenvalues in places k and k + 1 of the diagonal, which must differ.
  void exchange(Index k);
};

Schur schur(Matrix a);

// The x for which a x - x b = c, where a and b are upper triangular and share no eigenvalue.
ComplexMatrix solve_sylvester(ComplexMatrix a, const ComplexMatrix& b, ComplexMatrix c);

// The discrete Fourier transform.
ComplexColumn fourier(const ComplexColumn& values);

}  // namespace rankinf

#endif  // RANKINF_CORE_BASE_LINEAR_ALGEBRA_H_
