// The exact solver for (I - A) x = b, with one right-hand side.
//
// The quick way comes first: sweeps over the strong components of a sparse graph where strategy.h
// finds that they pay, and otherwise a few dozen Krylov steps on the whole matrix. What defeats it
// (long cycles, a spectral radius near or above 1) gets the careful way, which also goes by
// components, but with elimination and preconditioned steps that can prove divergence. Either way
// the caller gets the true residual, from which it certifies the answer.
#ifndef RANKINF_CORE_SOLVE_SOLVE_H_
#define RANKINF_CORE_SOLVE_SOLVE_H_

#include "../base/linear-algebra.h"
#include "components.h"
#include "factor.h"
#include "krylov.h"
#include "perron.h"
#include "strategy.h"
#include "sweep-solver.h"

namespace rankinf {

struct Outcome {
  enum class Status { kSolved, kDiverges, kStalled, kOverflow };

  Status status = Status::kSolved;
  // Nodes that sustain a divergent series by themselves.
  std::vector<int> nodes;
  Index products = 0;
};

// Arrays with one entry for each node.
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

// Up to this size, elimination of a component costs no more than the steps of an iteration.
constexpr Index kLargestEliminated = 192;
// A whole matrix this small goes straight to its components, which also gives the most digits.
constexpr Index kLargestUniterated = 32;
// Power steps that single out a dominant part; a harder case is left to the iterations.
constexpr Index kWitnessSteps = 40;

struct Residual {
  double value, rounding;

  double slack() const { return std::abs(value) + rounding; }
};

inline Residual residual_of(double b, double x, double flow) {
  return {(b - x) + flow, kRounding * (std::abs(b) + std::abs(x) + std::abs(flow))};
}

// Sets flow and slack from x, and r to the residual; tells whether that meets its goal. A residual
// within rounding is set to zero, or the noise at large scores would drown the small ones.
inline bool check(Iteration& it, const System& s, double* r) {
  if (std::all_of(s.x, s.x + it.n, [](double x) { return x == 0; })) {
    std::fill(s.flow, s.flow + it.n, 0.0);
  } else {
    it.multiply(s.x, s.flow);
  }
  return 0 == sum_over<1>(it.context, it.n, [=](Index i, auto& sum) {
           const Residual found = residual_of(s.b[i], s.x[i], s.flow[i]);
           const double size = std::abs(found.value);
           s.slack[i] = found.slack();
           r[i] = size <= found.rounding / 2 ? 0 : found.value;
           sum[0] += size <= residual_goal(s.target[i], found.rounding) ? 0 : 1;
         })[0];
}

// Runs an iteration, and again from the true residual while that falls short.
template <class Method>
bool refine(Iteration& it, const System& s, const Method& method) {
  const auto r = uninitialised<double>(it.n);
  for (int round = 0; !check(it, s, r.get()) && round < kMostRefinements; ++round) {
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
  // A part whose radius is within a few roundings of 1 has no solution that doubles could show.
  constexpr double kDivergentRadius = 1 - 4 * kLeastPivot;
  return sustained(context, a, v, kDivergentRadius);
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
  if (closed.empty()) power_steps(context, a, kWitnessSteps, kLeastPivot, v, bracket);
  return closed.empty() ? witness(context, a, v.data(), 1) : closed;
}

using Method = bool (*)(Iteration&, double*, double*);

// One try at a system: an iteration, and the products that it may take to halve its residual.
struct Try {
  Method method;
  Index patience;
};

// Solves a system that cannot be split into components, or proves that it diverges.
//
// The first try is the iteration that suits the storage, and the second the plain series, which
// cannot break down. Both give up soon, because the usual cause of failure is divergence, and what
// they leave behind proves it. Only then is each iteration given time for a system that converges
// slowly, and only if the caller is `patient`.
inline Outcome persevere(Iteration& it, const Operator& a, const System& s, Method preferred,
                         bool patient) {
  // On a grid a residual can stay level until the steps have crossed it, which takes about
  // 2 sqrt(n) of them. The constant is for small systems that are close to singular.
  constexpr Index kLeastLongPatience = 400;
  const Index brief = it.patience;
  const Index lengthy = kLeastLongPatience + static_cast<Index>(2 * std::sqrt(it.n));
  const std::array<Try, 5> tries{{{preferred, brief},
                                  {series, brief},
                                  {bicgstab, lengthy},
                                  {gmres, lengthy},
                                  {series, lengthy}}};
  for (const Try& attempt : tries) {
    if (attempt.patience == lengthy && !patient) break;
    // Only the first try starts from the caller's guess; a failed one may have left nonsense.
    const bool first = &attempt == &tries.front();
    if (!first) std::fill(s.x, s.x + it.n, 0.0);
    it.patience = attempt.patience;
    const bool converged = refine(it, s, attempt.method);
    if (converged && !any_negative(s, it.n)) return {};

    std::vector<int> proof;
    if (converged) {
      // The equations have a solution, but it is not the sum of the series.
      proof = witness(it.context, a, s.x, -1);
    } else if (!s.is_signed) {
      // A failed Krylov iteration says little, but a failed series has grown along the culprits.
      proof = first ? quick_witness(it.context, a) : witness(it.context, a, s.x, 1);
    }
    if (!proof.empty()) return {Status::kDiverges, proof, 0};
  }
  return {Status::kStalled, {}, 0};
}

inline Matrix identity_minus(const Rows& a) {
  Matrix m = Matrix::Identity(a.size(), a.size());
  for (Index i = 0; i < a.size(); ++i) {
    for (Index e = a.start[i]; e < a.start[i + 1]; ++e) m(i, a.column[e]) -= a.value[e];
  }
  return m;
}

// Solves for one strong component, given as Components::block() gives it. b becomes the solution.
inline Status solve_component(const Context& context, const Rows& block, const Vector& target,
                              bool is_signed, bool patient, Vector& b) {
  const Index n = block.size();
  if (n <= kLargestEliminated) {
    return eliminate(n, identity_minus(block).data(), b.data()) ? Status::kSolved
                                                                : Status::kDiverges;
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
    // Looking for an interrupt costs more than solving a tiny component.
    constexpr Index kTiny = 16, kTinyBetweenPolls = 4096;
    if (n > kTiny || c % kTinyBetweenPolls == 0) context.poll();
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
      outcome.status =
          solve_component(context, components.block(a, c), target, s.is_signed, true, b);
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
  // Rounding this large beside b means scores above 1e11 times b, which elimination should judge.
  constexpr double kLargestRoundingShare = 1e-4;
  double largest_b = 0, largest_slack = 0;
  for (Index i = 0; i < n; ++i) {
    largest_b = std::max(largest_b, std::abs(s.b[i]));
    largest_slack = std::max(largest_slack, s.slack[i] - s.target[i]);
  }
  return largest_slack <= kLargestRoundingShare * largest_b && !any_negative(s, n);
}

// What several right-hand sides share. Either may be null.
struct Aids {
  std::unique_ptr<Preconditioner> preconditioner;
  std::unique_ptr<SweepSolver> sweeps;
};

inline bool solve_by_sweeps(Iteration& it, const SweepSolver& sweeps, const System& s) {
  const auto room = uninitialised<double>(it.n + sweeps.room<double>());
  const auto run = [&](const double* b, double* x) {
    const double work = sweeps.solve<double>(it.context, b, it.target, x, room.get() + it.n);
    it.products += static_cast<Index>(std::ceil(std::max(work, 0.0)));
    return work >= 0;
  };
  // A first guess would save a sweep or two, and take as long to check.
  return run(s.b, s.x) && refine(it, s, [&](Iteration&, double* x, const double* r) {
           if (!run(r, room.get())) return false;
           add_scaled(it.n, 1, room.get(), x);
           return true;
         });
}

inline bool solve_quickly(Iteration& it, const Operator& a, const Aids& aids, const System& s) {
  if (it.n <= kLargestUniterated) return false;
  if (aids.sweeps) return solve_by_sweeps(it, *aids.sweeps, s) && plausible(s, it.n);
  const bool dense = a.storage() == Operator::Storage::kDense;
  const bool staged = !dense && a.sweeps() && typical_gain(*a.scaled_rows()) > kLargestQuickGain;
  return refine(it, s, dense ? gmres : staged ? swept_bicgstab : bicgstab) && plausible(s, it.n);
}

inline Outcome solve_column(const Context& context, const Operator& a, const Aids& aids,
                            const System& s) {
  const Index n = a.size();
  Iteration it(context, a, s.target, aids.preconditioner.get());
  Outcome outcome;
  if (a.storage() == Operator::Storage::kHidden) {
    outcome = persevere(it, a, s, gmres, true);
  } else if (a.storage() == Operator::Storage::kBlocks) {
    std::copy_n(s.b, n, s.x);
    if (!a.eliminate_all(s.x)) outcome.status = Status::kDiverges;
    check(it, s, Vector(n).data());
  } else if (!solve_quickly(it, a, aids, s)) {
    outcome = solve_by_components(context, a.rows(), s);
    if (outcome.status == Status::kSolved) check(it, s, Vector(n).data());
  }
  outcome.products = it.products;
  return outcome;
}

}  // namespace solver
}  // namespace rankinf

#endif  // RANKINF_CORE_SOLVE_SOLVE_H_
