// The solver for what defeats the quick iterations: long cycles, or a spectral radius near or above
// 1. It goes by strong components, and either solves each or proves that its series diverges.
#ifndef RANKINF_CORE_SOLVE_FALLBACK_H_
#define RANKINF_CORE_SOLVE_FALLBACK_H_

#include <initializer_list>

#include "../base/matrix-types.h"
#include "components.h"
#include "incomplete-lu.h"
#include "perron.h"
#include "residual.h"
#include "sparse-lu.h"
#include "strategy.h"

namespace rankinf {
namespace solver {

// If x solves the system for b >= 0 and has negative entries, these prove divergence:
// v = max(-x, 0) has A v >= v. So does the blown-up x of a singular system.
inline std::vector<int> divergent_nodes(const Context& context, const Operator& a, const double* x,
                                        double sign) {
  Vector v(a.size());
  for (Index i = 0; i < a.size(); ++i) v[i] = std::max(0.0, sign * x[i]);
  // A part whose radius is within a few roundings of 1 has no solution that doubles could show.
  constexpr double kDivergentRadius = 1 - 4 * kLeastPivot;
  return sustained(context, a, v, kDivergentRadius);
}

// Nodes that prove divergence in a few power steps, as closed classes and dense parts do.
inline std::vector<int> dominant_divergent_nodes(const Context& context, const Operator& a) {
  // These steps single out a dominant part; a harder case is left to the iterations.
  constexpr Index kPowerSteps = 40;
  Vector v(a.size(), 1.0);
  const std::vector<int> closed = divergent_nodes(context, a, v.data(), 1);
  Bracket bracket;
  if (closed.empty()) power_steps(context, a, kPowerSteps, kLeastPivot, v, bracket);
  return closed.empty() ? divergent_nodes(context, a, v.data(), 1) : closed;
}

using Method = bool (*)(Iteration&, double*, double*);

// Runs the methods in turn, until one solves the system or leaves a proof of divergence behind.
inline Outcome try_methods(Iteration& it, const System& s, std::initializer_list<Method> methods) {
  for (const Method method : methods) {
    const bool converged = refine(it, s, method);
    if (converged && !any_negative(s, it.n)) return {};
    std::vector<int> proof;
    if (converged) {
      // The equations have a solution, but it is not the sum of the series.
      proof = divergent_nodes(it.context, it.a, s.x, -1);
    } else if (!s.is_signed) {
      // A failed Krylov iteration says little, but a failed series has grown along the culprits.
      proof = method == richardson ? divergent_nodes(it.context, it.a, s.x, 1)
                                   : dominant_divergent_nodes(it.context, it.a);
    }
    if (!proof.empty()) return {Status::kDiverges, proof, 0};
    std::fill(s.x, s.x + it.n, 0.0);
  }
  return {Status::kStalled, {}, 0};
}

// The usual cause of failure is divergence, so the first iterations give up soon.
inline Outcome iterate_briefly(Iteration& it, const System& s, Method preferred) {
  return try_methods(it, s, {preferred, richardson});
}

// Gives each iteration time for a system that converges slowly.
inline Outcome iterate_at_length(Iteration& it, const System& s) {
  // On a grid a residual can stay level until the steps have crossed it, which takes about
  // 2 sqrt(n) of them. The constant is for small systems that are close to singular.
  constexpr Index kLeastPatience = 400;
  it.patience = kLeastPatience + static_cast<Index>(2 * std::sqrt(it.n));
  return try_methods(it, s, {plain_bicgstab, gmres, richardson});
}

inline Status solve_by_lu(Iteration& it, const System& s, const SparseLu& lu) {
  it.context.poll();
  const std::unique_ptr<Preconditioner> inverse = lu.factorise();
  if (!inverse) return Status::kDiverges;
  Vector correction(it.n);
  const bool finite = refine(it, s, [&](Iteration&, double* x, const double* r) {
    inverse->solve(r, correction.data());
    add_scaled(it.n, 1, correction.data(), x);
    return true;
  });
  return finite ? Status::kSolved : Status::kOverflow;
}

// How far to go for one component: brief iterations and an LU factorisation that is cheap; then
// long iterations; then any factorisation within the limit on fill.
enum class Effort { kBrief, kLong, kUtmost };

inline Status solve_large_component(Iteration& it, const Rows& block, const System& s,
                                    Effort effort) {
  // Long iterations that fail take about this many operations for each entry of the matrix.
  constexpr double kOperationsPerEntry = 1e4;
  Status status = iterate_briefly(it, s, plain_bicgstab).status;
  if (status != Status::kStalled) return status;
  // The factors of a well-mixed graph are nearly dense, and even finding that out is slow.
  std::unique_ptr<SparseLu> lu;
  if (!is_well_mixed(view(block))) lu = std::make_unique<SparseLu>(block);
  if (lu && lu->operations() <= kOperationsPerEntry * static_cast<double>(block.value.size())) {
    return solve_by_lu(it, s, *lu);
  }
  if (effort != Effort::kBrief) status = iterate_at_length(it, s).status;
  if (status != Status::kStalled || effort != Effort::kUtmost) return status;
  if (!lu) lu = std::make_unique<SparseLu>(block);
  return lu->operations() < kInfinity ? solve_by_lu(it, s, *lu) : status;
}

// Solves for one strong component, given as Components::block() gives it. b becomes the solution.
inline Status solve_component(const Context& context, const Rows& block, const Vector& target,
                              bool is_signed, Effort effort, Vector& b) {
  // Up to this size, dense elimination costs no more than the steps of an iteration.
  constexpr Index kLargestEliminated = 192;
  const Index n = block.size();
  if (n <= kLargestEliminated) {
    Matrix m = Matrix::Identity(n, n);
    for (Index i = 0; i < n; ++i) {
      for (Index e = block.start[i]; e < block.start[i + 1]; ++e) {
        m(i, block.column[e]) -= block.value[e];
      }
    }
    return eliminate(n, m.data(), b.data()) ? Status::kSolved : Status::kDiverges;
  }
  const IncompleteLu preconditioner(block);
  if (!preconditioner.positive()) return Status::kDiverges;
  const SparseOperator a(context, view(block));
  Vector x(n), flow(n), residual(n);
  Iteration it(context, a, target.data(), &preconditioner);
  const System s{b.data(),        target.data(), x.data(), flow.data(),
                 residual.data(), a.rounding(),  is_signed};
  const Status status = solve_large_component(it, block, s, effort);
  b = x;
  return status;
}

// A component that stalls is passed over, as a later one may yet prove that the whole diverges.
inline Outcome solve_components(const Context& context, const Rows& a, const Components& components,
                                const System& s, Effort effort) {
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
    Status status = Status::kSolved;
    if (!std::all_of(b.begin(), b.end(), [](double x) { return std::isfinite(x); })) {
      status = Status::kOverflow;
    } else if (n > 1) {
      status = solve_component(context, components.block(a, c), target, s.is_signed, effort, b);
    } else if (1 - loop > kLeastPivot) {
      b[0] /= 1 - loop;
    } else {
      status = Status::kDiverges;
    }
    if (status != Status::kSolved) outcome = {status, {nodes, nodes + n}, 0};
    if (status != Status::kSolved && status != Status::kStalled) break;
    for (Index k = 0; k < n; ++k) s.x[nodes[k]] = b[k];
  }
  return outcome;
}

// No long effort goes into one component before each has had a brief one.
inline Outcome solve_by_components(const Context& context, const Rows& a, const System& s) {
  const Components components(context, a);
  Outcome brief = solve_components(context, a, components, s, Effort::kBrief);
  if (brief.status != Status::kStalled) return brief;
  return solve_components(context, a, components, s, Effort::kUtmost);
}

}  // namespace solver
}  // namespace rankinf

#endif  // RANKINF_CORE_SOLVE_FALLBACK_H_
