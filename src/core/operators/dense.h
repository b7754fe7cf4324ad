// The operator of a square column-major matrix that stays in the caller's memory.
#ifndef RANKINF_CORE_OPERATORS_DENSE_H_
#define RANKINF_CORE_OPERATORS_DENSE_H_

#include <numeric>

#include "dense-kernels.h"

namespace rankinf {
namespace dense {

// A few Jacobi steps in overlapping windows along the diagonal, each small enough to stay in
// cache: a restricted additive Schwarz method.
class Windows : public Preconditioner {
 public:
  Windows(const Context& context, const double* w, Index n, bool transposed, Scale left,
          Scale right)
      : context_(context), w_(w), n_(n), transposed_(transposed), left_(left), right_(right) {
    for (Index i = 0; i < n; ++i) {
      loops_.push_back(std::min(left[i] * w[i * n + i] * right[i], 0.99));
      inverse_.push_back(1 / (1 - loops_[i]));
    }
  }

  void solve(const double* b, double* x) const override { run(b, x, 3); }

  // Whether the windows hold enough of the flow, for the mean node.
  bool worthwhile() const {
    const Vector ones(n_, 1.0);
    Vector x(n_);
    run(ones.data(), x.data(), 1);
    return std::accumulate(x.begin(), x.end(), 0.0) > 1.15 * static_cast<double>(n_);
  }

 private:
  void run(const double* b, double* x, int steps) const {
    constexpr Index kOwn = 64, kMargin = 24;
    const auto run_window = [&](Index window) {
      vectorised([&] {
        const Index own = window * kOwn, first = std::max<Index>(0, own - kMargin);
        const Index size = std::min(n_, own + kOwn + kMargin) - first;
        std::array<double, kOwn + 2 * kMargin> z{}, in{}, flow{};
        for (Index k = 0; k < size; ++k) z[k] = b[first + k] * inverse_[first + k];
        for (int step = 0; step < steps; ++step) {
          for (Index k = 0; k < size; ++k) in[k] = right_[first + k] * z[k];
          flow.fill(0);
          multiply_range(w_ + first * n_ + first, size, n_, 0, size, transposed_, in.data(),
                         flow.data());
          for (Index k = 0, i = first; k < size; ++k, ++i) {
            z[k] = (b[i] + left_[i] * flow[k] - loops_[i] * z[k]) * inverse_[i];
          }
        }
        for (Index i = own; i < std::min(n_, own + kOwn); ++i) x[i] = z[i - first];
      });
    };
    for_tasks(context_, (n_ + kOwn - 1) / kOwn, run_window, Share::kOwn);
  }

  Context context_;
  const double* w_;
  Index n_;
  bool transposed_;
  Scale left_, right_;
  Vector loops_, inverse_;
};

}  // namespace dense

// A = diag(left) W diag(right), or the same with W'.
class DenseOperator : public Operator {
 public:
  DenseOperator(const Context& context, const double* w, Index n, bool transposed, Scale left,
                Scale right)
      : context_(context),
        w_(w),
        n_(n),
        transposed_(transposed),
        left_(left),
        right_(right),
        scaled_(n),
        bands_(n) {}

  Index size() const override { return n_; }
  Storage storage() const override { return Storage::kDense; }

  void apply(const double* x, double* y) const override {
    for (Index i = 0; i < n_; ++i) scaled_[i] = right_[i] * x[i];
    bands_.run(context_, [&](Index band, Index begin, Index end) {
      double* out = transposed_ ? y : bands_.partial(band);
      dense::multiply_range(w_, n_, n_, begin, end, transposed_, scaled_.data(), out);
    });
    if (!transposed_) bands_.collect(y);
    for (Index i = 0; i < n_; ++i) y[i] *= left_[i];
  }

  // Adding a zero is exact, so a graph that is stored as a full matrix rounds like a sparse one.
  double rounding() const override {
    const Index most = dense::most_additions(n_);
    Index longest = 0;
    std::vector<int> in_row(n_);
    for (Index j = 0; j < n_ && longest < most; ++j) {
      Index in_column = 0;
      for (Index i = 0; i < n_; ++i) {
        if (w_[j * n_ + i] != 0) longest = std::max<Index>({longest, ++in_column, ++in_row[i]});
      }
    }
    return product_rounding(std::min(longest, most), std::min(longest, most));
  }

  // Tables list like sectors together, so much of their flow is near the diagonal.
  std::unique_ptr<Preconditioner> preconditioner() const override {
    if (n_ < 1000) return nullptr;
    auto windows = std::make_unique<dense::Windows>(context_, w_, n_, transposed_, left_, right_);
    if (!windows->worthwhile()) return nullptr;
    return std::unique_ptr<Preconditioner>(windows.release());
  }

  double entry(Index i, Index j) const {
    return left_[i] * (transposed_ ? w_[i * n_ + j] : w_[j * n_ + i]) * right_[j];
  }

  void write_dense(const Context& context, double* out) const override {
    // A transposed matrix is read across its columns, so tiles keep both sides in cache.
    constexpr Index kTile = 64;
    for_tasks(context, (n_ + kTile - 1) / kTile, [&](Index tile) {
      for (Index top = 0; top < n_; top += kTile) {
        for (Index j = tile * kTile; j < std::min(n_, (tile + 1) * kTile); ++j) {
          for (Index i = top; i < std::min(n_, top + kTile); ++i) out[j * n_ + i] = entry(i, j);
        }
      }
    });
  }

  Rows rows() const override {
    Rows out;
    for (Index i = 0; i < n_; ++i) {
      for (Index j = 0; j < n_; ++j) out.add(j, entry(i, j));
      out.end_row();
    }
    return out;
  }

 private:
  Context context_;
  const double* w_;
  Index n_;
  bool transposed_;
  Scale left_, right_;
  mutable Vector scaled_;
  mutable dense::Bands bands_;
};

}  // namespace rankinf

#endif  // RANKINF_CORE_OPERATORS_DENSE_H_
