// The exact solver for one or many right-hand sides, and what their certificates need.
//
// The columns share all that does not depend on them: an ordering of a sparse matrix, and a
// preconditioner or an LU decomposition of a dense one. Sparse columns go four at a time through
// each thread, so that an edge is followed once for all four.
#ifndef RANKINF_CORE_SOLVE_SOLVE_COLUMNS_H_
#define RANKINF_CORE_SOLVE_SOLVE_COLUMNS_H_

#include "../base/linear-algebra.h"
#include "solve.h"

namespace rankinf {

// What is asked. The residual of a node is measured against its scale, the larger of |b| and the
// floor of its column.
struct Request {
  const double* b;
  Index columns;
  double aim;            // the residual to reach, as a share of the scale
  bool by_node;          // whether the floor is 0 in any case; otherwise b and A decide
  bool is_signed;        // A has negative entries; the caller has shown that |A| converges
  const double* guess;   // may be null
  double* flow;          // out: A x
  double *x, *residual;  // out: as in System; both null if they are not wanted
};

// One column's residual in a few numbers.
struct Summary {
  double aim = 0, floor = 0;
  double rounding = 0;         // that of the operator
  bool never_negative = true;  // neither A nor b has a negative entry
  double largest_share = 0;    // of a residual in its scale
  double largest_excess = 0;   // of a residual over what was aimed at, as a share of x
  double largest_residual = 0, residual_sum = 0;
  double largest_x = 0, x_sum = 0;  // of their sizes

  double scale(double b) const { return std::max(std::abs(b), floor); }

  // Takes in one node, and returns its flow, which rounding must not make negative.
  double add(double b, double flow, double residual) {
    if (residual > largest_share * scale(b)) largest_share = residual / scale(b);
    const double excess = residual - aim * scale(b), x = std::abs(b + flow);
    if (excess > largest_excess * x) largest_excess = excess / x;
    largest_residual = std::max(largest_residual, residual);
    residual_sum += residual;
    largest_x = std::max(largest_x, x);
    x_sum += x;
    return never_negative ? std::max(flow, 0.0) : flow;
  }
};

namespace solver {

inline Summary start_summary(const Request& request, Index k, Index n) {
  // An entry of b below this share of the mean one is as good as zero: a residual in proportion to
  // it would be lost in the rounding of what flows in from other nodes.
  constexpr double kLeastShare = 1e-6;
  const ColumnView b(request.b + k * n, n);
  const double mean = (b.cwiseAbs() * (1 / static_cast<double>(n))).sum(), least = b.minCoeff();
  Summary summary;
  summary.aim = request.aim;
  summary.never_negative = !request.is_signed && least >= 0;
  if (!request.by_node && (request.is_signed || least <= kLeastShare * mean)) {
    summary.floor = mean > 0 ? mean : 1;
  }
  return summary;
}

// Whether one LU decomposition is cheaper than iterating on each right-hand side.
inline bool worth_factorising(const Operator& a, const Request& request) {
  // An iteration on a table takes two or three products for each digit. The decomposition does the
  // arithmetic of n / 3 products and each solution that of one, at about half the speed.
  constexpr double kProductsPerDigit = 2.5, kSlowness = 2;
  if (a.storage() != Operator::Storage::kDense || request.columns == 1) return false;
  const auto count = static_cast<double>(request.columns);
  return count * kProductsPerDigit * -std::log10(request.aim) >
         kSlowness * (static_cast<double>(a.size()) / 3 + count);
}

// (I - A)^-1 b, or an empty matrix if I - A is singular.
inline Matrix solve_by_factorising(const Context& context, const Operator& a,
                                   const Request& request) {
  const Index n = a.size();
  Matrix dense(n, n);
  a.write_dense(context, dense.data());
  Matrix x = solve_dense(Matrix::Identity(n, n) - dense, MatrixView(request.b, n, request.columns));
  if (!x.allFinite()) x.resize(0, 0);
  return x;
}

// Solves and checks kLanes columns from `first` on, of which any beyond the last repeat it. Returns
// the work in products, or a negative number if any of them needs the care of solve_column().
inline double solve_pack(const Setup& setup, const Request& request, Index first, double* room,
                         Summary* summaries) {
  const SweepSolver& sweeps = *setup.sweeps;
  const Index n = sweeps.size(), count = std::min(kLanes, request.columns - first);
  double *b = room, *target = b + kLanes * n, *x = target + kLanes * n, *rest = x + kLanes * n;
  std::array<Summary, kLanes> own;
  std::array<Index, kLanes> offset{};
  for (Index lane = 0; lane < kLanes; ++lane) {
    const Index k = first + std::min(lane, count - 1);
    own[lane] = start_summary(request, k, n);
    offset[lane] = k * n;
  }
  for (Index i = 0; i < n; ++i) {
    for (Index lane = 0; lane < kLanes; ++lane) {
      b[i * kLanes + lane] = request.b[offset[lane] + i];
      target[i * kLanes + lane] = request.aim * own[lane].scale(b[i * kLanes + lane]);
    }
  }
  const double work = sweeps.solve<Pack>({1, [] {}}, b, target, x, rest);
  if (work < 0) return work;
  // A residual up to this many times its goal still leaves the caller a certificate to try.
  constexpr double kMissAllowed = 4;
  bool sound = true;
  sweeps.for_flows(rest, [&](Index i, const Pack& flow) {
    for (Index lane = 0, k = i * kLanes; lane < kLanes; ++lane, ++k) {
      const Residual found(b[k], x[k], flow[lane], setup.rounding);
      sound &= std::abs(found.value) <= kMissAllowed * residual_goal(target[k], found.noise);
      request.flow[offset[lane] + i] = own[lane].add(b[k], flow[lane], found.bound);
      sound &= !own[lane].never_negative | (x[k] >= -target[k]);
    }
  });
  std::copy_n(own.begin(), count, summaries + first);
  return sound && std::isfinite(own[0].residual_sum + own[1].residual_sum + own[2].residual_sum +
                                own[3].residual_sum)
             ? work
             : -1;
}

// Returns the work that each pack of columns took, as solve_pack() does.
inline Vector solve_packs(const Context& context, const Setup& setup, const Request& request,
                          Summary* summaries) {
  const SweepSolver& sweeps = *setup.sweeps;
  Vector work((request.columns + kLanes - 1) / kLanes);
  const Index teams = std::min<Index>(context.threads, length(work));
  const Index each = 3 * kLanes * sweeps.size() + sweeps.room<Pack>();
  const auto room = uninitialised<double>(teams * each);
  for (Index done = 0; done < length(work); done += teams) {
    context.poll();
    const auto run = [&](Index team) {
      work[done + team] =
          solve_pack(setup, request, (done + team) * kLanes, room.get() + team * each, summaries);
    };
    for_tasks(context, std::min(teams, length(work) - done), run, Share::kOwn);
  }
  return work;
}

// Solves column k by itself. `room` has space for three vectors.
inline Outcome solve_alone(const Context& context, const Operator& a, const Setup& setup,
                           const Request& request, Index k, double* room, Summary& summary) {
  const Index n = a.size();
  const double* b = request.b + k * n;
  double *target = room, *flow = request.flow + k * n;
  double* x = request.x != nullptr ? request.x + k * n : room + n;
  double* residual = request.x != nullptr ? request.residual + k * n : room + 2 * n;
  Summary own = start_summary(request, k, n);
  for_chunks(context, n, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) {
      target[i] = request.aim * own.scale(b[i]);
      x[i] = request.guess != nullptr ? request.guess[k * n + i] : 0;
    }
  });
  Outcome outcome = solve_column(context, a, setup,
                                 {b, target, x, flow, residual, setup.rounding, request.is_signed});
  if (outcome.status != Status::kSolved) return outcome;
  for (Index i = 0; i < n; ++i) flow[i] = own.add(b[i], flow[i], residual[i]);
  if (!std::isfinite(own.residual_sum / kNoise)) outcome.status = Status::kOverflow;
  summary = own;
  return outcome;
}

}  // namespace solver

// Solves every column and fills in its summary, or stops at the first that fails.
inline Outcome solve(const Context& context, const Operator& a, Request request,
                     Summary* summaries) {
  const Matrix factorised = solver::worth_factorising(a, request)
                                ? solver::solve_by_factorising(context, a, request)
                                : Matrix();
  if (factorised.size() > 0) request.guess = factorised.data();
  solver::Setup setup{a.rounding(), a.preconditioner(), nullptr};
  if (a.scaled_rows() != nullptr && worth_ordering(*a.scaled_rows(), request.columns)) {
    setup.sweeps = std::make_unique<SweepSolver>(context, *a.scaled_rows());
  }
  Vector work;
  if (setup.sweeps && request.columns > 1 && request.x == nullptr) {
    work = solver::solve_packs(context, setup, request, summaries);
  }
  const auto room = uninitialised<double>(3 * a.size());
  Outcome outcome;
  for (Index k = 0; k < request.columns && outcome.status == Outcome::Status::kSolved; ++k) {
    const Index earlier = outcome.products;
    if (!work.empty() && work[k / kLanes] >= 0) {
      outcome.products = static_cast<Index>(std::ceil(work[k / kLanes]));
    } else {
      outcome = solver::solve_alone(context, a, setup, request, k, room.get(), summaries[k]);
    }
    outcome.products += earlier;
    summaries[k].rounding = setup.rounding;
  }
  return outcome;
}

}  // namespace rankinf

#endif  // RANKINF_CORE_SOLVE_SOLVE_COLUMNS_H_
