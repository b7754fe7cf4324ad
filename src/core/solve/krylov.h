// Iterations for (I - A) x = b on any operator. Each takes x and its residual r, improves x, and
// tells whether its running residual met the goal. That drifts, so the caller checks the true one.
#ifndef RANKINF_CORE_SOLVE_KRYLOV_H_
#define RANKINF_CORE_SOLVE_KRYLOV_H_

#include <Eigen/Core>

#include "../operators/operator.h"
#include "bicgstab.h"

namespace rankinf {

// The matrix as an iteration sees it: with its preconditioner, and with a count of its products.
class Iteration {
 public:
  Iteration(const Context& context, const Operator& a, const double* target,
            const Preconditioner* preconditioner = nullptr)
      : context(context), a(a), n(a.size()), target(target), preconditioner_(preconditioner) {}

  void apply(const double* x, double* y) {
    context.poll();
    ++products;
    a.apply(x, y);
  }

  // The preconditioned x, valid until the next call.
  const double* precondition(const double* x) {
    if (preconditioner_ == nullptr) return x;
    preconditioned_.resize(n);
    preconditioner_->solve(x, preconditioned_.data());
    return preconditioned_.data();
  }

  // Returns the preconditioned x, and sets `image` to its product with A.
  const double* multiply(const double* x, double* image) {
    const double* z = precondition(x);
    apply(z, image);
    return z;
  }

  template <class Body>
  void for_ranges(const Body& body) const {
    const Index chunks = chunk_count(n), strands = std::min(kMostStrands, chunks);
    const auto start = [&](Index k) { return std::min(n, chunks * k / strands * kChunk); };
    for_tasks(context, strands,
              [&](Index k) { vectorised([&] { body(k, start(k), start(k + 1)); }); });
  }

  StopRule stop_rule(double margin = StopRule::kPlainMargin) const {
    return {n, target, margin, patience};
  }

  const Context context;
  const Operator& a;
  const Index n;
  const double* const target;
  Index products = 0;
  Index patience = StopRule::kUsualPatience;

 private:
  const Preconditioner* preconditioner_;
  Vector preconditioned_;
};

inline bool run_bicgstab(Iteration& it, StopRule stop, double* x, double* r) {
  const auto room = uninitialised<double>(3 * it.n);
  return bicgstab<double>(it, stop, {x, r, room.get(), room.get() + it.n, room.get() + 2 * it.n});
}

inline bool plain_bicgstab(Iteration& it, double* x, double* r) {
  return run_bicgstab(it, it.stop_rule(), x, r);
}

// BiCGSTAB on (I - L)^-1 (I - A), whose product is one Gauss-Seidel sweep: fewer steps at the same
// cost. Its residual is (I - L)^-1 r.
inline bool gauss_seidel_bicgstab(Iteration& it, double* x, double* r) {
  class Sweep : public Operator {
   public:
    explicit Sweep(const Operator& a) : a_(a) {}
    Index size() const override { return a_.size(); }
    void apply(const double* x, double* y) const override { a_.sweep(nullptr, x, y); }

   private:
    const Operator& a_;
  };
  const Sweep sweep(it.a);
  Iteration inner(it.context, sweep, it.target);
  const auto residual = uninitialised<double>(it.n);
  it.a.sweep(r, nullptr, residual.get());
  const bool met = run_bicgstab(inner, it.stop_rule(StopRule::kSweepMargin), x, residual.get());
  it.products += 1 + inner.products;
  return met;
}

// Saad and Schultz's restarted GMRES: the fewest products, so it suits costly ones.
inline bool gmres(Iteration& it, double* x, double* r) {
  // A longer basis saves products, until orthogonalising against it costs more than they do. Its
  // entries are held to 128 MB, unless that would leave too few vectors to make progress.
  constexpr Index kLongestBasis = 60, kShortestBasis = 12, kMostBasisEntries = 16000000;
  const Index n = it.n;
  const Index most = std::min({n, kLongestBasis, std::max(kShortestBasis, kMostBasisEntries / n)});
  StopRule stop = it.stop_rule();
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
      // Orthogonalising A z, not (I - A) z, avoids cancelling against z itself.
      const double* z = it.multiply(basis.col(k).data(), next.data());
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
      done = stop.met(r, x);
      stalled = stop.stalled(std::abs(g[k + 1]), 1);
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

// Richardson's iteration, which sums the series b + A b + ...: slow, but it cannot break down.
inline bool richardson(Iteration& it, double* x, double* r) {
  // It stops short of overflow, because a sum that blows up is the proof of divergence.
  constexpr double kBlownUp = 1e150;
  StopRule stop = it.stop_rule();
  Vector flow(it.n);
  while (true) {
    const double* z = it.multiply(r, flow.data());
    const auto sums = sum_over<1>(it.context, it.n, [&](Index i, auto& sum) {
      x[i] += z[i];
      r[i] = (r[i] - z[i]) + flow[i];
      sum[0] += std::abs(r[i]);
    });
    if (stop.met(r, x)) return true;
    if (stop.stalled(sums[0], 1) || sums[0] > kBlownUp) return false;
  }
}

}  // namespace rankinf

#endif  // RANKINF_CORE_SOLVE_KRYLOV_H_
