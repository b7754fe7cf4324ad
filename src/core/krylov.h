// Iterations for (I - A) x = b. Each takes x and its residual r, improves x, and tells whether its
// running residual met the goal. That residual drifts, so the caller checks the true one.
#ifndef RANKINF_CORE_KRYLOV_H_
#define RANKINF_CORE_KRYLOV_H_

#include <Eigen/Core>
#include <cmath>
#include <cstdint>
#include <memory>

#include "factor.h"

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
            const IncompleteFactor* factor = nullptr)
      : context(context), n(a.size()), target(target), a_(a), factor_(factor) {}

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

  // 1 if the residual r misses its goal at a node whose score is x, else 0.
  double misses(Index i, double r, double x) const {
    return std::abs(r) <= 0.9 * residual_goal(target[i], 2 * kRounding * std::abs(x)) ? 0 : 1;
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

 private:
  const Operator& a_;
  const IncompleteFactor* factor_;
  Vector solved_;
  double best_ = kInfinity;
  Index deadline_ = 0;
};

// Entry i of the shadow residual, in [0.5, 1.5). The usual choice, the first residual, is a left
// eigenvector for PageRank and breaks down at once.
inline double shadow(Index i) {
  std::uint32_t bits = static_cast<std::uint32_t>(i + 1) * 2654435761U;
  bits = (bits ^ (bits >> 15U)) * 2246822519U;
  return 0.5 + static_cast<int>(bits >> 1U) / 2147483648.0;
}

// Van der Vorst's BiCGSTAB: little work beside the products, so it suits sparse matrices.
inline bool bicgstab(Iteration& it, double* x, double* r) {
  const Index n = it.n;
  const std::unique_ptr<double[]> room(new double[3 * n]);
  double *p = room.get(), *v = p + n, *t = v + n;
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
    const auto half = sum_over<1>(it.context, n, [=, &it](Index i, auto& sum) {
      x[i] += alpha * z[i];
      r[i] -= alpha * v[i];
      sum[0] += it.misses(i, r[i], x[i]);
    });
    if (half[0] == 0) return true;

    z = it.precondition(r);
    it.multiply(z, t);
    const auto fit = sum_over<2>(it.context, n, [=](Index i, auto& sum) {
      t[i] = z[i] - t[i];
      sum[0] += t[i] * r[i];
      sum[1] += t[i] * t[i];
    });
    const double omega = fit[0] / fit[1];
    if (!std::isfinite(omega)) return false;
    const auto full = sum_over<3>(it.context, n, [=, &it](Index i, auto& sum) {
      x[i] += omega * z[i];
      r[i] -= omega * t[i];
      sum[0] += it.misses(i, r[i], x[i]);
      sum[1] += r[i] * r[i];
      sum[2] += shadow(i) * r[i];
    });
    if (full[0] == 0) return true;
    if (it.stalled(std::sqrt(full[1]))) return false;

    const double beta = (full[2] / rho) * (alpha / omega);
    if (!std::isfinite(beta)) return false;
    rho = full[2];
    for_chunks(it.context, n, [=](Index begin, Index end) {
      for (Index i = begin; i < end; ++i) p[i] = r[i] + beta * (p[i] - omega * v[i]);
    });
  }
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
      done = true;
      for (Index i = 0; i < n && done; ++i) done = it.misses(i, r[i], x[i]) == 0;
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
    const auto sums = sum_over<2>(it.context, it.n, [&](Index i, auto& sum) {
      x[i] += z[i];
      r[i] = (r[i] - z[i]) + flow[i];
      sum[0] += it.misses(i, r[i], x[i]);
      sum[1] += std::abs(r[i]);
    });
    if (sums[0] == 0) return true;
    // Stop short of overflow: a sum that blows up is the proof of divergence.
    if (it.stalled(sums[1]) || sums[1] > 1e150) return false;
  }
}

}  // namespace rankinf

#endif  // RANKINF_CORE_KRYLOV_H_
