// Rank k replaces A by A V V', where V is an orthonormal basis of b, A b, ..., A^(k - 1) b.
//
// With H = V' A V, any function of that matrix is
//   F(A V V') = F(0) I + (A V) g(H) V',  with the gain g(z) = (F(z) - F(0)) / z,
// and the resolvent is the case g(H) = (I - H)^-1.
#ifndef RANKINF_CORE_FUNCTIONS_ARNOLDI_H_
#define RANKINF_CORE_FUNCTIONS_ARNOLDI_H_

#include "../base/linear-algebra.h"
#include "../operators/operator.h"

namespace rankinf {

// Arnoldi's method, with one product for each column of V.
class Arnoldi {
 public:
  Arnoldi(const Context& context, const Operator& a, const ColumnView& start, Index rank)
      : basis(a.size(), 0), image(a.size(), 0) {
    const Index most = std::min(rank, a.size());
    Column direction = start;
    Index k = 0;
    for (invariant = !make_new(direction, k); !invariant && k < most;) {
      context.poll();
      // The space may close long before `rank` columns, so room is added as it is needed.
      if (k == basis.cols()) keep_columns(std::min(most, 2 * k + kFirstColumns));
      basis.col(k) = direction;
      a.apply(direction.data(), image.col(k).data());
      direction = image.col(k++);
      finite = direction.allFinite();
      if (!finite) break;
      invariant = !make_new(direction, k);
    }
    keep_columns(k);
    projected.resize(k, k);
    for (Index j = 0; j < k; ++j) projected.col(j).noalias() = basis.transpose() * image.col(j);
  }

  Matrix basis;      // V; it has no columns if the start is zero
  Matrix image;      // A V
  Matrix projected;  // H
  // Whether A maps the space into itself, so that F(A) b is exact.
  bool invariant = false;
  // False if a product overflowed.
  bool finite = true;

 private:
  // Enough for the ranks that are usual.
  static constexpr Index kFirstColumns = 16;
  // If less than this share of a vector lies outside the basis, that part is rounding.
  static constexpr double kLeastNewShare = 1e-13;

  void keep_columns(Index count) {
    basis.conservativeResize(Eigen::NoChange, count);
    image.conservativeResize(Eigen::NoChange, count);
  }

  // Makes v a unit vector at right angles to the first k columns; false if they span it.
  bool make_new(Column& v, Index k) const {
    const double largest = v.size() > 0 ? v.cwiseAbs().maxCoeff() : 0;
    if (largest == 0) return false;
    v /= largest;
    const double before = v.norm();
    // One pass of Gram-Schmidt loses orthogonality when most of v cancels; two do not.
    for (int pass = 0; pass < 2; ++pass) {
      const Column along = basis.leftCols(k).transpose() * v;
      v.noalias() -= basis.leftCols(k) * along;
    }
    const double after = v.norm();
    if (after <= kLeastNewShare * before) return false;
    v /= after;
    return true;
  }
};

// The functions of A V V', given what Arnoldi's method found.
struct Projection {
  MatrixView basis, image, projected;

  Matrix resolvent_gain() const {
    const Matrix identity = Matrix::Identity(projected.rows(), projected.rows());
    return solve_dense(identity - projected, identity);
  }

  // The U of F(0) I + U V'.
  Matrix factor(const Matrix& gain) const { return product(image, gain); }

  // (F(A V V') - F(0) I) b
  Column multiply(const Matrix& gain, const ColumnView& b) const {
    const Column along = basis.transpose() * b;
    return image * Column(gain * along);
  }
};

}  // namespace rankinf

#endif  // RANKINF_CORE_FUNCTIONS_ARNOLDI_H_
