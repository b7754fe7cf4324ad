// The definitions for core/base/linear-algebra.h. Eigenvalues come from LAPACK, whose blocked
// algorithms Eigen lacks, and large products from the BLAS, which users can replace by a fast one.
#include "core/base/linear-algebra.h"

#include <Eigen/Eigenvalues>
#include <Eigen/LU>
#include <Eigen/QR>
#include <stdexcept>
#include <unsupported/Eigen/FFT>
#include <unsupported/Eigen/MatrixFunctions>

#include <R_ext/Lapack.h>

namespace rankinf {
namespace {

int as_int(Index size) { return static_cast<int>(size); }

Rcomplex* fortran(Complex* x) { return reinterpret_cast<Rcomplex*>(x); }
const Rcomplex* fortran(const Complex* x) { return reinterpret_cast<const Rcomplex*>(x); }

// LAPACK is called twice: first to ask how much workspace it wants, and then to do the work.
template <class Scalar, class Call>
void with_workspace(const Call& call) {
  Scalar wanted = 0;
  int size = -1, info = 0;
  call(&wanted, &size, &info);
  size = static_cast<int>(std::real(wanted));
  std::vector<Scalar> workspace(size);
  call(workspace.data(), &size, &info);
  if (info != 0) throw std::runtime_error("LAPACK found no eigenvalues for this matrix");
}

// Overwrites `a`. Eigenvectors are packed into `vectors` unless that is empty.
ComplexColumn real_eigenvalues(Matrix& a, Matrix& vectors) {
  const int n = as_int(a.rows());
  Column real(n), imaginary(n);
  with_workspace<double>([&](double* workspace, int* size, int* info) {
    F77_CALL(dgeev)
    ("N", vectors.size() > 0 ? "V" : "N", &n, a.data(), &n, real.data(), imaginary.data(), nullptr,
     &n, vectors.data(), &n, workspace, size, info FCONE FCONE);
  });
  ComplexColumn values(n);
  for (Index k = 0; k < n; ++k) values[k] = {real[k], imaginary[k]};
  return values;
}

// c = alpha a b + beta c
void blas_product(double alpha, const MatrixIn& a, const MatrixIn& b, double beta, MatrixPart c) {
  const int m = as_int(a.rows()), k = as_int(a.cols()), n = as_int(b.cols());
  const int a_stride = as_int(a.outerStride()), b_stride = as_int(b.outerStride()),
            c_stride = as_int(c.outerStride());
  F77_CALL(dgemm)
  ("N", "N", &m, &n, &k, &alpha, a.data(), &a_stride, b.data(), &b_stride, &beta, c.data(),
   &c_stride FCONE FCONE);
}

// The same, with a panel of columns for each task. Each task copies all of `a` once, which costs
// little beside panels of this width.
void eigen_product(const Context& context, double alpha, const MatrixIn& a, const MatrixIn& b,
                   double beta, MatrixPart c) {
  constexpr Index kWidestPanel = 192;
  const Index panels = 2 * ((b.cols() - 1) / (2 * kWidestPanel) + 1);
  for_tasks(context, panels, [&](Index k) {
    const Index first = b.cols() * k / panels, width = b.cols() * (k + 1) / panels - first;
    if (beta == 0) c.middleCols(first, width).setZero();
    c.middleCols(first, width).noalias() += alpha * a * b.middleCols(first, width);
  });
}

}  // namespace

void Multiplier::operator()(double alpha, const MatrixIn& a, const MatrixIn& b, double beta,
                            MatrixPart c) const {
  // An interrupt waits for at most this many multiplications, which take about a second.
  constexpr double kWorkBetweenPolls = 2e10;
  const auto step = static_cast<Index>(kWorkBetweenPolls / static_cast<double>(a.size())) + 1;
  for (Index first = 0; first < b.cols(); first += step) {
    context.poll();
    const Index width = std::min(step, b.cols() - first);
    if (tuned_blas) {
      blas_product(alpha, a, b.middleCols(first, width), beta, c.middleCols(first, width));
    } else {
      eigen_product(context, alpha, a, b.middleCols(first, width), beta,
                    c.middleCols(first, width));
    }
  }
}

Matrix product(const MatrixIn& a, const MatrixIn& b) {
  Matrix c = Matrix::Zero(a.rows(), b.cols());
  if (a.size() > 0 && b.size() > 0) blas_product(1, a, b, 1, c);
  return c;
}

ComplexMatrix complex_product(const ComplexMatrix& a, const ComplexMatrix& b) {
  ComplexMatrix c = ComplexMatrix::Zero(a.rows(), b.cols());
  if (a.size() == 0 || b.size() == 0) return c;
  const int m = as_int(a.rows()), k = as_int(a.cols()), n = as_int(b.cols());
  const Complex one = 1;
  F77_CALL(zgemm)
  ("N", "N", &m, &n, &k, fortran(&one), fortran(a.data()), &m, fortran(b.data()), &k, fortran(&one),
   fortran(c.data()), &m FCONE FCONE);
  return c;
}

Matrix solve_dense(const Matrix& a, const Matrix& b) {
  // Eigen takes the address of the first entry, which an empty matrix lacks.
  if (b.size() == 0) return b;
  return Eigen::PartialPivLU<Matrix>(a).solve(b);
}

ComplexMatrix inverse(ComplexMatrix a) {
  const int n = as_int(a.rows());
  ComplexMatrix x = ComplexMatrix::Identity(n, n);
  std::vector<int> pivots(n);
  int info = 0;
  F77_CALL(zgesv)(&n, &n, fortran(a.data()), &n, pivots.data(), fortran(x.data()), &n, &info);
  if (info != 0) x.resize(0, 0);
  return x;
}

Matrix exponential(const Matrix& a) { return a.size() == 0 ? a : Matrix(a.exp()); }

Matrix orthonormal_basis(const Matrix& a) {
  const Eigen::HouseholderQR<Matrix> qr(a);
  return qr.householderQ() * Matrix::Identity(a.rows(), a.cols());
}

SymmetricSpectrum symmetric_spectrum(Matrix a) {
  const int n = as_int(a.rows());
  SymmetricSpectrum out{Column(n), Matrix(n, n)};
  // dsyevr documents 10 n as the integer workspace that it needs, and 2 n for the supports.
  const int integer_size = 10 * n;
  std::vector<int> integers(integer_size), supports(2 * a.rows());
  const double unused = 0;
  int found = 0;
  with_workspace<double>([&](double* workspace, int* size, int* info) {
    F77_CALL(dsyevr)
    ("V", "A", "L", &n, a.data(), &n, &unused, &unused, &n, &n, &unused, &found, out.values.data(),
     out.vectors.data(), &n, supports.data(), workspace, size, integers.data(), &integer_size,
     info FCONE FCONE FCONE);
  });
  return out;
}

ComplexColumn eigenvalues(Matrix a) {
  Matrix none;
  return real_eigenvalues(a, none);
}

Spectrum spectrum(Matrix a) {
  Matrix packed(a.rows(), a.rows());
  Spectrum out;
  out.values = real_eigenvalues(a, packed);
  out.vectors = packed.cast<Complex>();
  // A conjugate pair of eigenvectors comes as two columns: the real and the imaginary part.
  for (Index k = 0; k < a.rows(); ++k) {
    if (out.values[k].imag() <= 0) continue;
    out.vectors.col(k).imag() = packed.col(k + 1);
    out.vectors.col(k + 1) = out.vectors.col(k).conjugate();
  }
  return out;
}

Spectrum spectrum(ComplexMatrix a) {
  const int n = as_int(a.rows());
  Spectrum out{ComplexColumn(n), ComplexMatrix(n, n)};
  Vector reals(2 * a.rows());
  with_workspace<Complex>([&](Complex* workspace, int* size, int* info) {
    F77_CALL(zgeev)
    ("N", "V", &n, fortran(a.data()), &n, fortran(out.values.data()), nullptr, &n,
     fortran(out.vectors.data()), &n, fortran(workspace), size, reals.data(), info FCONE FCONE);
  });
  return out;
}

Schur schur(Matrix a) {
  const int n = as_int(a.rows());
  Matrix q(n, n);
  Column real(n), imaginary(n);
  int sorted = 0;
  with_workspace<double>([&](double* workspace, int* size, int* info) {
    F77_CALL(dgees)
    ("V", "N", nullptr, &n, a.data(), &n, &sorted, real.data(), imaginary.data(), q.data(), &n,
     workspace, size, nullptr, info FCONE FCONE);
  });
  // The real form has a block of two rows for each conjugate pair, which Eigen then splits.
  Eigen::ComplexSchur<ComplexMatrix> form;
  form.computeFromHessenberg(a.cast<Complex>(), q.cast<Complex>(), true);
  return {form.matrixU(), form.matrixT()};
}

void Schur::exchange(Index k) {
  Eigen::JacobiRotation<Complex> rotation;
  rotation.makeGivens(t(k, k + 1), t(k + 1, k + 1) - t(k, k));
  t.applyOnTheLeft(k, k + 1, rotation.adjoint());
  t.applyOnTheRight(k, k + 1, rotation);
  q.applyOnTheRight(k, k + 1, rotation);
  t(k + 1, k) = 0;
}

ComplexMatrix solve_sylvester(ComplexMatrix a, const ComplexMatrix& b, ComplexMatrix c) {
  // Column j of the equation is (a - b[j, j] I) x[, j] = c[, j] + the earlier columns of x times b.
  const ComplexColumn diagonal = a.diagonal();
  for (Index j = 0; j < b.cols(); ++j) {
    for (Index k = 0; k < j; ++k) c.col(j) += b(k, j) * c.col(k);
    a.diagonal() = diagonal.array() - b(j, j);
    a.triangularView<Eigen::Upper>().solveInPlace(c.col(j));
  }
  return c;
}

ComplexColumn fourier(const ComplexColumn& values) {
  ComplexColumn transformed(values.size());
  Eigen::FFT<double>().fwd(transformed.data(), values.data(), values.size());
  return transformed;
}

}  // namespace rankinf
