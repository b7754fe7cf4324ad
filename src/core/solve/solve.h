// The exact solver for (I - A) x = b, with one right-hand side.
//
// The quick way comes first: sweeps over the strong components of a sparse graph where strategy.h
// finds that they pay, and otherwise a few dozen Krylov steps on the whole matrix. What defeats it
// goes to fallback.h. Either way the caller gets the true residual, from which it certifies the
// answer.
#ifndef RANKINF_CORE_SOLVE_SOLVE_H_
#define RANKINF_CORE_SOLVE_SOLVE_H_

#include "../operators/compress.h"
#include "fallback.h"
#include "sweep-solver.h"

namespace rankinf {
namespace solver {

// Whether the quick way gave an x that can be certified. Near a singular matrix it can "converge"
// to a huge x whose residual is all rounding.
inline bool plausible(const System& s, Index n) {
  // Rounding this large beside b means scores above 1e10 times b, which elimination should judge.
  constexpr double kLargestRoundingShare = 1e-4;
  double largest_b = 0, largest_excess = 0;
  for (Index i = 0; i < n; ++i) {
    largest_b = std::max(largest_b, std::abs(s.b[i]));
    largest_excess = std::max(largest_excess, s.residual[i] - s.target[i]);
  }
  return largest_excess <= kLargestRoundingShare * largest_b && !any_negative(s, n);
}

// What is worked out once for all right-hand sides. Either pointer may be null.
struct Setup {
  double rounding;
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

// GMRES takes the fewest products, and BiCGSTAB the least work beside them.
inline Method quick_method(const Operator& a) {
  if (!a.has_cheap_products()) return gmres;
  return a.sweeps() && !dies_out_quickly(*a.scaled_rows()) ? gauss_seidel_bicgstab : plain_bicgstab;
}

inline bool solve_quickly(Iteration& it, const Setup& setup, const System& s) {
  // A matrix this small goes straight to elimination, which also gives the most digits.
  constexpr Index kLargestUniterated = 32;
  if (it.n <= kLargestUniterated) return false;
  const bool converged =
      setup.sweeps ? solve_by_sweeps(it, *setup.sweeps, s) : refine(it, s, quick_method(it.a));
  return converged && plausible(s, it.n);
}

// The entries of an operator that only has products, one column at a time. False if they are too
// many to factorise.
inline bool entries_by_products(Iteration& it, Rows& rows) {
  // Each column takes a product, and this many are a few times what long iterations have spent.
  constexpr Index kMostColumns = 10000;
  if (it.n > kMostColumns) return false;
  Rows columns;
  Vector unit(it.n), column(it.n);
  for (Index j = 0; j < it.n; ++j) {
    unit[j] = 1;
    it.apply(unit.data(), column.data());
    unit[j] = 0;
    for (Index i = 0; i < it.n; ++i) columns.add(i, column[i]);
    columns.end_row();
    if (static_cast<double>(columns.value.size()) > kMostFill) return false;
  }
  rows = transposed(columns);
  return true;
}

inline Outcome solve_entries(Iteration& it, const Rows& rows, const System& s) {
  Outcome outcome = solve_by_components(it.context, rows, s);
  if (outcome.status == Status::kSolved) check(it, s, Vector(it.n).data());
  return outcome;
}

inline Outcome solve_by_products(Iteration& it, const System& s) {
  Outcome outcome = iterate_briefly(it, s, quick_method(it.a));
  if (outcome.status == Status::kStalled) outcome = iterate_at_length(it, s);
  Rows rows;
  if (outcome.status != Status::kStalled || !entries_by_products(it, rows)) return outcome;
  return solve_entries(it, rows, s);
}

inline Outcome solve_column(const Context& context, const Operator& a, const Setup& setup,
                            const System& s) {
  Iteration it(context, a, s.target, setup.preconditioner.get());
  Outcome outcome;
  if (a.storage() == Operator::Storage::kHidden) {
    outcome = solve_by_products(it, s);
  } else if (a.storage() == Operator::Storage::kBlocks) {
    std::copy_n(s.b, it.n, s.x);
    if (!a.eliminate_all(s.x)) outcome.status = Status::kDiverges;
    check(it, s, Vector(it.n).data());
  } else if (!solve_quickly(it, setup, s)) {
    outcome = solve_entries(it, a.rows(), s);
  }
  outcome.products = it.products;
  return outcome;
}

}  // namespace solver
}  // namespace rankinf

#endif  // RANKINF_CORE_SOLVE_SOLVE_H_
