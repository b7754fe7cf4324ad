// Iterations for (I - A) x = b. Each takes x and its residual r, improves x, and tells whether its
// running residual met the goal. That residual drifts, so the caller checks the true one.
#ifndef RANKINF_CORE_SOLVE_KRYLOV_H_
#define RANKINF_CORE_SOLVE_KRYLOV_H_

#include <Eigen/Core>
#include <cmath>
#include <memory>
#include <random>

#include "../base/simd.h"
#include "../operators/operator.h"

namespace rankinf {

// Rounding allowed for in a residual, relative to the sum of the sizes of its three terms.
constexpr double kRounding = 4 * kEpsilon;

// The residual to reach at a node: the target less rounding, unless rounding alone is more.
inline double residual_goal(double target, double rounding) {
  return std::max(target - rounding, rounding);
}

// The system as an iteration sees it. Counts products, and gives up on an iteration whose residual
// has not halved within `patience` of them.
class Iteration {
 public:
  Iteration(const Context& context, const Operator& a, const double* target,
            const Preconditioner* factor = nullptr)
      : context(context), n(a.size()), target(target), a_(a), factor_(factor) {}

  const Operator& matrix() const { return a_; }

  void multiply(const double* x, double* y) {
    context.poll();
    ++products;
    a_.apply(x, y);
  }

  // The preconditioned x, valid until the next call.
  const double* precondition(const double* x) {
    if (factor_ == nullptr) return x;
    solved_.resize(n);
    factor_->solve(x, solved_.data());
    return solved_.data();
  }

  // Whether the residual r of x meets its goal at every node. The search starts at the node that
  // failed last time, so until the end it costs next to nothing.
  bool met(const double* r, const double* x) {
    for (Index k = 0; k < n; ++k, worst_ = worst_ + 1 < n ? worst_ + 1 : 0) {
      const double goal = residual_goal(target[worst_], 2 * kRounding * std::abs(x[worst_]));
      if (!(std::abs(r[worst_]) <= margin * goal)) return false;
    }
    return true;
  }

  void restart() {
    best_ = kInfinity;
    deadline_ = products + patience;
  }

  bool stalled(double norm) {
    if (norm < best_ / 2) {
      best_ = norm;
      deadline_ = products + patience;
    }
    return products >= deadline_ || !std::isfinite(norm);
  }

  const Context context;
  const Index n;
  const double* const target;
  Index products = 0;
  Index patience = 24;
  double margin = 0.9;

 private:
  const Operator& a_;
  const Preconditioner* factor_;
  Vector solved_;
  double best_ = kInfinity;
  Index deadline_ = 0, worst_ = 0;
};

// A shadow residual that repeats after kShadow entries, each in [0.5, 1.5). The usual choice, the
// first residual, is a left eigenvector for PageRank and breaks down at once.
constexpr Index kShadow = 1024;

inline std::array<double, kShadow> random_shadow() {
  std::minstd_rand generator;
  std::array<double, kShadow> shadow{};
  for (double& entry : shadow) entry = 0.5 + static_cast<double>(generator()) / 2147483648.0;
  return shadow;
}

inline const std::array<double, kShadow>& shadow_residual() {
  static const std::array<double, kShadow> shadow = random_shadow();
  return shadow;
}

// Each round from the true residual gains many digits, so more rounds than this gain nothing.
constexpr int kMostRefinements = 6;

// Van der Vorst's BiCGSTAB: little work beside the products, so it suits sparse matrices.
inline bool bicgstab(Iteration& it, double* x, double* r) {
  const Index n = it.n;
  const auto room = uninitialised<double>(3 * n);
  double *p = room.get(), *v = p + n, *t = v + n;
  const auto& pattern = shadow_residual();
  const auto shadow = [entries = pattern.data()](Index i) { return entries[i & (kShadow - 1)]; };
  double rho = sum_over<1>(it.context, n, [=](Index i, auto& sum) {
    p[i] = r[i];
    sum[0] += shadow(i) * r[i];
  })[0];
  while (true) {
    const double* z = it.precondition(p);
    it.multiply(z, v);
    const double alpha = rho / sum_over<1>(it.context, n, [=](Index i, auto& sum) {
                           v[i] = z[i] - v[i];
                           sum[0] += shadow(i) * v[i];
                         })[0];
    if (!std::isfinite(alpha)) return false;
    for_chunks(it.context, n, [=](Index begin, Index end) {
      vectorised([=] {
        add_scaled(end - begin, alpha, z + begin, x + begin);
        add_scaled(end - begin, -alpha, v + begin, r + begin);
      });
    });
    if (it.met(r, x)) return true;

    z = it.precondition(r);
    it.multiply(z, t);
    const auto fit = sum_over<2>(it.context, n, [=](Index i, auto& sum) {
      const double image = t[i] = z[i] - t[i];
      sum[0] += image * r[i];
      sum[1] += image * image;
    });
    const double omega = fit[0] / fit[1];
    if (!std::isfinite(omega)) return false;
    const auto full = sum_over<2>(it.context, n, [=](Index i, auto& sum) {
      x[i] += omega * z[i];
      const double residual = r[i] -= omega * t[i];
      sum[0] += residual * residual;
      sum[1] += shadow(i) * residual;
    });
    if (it.met(r, x)) return true;
    if (it.stalled(std::sqrt(full[0]))) return false;

    const double beta = (full[1] / rho) * (alpha / omega);
    if (!std::isfinite(beta)) return false;
    rho = full[1];
    for_chunks(it.context, n, [=](Index begin, Index end) {
      for (Index i = begin; i < end; ++i) p[i] = r[i] + beta * (p[i] - omega * v[i]);
    });
  }
}

// BiCGSTAB on (I - L)^-1 (I - A), whose product is one Gauss-Seidel sweep: fewer steps at the same
// cost. Its residual is (I - L)^-1 r, so it aims lower to be sure of r.
inline bool swept_bicgstab(Iteration& it, double* x, double* r) {
  class Sweep : public Operator {
   public:
    explicit Sweep(const Operator& a) : a_(a) {}
    Index size() const override { return a_.size(); }
    void apply(const double* x, double* y) const override { a_.sweep(nullptr, x, y); }

   private:
    const Operator& a_;
  };
  const Sweep sweep(it.matrix());
  Iteration inner(it.context, sweep, it.target);
  inner.margin = 0.5;
  inner.restart();
  const auto residual = uninitialised<double>(it.n);
  it.matrix().sweep(r, nullptr, residual.get());
  const bool met = bicgstab(inner, x, residual.get());
  it.products += 1 + inner.products;
  return met;
}

// Saad and Schultz's restarted GMRES: the fewest products, so it suits costly ones.
inline bool gmres(Iteration& it, double* x, double* r) {
  const Index n = it.n;
  const Index most = std::min(n, std::max<Index>(12, std::min<Index>(60, 16000000 / n)));
  Eigen::Map<Eigen::VectorXd> solution(x, n), residual(r, n);
  Eigen::MatrixXd basis(n, most + 1), upper(most, most);
  Eigen::VectorXd cosine(most), sine(most), g(most + 1), direction(n), step(most);
  bool done = false, stalled = false;
  while (!done && !stalled) {
    g[0] = residual.stableNorm();
    basis.col(0) = direction = residual / g[0];
    Index k = 0;
    for (; k < most && !done && !stalled; ++k) {
      auto next = basis.col(k + 1);
      auto h = upper.col(k).head(k + 1);
      const double* z = it.precondition(basis.col(k).data());
      // Orthogonalising A z, not (I - A) z, avoids cancelling against z itself.
      it.multiply(z, next.data());
      next = Eigen::Map<const Eigen::VectorXd>(z, n) - basis.col(k) - next;
      h.setZero();
      for (int pass = 0; pass < 2; ++pass) {
        step.head(k + 1).noalias() = basis.leftCols(k + 1).transpose() * next;
        next.noalias() -= basis.leftCols(k + 1) * step.head(k + 1);
        h += step.head(k + 1);
      }
      h[k] += 1;
      const double below = next.norm();
      if (below > 0) next /= below;
      for (Index j = 0; j < k; ++j) {
        const double first = cosine[j] * h[j] + sine[j] * h[j + 1];
        h[j + 1] = cosine[j] * h[j + 1] - sine[j] * h[j];
        h[j] = first;
      }
      const double size = std::hypot(h[k], below);
      if (!(size > 0 && size < kInfinity)) return false;
      cosine[k] = h[k] / size;
      sine[k] = below / size;
      h[k] = size;
      g[k + 1] = -sine[k] * g[k];
      g[k] *= cosine[k];
      direction = cosine[k] * next - sine[k] * direction;
      residual = g[k + 1] * direction;
      done = it.met(r, x);
      stalled = it.stalled(std::abs(g[k + 1]));
    }
    for (Index j = k - 1; j >= 0; --j) {
      g[j] /= upper(j, j);
      g.head(j) -= g[j] * upper.col(j).head(j);
    }
    direction.noalias() = basis.leftCols(k) * g.head(k);
    solution += Eigen::Map<const Eigen::VectorXd>(it.precondition(direction.data()), n);
  }
  return done;
}

// The series b + A b + ..., preconditioned: slow, but it cannot break down.
inline bool series(Iteration& it, double* x, double* r) {
  Vector flow(it.n);
  while (true) {
    const double* z = it.precondition(r);
    it.multiply(z, flow.data());
    const auto sums = sum_over<1>(it.context, it.n, [&](Index i, auto& sum) {
      x[i] += z[i];
      r[i] = (r[i] - z[i]) + flow[i];
      sum[0] += std::abs(r[i]);
    });
    if (it.met(r, x)) return true;
    // Stop short of overflow: a sum that blows up is the proof of divergence.
    if (it.stalled(sums[0]) || sums[0] > 1e150) return false;
  }
}

}  // namespace rankinf

#endif  // RANKINF_CORE_SOLVE_KRYLOV_H_
