// The true residual of (I - A) x = b, from which every answer is certified.
#ifndef RANKINF_CORE_SOLVE_RESIDUAL_H_
#define RANKINF_CORE_SOLVE_RESIDUAL_H_

#include "krylov.h"

namespace rankinf {

// Arrays with one entry for each node.
struct System {
  const double* b;
  const double* target;  // the residual to reach, positive
  double* x;             // in: a first guess; out: the solution
  double* flow;          // out: A x
  double* residual;      // out: a bound on |b - (I - A) x|, with rounding
  double rounding;       // that of the operator
  bool is_signed;        // A has negative entries; the caller has shown that |A| converges
};

struct Outcome {
  enum class Status { kSolved, kDiverges, kStalled, kOverflow };

  Status status = Status::kSolved;
  // Nodes that sustain a divergent series by themselves.
  std::vector<int> nodes;
  Index products = 0;
};

namespace solver {

using Status = Outcome::Status;

// The residual at one node.
struct Residual {
  // `rounding` is that of the operator. It is taken of |A x| and not of |A| |x|, so where terms can
  // cancel, the certificate must add the difference.
  Residual(double b, double x, double flow, double rounding)
      : value((b - x) + flow),
        noise(kNoise * (std::abs(b) + std::abs(x) + std::abs(flow))),
        // b may have been scaled to sum to n, and the two additions above round too.
        bound(std::abs(value) + kEpsilon * (4 * std::abs(b) + std::abs(x)) +
              rounding * std::abs(flow)) {}

  double value, noise, bound;
};

// Sets the flow and the residual of the system from x, and r to the signed residual; tells whether
// that meets its goal. Noise is set to zero in r, or that of large scores would drown small ones.
inline bool check(Iteration& it, const System& s, double* r) {
  if (std::all_of(s.x, s.x + it.n, [](double x) { return x == 0; })) {
    std::fill(s.flow, s.flow + it.n, 0.0);
  } else {
    it.apply(s.x, s.flow);
  }
  return 0 == sum_over<1>(it.context, it.n, [=](Index i, auto& sum) {
           const Residual found(s.b[i], s.x[i], s.flow[i], s.rounding);
           const double size = std::abs(found.value);
           s.residual[i] = found.bound;
           r[i] = size <= found.noise / 2 ? 0 : found.value;
           sum[0] += size <= residual_goal(s.target[i], found.noise) ? 0 : 1;
         })[0];
}

// Iterative refinement: runs method(it, x, r), and again from the true residual while that falls
// short.
template <class Method>
bool refine(Iteration& it, const System& s, const Method& method) {
  const auto r = uninitialised<double>(it.n);
  for (int restart = 0; !check(it, s, r.get()) && restart < kMostRestarts; ++restart) {
    if (!method(it, s.x, r.get())) return false;
  }
  return std::all_of(s.x, s.x + it.n, [](double x) { return std::isfinite(x); });
}

// Whether x has a negative entry that a convergent series could not have.
inline bool any_negative(const System& s, Index n) {
  for (Index i = 0; i < n; ++i) {
    if (s.x[i] < -s.target[i]) return !s.is_signed && *std::min_element(s.b, s.b + n) >= 0;
  }
  return false;
}

}  // namespace solver
}  // namespace rankinf

#endif  // RANKINF_CORE_SOLVE_RESIDUAL_H_
