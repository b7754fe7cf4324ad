// The exact solver for (I - A) x = b.
//
// Most matrices yield to a few dozen Krylov steps. Those that do not (long chains, cycles, a
// spectral radius near or above 1) are split into strong components and solved in order: small
// ones by elimination, large ones by preconditioned steps. Either way the caller gets the true
// residual, from which it certifies the answer.
#ifndef RANKINF_CORE_SOLVE_H_
#define RANKINF_CORE_SOLVE_H_

#include "components.h"
#include "factor.h"
#include "krylov.h"
#include "perron.h"

namespace rankinf {

struct Outcome {
  enum class Status { kSolved, kDiverges, kStalled, kOverflow };

  Status status = Status::kSolved;
  // Nodes that sustain a divergent series by themselves.
  std::vector<int> nodes;
  Index products = 0;
};

// Arrays of one entry a node.
struct System {
  const double* b;
  const double* target;  // residual to reach, positive
  double* x;             // in: a first guess; out: the solution
  double* flow;          // out: A x
  double* slack;         // out: a bound on |b - (I - A) x|, with rounding
  bool is_signed;        // A has negative entries; the caller has shown that |A| converges
};

namespace solver {

using Status = Outcome::Status;

constexpr Index kLargestEliminated = 192;

// Sets flow and slack from x, and r to the residual; tells whether that meets its goal. A residual
// within rounding is set to zero, or the noise at large scores would drown the small ones.
inline bool check(Iteration& it, const System& s, double* r) {
  if (std::all_of(s.x, s.x + it.n, [](double x) { return x == 0; })) {
    std::fill(s.flow, s.flow + it.n, 0.0);
  } else {
    it.multiply(s.x, s.flow);
  }
  return 0 == sum_over<1>(it.context, it.n, [=](Index i, auto& sum) {
           const double residual = (s.b[i] - s.x[i]) + s.flow[i];
           const double rounding =
               kRounding * (std::abs(s.b[i]) + std::abs(s.x[i]) + std::abs(s.flow[i]));
           s.slack[i] = std::abs(residual) + rounding;
           r[i] = std::abs(residual) <= rounding / 2 ? 0 : residual;
           sum[0] += std::abs(residual) <= residual_goal(s.target[i], rounding) ? 0 : 1;
         })[0];
}

// Runs an iteration, and again from the true residual while that falls short.
template <class Method>
bool refine(Iteration& it, const System& s, const Method& method) {
  const std::unique_ptr<double[]> r(new double[it.n]);
  for (int round = 0; !check(it, s, r.get()) && round < 6; ++round) {
    it.restart();
    if (!method(it, s.x, r.get())) return false;
  }
  return std::all_of(s.x, s.x + it.n, [](double x) { return std::isfinite(x); });
}

// If x solves the system for b >= 0 and has negative entries, these prove divergence:
// v = max(-x, 0) has A v >= v. So does the blown-up x of a singular system.
inline std::vector<int> witness(const Context& context, const Operator& a, const double* x,
                                double sign) {
  Vector v(a.size());
  for (Index i = 0; i < a.size(); ++i) v[i] = std::max(0.0, sign * x[i]);
  return sustained(context, a, v, 1 - 4 * kLeastPivot);
}

// Whether x has a negative entry that a convergent series could not have.
inline bool any_negative(const System& s, Index n) {
  for (Index i = 0; i < n; ++i) {
    if (s.x[i] < -s.target[i]) return !s.is_signed && *std::min_element(s.b, s.b + n) >= 0;
  }
  return false;
}

// Nodes that prove divergence in a few power steps, as closed classes and dense parts do.
inline std::vector<int> quick_witness(const Context& context, const Operator& a) {
  Vector v(a.size(), 1.0);
  const std::vector<int> closed = witness(context, a, v.data(), 1);
  Bracket bracket;
  if (closed.empty()) power_steps(context, a, 40, kLeastPivot, v, bracket);
  return closed.empty() ? witness(context, a, v.data(), 1) : closed;
}

using Method = bool (*)(Iteration&, double*, double*);

// Tries each iteration in turn, looking for a proof of divergence after each; then, if `patient`,
// all of them again for much longer.
inline Outcome persevere(Iteration& it, const Operator& a, const System& s, Method first,
                         bool patient) {
  const Index brief = it.patience, lengthy = 400 + static_cast<Index>(2 * std::sqrt(it.n));
  const std::array<std::pair<Method, Index>, 5> plan{
      {{first, brief}, {series, brief}, {bicgstab, lengthy}, {gmres, lengthy}, {series, lengthy}}};
  Outcome outcome{Status::kStalled, {}, 0};
  for (std::size_t k = 0; k < (patient ? plan.size() : 2) && outcome.nodes.empty(); ++k) {
    if (k > 0) std::fill(s.x, s.x + it.n, 0.0);
    it.patience = plan[k].second;
    if (refine(it, s, plan[k].first)) {
      if (!any_negative(s, it.n)) return {};
      outcome.nodes = witness(it.context, a, s.x, -1);
    } else if (!s.is_signed) {
      outcome.nodes = k == 0 ? quick_witness(it.context, a) : witness(it.context, a, s.x, 1);
    }
  }
  if (!outcome.nodes.empty()) outcome.status = Status::kDiverges;
  return outcome;
}

// Solves for one strong component, given as Components::block() gives it. b becomes the solution.
inline Status solve_block(const Context& context, const Rows& block, const Vector& target,
                          bool is_signed, bool patient, Vector& b) {
  const Index n = block.size();
  if (n <= kLargestEliminated) {
    return eliminate(block, b.data()) ? Status::kSolved : Status::kDiverges;
  }
  const IncompleteFactor factor(block);
  if (!factor.positive()) return Status::kDiverges;
  const SparseOperator a(context, view(block));
  Vector x(n), flow(n), slack(n);
  Iteration it(context, a, target.data(), &factor);
  const System s{b.data(), target.data(), x.data(), flow.data(), slack.data(), is_signed};
  const Status status = persevere(it, a, s, bicgstab, patient).status;
  b = x;
  return status;
}

inline Outcome solve_by_components(const Context& context, const Rows& a, const System& s) {
  const Components components(context, a);
  Outcome outcome;
  Vector b, target;
  for (Index c = 0; c < components.count(); ++c) {
    const Index n = components.size(c);
    const int* nodes = components.nodes(c);
    if (n > 16 || c % 4096 == 0) context.poll();
    b.resize(n);
    target.resize(n);
    double loop = 0;
    for (Index k = 0; k < n; ++k) {
      const Index i = nodes[k];
      target[k] = s.target[i];
      b[k] = s.b[i] + sparse::line_sum(a.start[i], a.start[i + 1], [&](Index e) {
               if (!components.holds(c, a.column[e])) return a.value[e] * s.x[a.column[e]];
               loop += a.value[e];
               return 0.0;
             });
    }
    if (!std::all_of(b.begin(), b.end(), [](double x) { return std::isfinite(x); })) {
      outcome.status = Status::kOverflow;
    } else if (n > 1) {
      outcome.status = solve_block(context, components.block(a, c), target, s.is_signed, true, b);
    } else if (1 - loop > kLeastPivot) {
      b[0] /= 1 - loop;
    } else {
      outcome.status = Status::kDiverges;
    }
    if (outcome.status != Status::kSolved) {
      outcome.nodes.assign(nodes, nodes + n);
      break;
    }
    for (Index k = 0; k < n; ++k) s.x[nodes[k]] = b[k];
  }
  return outcome;
}

// Whether plain steps gave an x that can be certified. Near a singular matrix they can "converge"
// to a huge x whose residual is all rounding.
inline bool plausible(const System& s, Index n) {
  double largest_b = 0, largest_slack = 0;
  for (Index i = 0; i < n; ++i) {
    largest_b = std::max(largest_b, std::abs(s.b[i]));
    largest_slack = std::max(largest_slack, s.slack[i] - s.target[i]);
  }
  return largest_slack <= 1e-4 * largest_b && !any_negative(s, n);
}

}  // namespace solver

inline Outcome solve(const Context& context, const Operator& a, const System& s) {
  using solver::Status;
  const Index n = a.size();
  const auto preconditioner = a.preconditioner();
  Iteration it(context, a, s.target, preconditioner.get());
  Outcome outcome;
  if (a.storage() == Operator::Storage::kHidden) {
    outcome = solver::persevere(it, a, s, gmres, true);
  } else if (a.storage() == Operator::Storage::kBlocks) {
    std::copy_n(s.b, n, s.x);
    if (!a.eliminate_all(s.x)) outcome.status = Status::kDiverges;
    solver::check(it, s, Vector(n).data());
  } else {
    const bool dense = a.storage() == Operator::Storage::kDense;
    const auto method = dense ? gmres : a.sweeps() ? swept_bicgstab : bicgstab;
    if (n <= 32 || !solver::refine(it, s, method) || !solver::plausible(s, n)) {
      outcome = solver::solve_by_components(context, a.rows(), s);
      if (outcome.status == Status::kSolved) solver::check(it, s, Vector(n).data());
    }
  }
  if (outcome.status == Status::kSolved &&
      !std::all_of(s.slack, s.slack + n, [](double x) { return std::isfinite(x); })) {
    outcome.status = Status::kOverflow;
  }
  outcome.products = it.products;
  return outcome;
}

}  // namespace rankinf

#endif  // RANKINF_CORE_SOLVE_H_
