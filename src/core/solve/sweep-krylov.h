// BiCGSTAB on one strong component, with a Gauss-Seidel sweep as its product.
//
// A sweep S is linear, and the solution is its fixed point, so this solves (I - S) z = S(c; 0). The
// residual of that system is the change that one more sweep would make. The same code serves one
// right-hand side, whose `Lanes` are a double, and four side by side in a pack.
#ifndef RANKINF_CORE_SOLVE_SWEEP_KRYLOV_H_
#define RANKINF_CORE_SOLVE_SWEEP_KRYLOV_H_

#include "krylov.h"
#include "sweep-part.h"

namespace rankinf {

template <class Lanes>
class SweepKrylov {
 public:
  static constexpr Index kWidth = width_of<Lanes>();
  // The vectors of `room`, each of padded() entries. A sweep reads one and writes the next.
  enum Slot { kP, kSweptP, kR, kSweptR, kZ, kSweptZ, kConstant, kTarget, kSlots };

  SweepKrylov(const Context& context, const SweepPart& part, double* room)
      : context_(context), part_(part), room_(room), length_(part.padded() * kWidth) {
    for (int slot = 0; slot < kSlots; ++slot) {
      std::fill(at(slot) + part.size() * kWidth, at(slot) + length_, 0.0);
    }
  }

  double* at(int slot) const { return room_ + slot * length_; }

  // From kConstant and kTarget to the solution, in kSweptZ. False if the steps stall.
  bool solve() {
    std::fill_n(at(kZ), length_, 0.0);
    // The running residual drifts, so each round starts from the true one.
    for (int round = 0; round < kMostRefinements; ++round) {
      sweep(at(kConstant), kZ);
      const double *before = at(kZ), *after = at(kSweptZ);
      double *r = at(kR), *p = at(kP);
      over_packs([this, before, after, r, p](Index k, Sums& sums) {
        Pack old, change;
        load(old, before + k);
        load(change, after + k);
        change -= old;
        store(r + k, change);
        store(p + k, change);
        add_products(k, change, sums);
      });
      if (met(kSweptZ, 1)) return true;
      if (!steps()) return false;
    }
    // Only rounding is left by now, and the caller's check decides.
    return true;
  }

  Index sweeps() const { return sweeps_; }

 private:
  using Sums = std::array<Pack, 2>;

  // Adds the products of x with the shadow residual and with itself.
  void add_products(Index k, const Pack& x, Sums& sums) const {
    Pack shadow;
    load(shadow, shadow_ + (k & (kShadow - 1)));
    sums[0] += shadow * x;
    sums[1] += x * x;
  }

  // a / b in each lane, and 0 where a right-hand side is solved and gives 0 / 0.
  static void divide(const Pack& a, const Pack& b, Pack& quotient) {
    for (Index k = 0; k < kLanes; ++k) quotient[k] = b[k] != 0 ? a[k] / b[k] : 0;
  }

  void sweep(const double* c, int slot) {
    if (part_.size() > kChunk) context_.poll();
    ++sweeps_;
    part_.template sweep<Lanes>(context_, c, at(slot));
  }

  // Runs term(k, sums) for each pack, which starts at entry k. Leaves in `sums_` the sums of each
  // right-hand side, in the lanes that hold its entries.
  template <class Term>
  void over_packs(const Term& term) {
    std::array<std::array<double, 2 * kLanes>, SweepPart::kMostStrands> strands{};
    part_.for_rows(context_, [&](Index strand, Index begin, Index end) {
      const Term local = term;
      Sums sums;
      std::memcpy(&sums, strands[strand].data(), sizeof sums);
      for (Index k = begin * kWidth; k < end * kWidth; k += kLanes) local(k, sums);
      std::memcpy(strands[strand].data(), &sums, sizeof sums);
    });
    for (Index k = 0; k < 2; ++k) {
      Pack total{}, one;
      for (const auto& strand : strands) {
        load(one, strand.data() + k * kLanes);
        total += one;
      }
      sums_[k] = kWidth == 1 ? Pack{} + lane_sum(total) : total;
    }
  }

  // Whether kR is within `margin` times its goal everywhere. The search starts where it last
  // failed.
  bool met(int solution, double margin) {
    const double *r = at(kR), *z = at(solution), *target = at(kTarget);
    for (Index k = 0; k < length_; ++k, worst_ = worst_ + 1 < length_ ? worst_ + 1 : 0) {
      const double goal = residual_goal(target[worst_], 2 * kRounding * std::abs(z[worst_]));
      if (!(std::abs(r[worst_]) <= margin * goal)) return false;
    }
    return true;
  }

  bool steps() {
    // The true residual is a sum over the changes of a node's neighbours, so these aim lower.
    constexpr double kMargin = 0.5;
    // Steps that do not halve the residual within this many of them have stalled.
    constexpr int kPatience = 12;
    double *p = at(kP), *v = at(kSweptP), *r = at(kR), *t = at(kSweptR), *z = at(kZ);
    const Pack initial = sums_[1];
    Pack rho = sums_[0], alpha, omega, beta, relative;
    double best = kInfinity;
    for (int waited = 0; waited < kPatience; ++waited) {
      sweep(nullptr, kP);
      over_packs(
          [this, p, v](Index k, Sums& sums) { add_products(k, difference(p, v, k).pack, sums); });
      divide(rho, sums_[0], alpha);
      over_packs([=, &alpha](Index k, Sums&) {
        add_to(z, k, alpha, p);
        add_to(r, k, -alpha, v);
      });
      if (met(kZ, kMargin)) return true;

      sweep(nullptr, kR);
      over_packs([=](Index k, Sums& sums) {
        Pack residual;
        load(residual, r + k);
        const Boxed image = difference(r, t, k);
        sums[0] += image.pack * residual;
        sums[1] += image.pack * image.pack;
      });
      divide(sums_[0], sums_[1], omega);
      over_packs([this, z, r, t, &omega](Index k, Sums& sums) {
        add_to(z, k, omega, r);
        add_products(k, add_to(r, k, -omega, t).pack, sums);
      });
      if (met(kZ, kMargin)) return true;

      divide(sums_[1], initial, relative);
      if (!std::isfinite(lane_sum(relative))) return false;
      if (lane_sum(relative) < best / 4) {
        best = lane_sum(relative);
        waited = 0;
      }
      divide(sums_[0], rho, relative);
      divide(relative * alpha, omega, beta);
      rho = sums_[0];
      over_packs([=, &omega, &beta](Index k, Sums&) {
        Pack residual;
        load(residual, r + k);
        residual += beta * add_to(p, k, -omega, v).pack;
        store(p + k, residual);
      });
    }
    return false;
  }

  // A pack that can be returned, whatever the instruction set.
  struct Boxed {
    Pack pack;
    char unused;
  };

  // Sets the pack of y at k to x - y.
  static Boxed difference(const double* x, double* y, Index k) {
    Boxed result{};
    Pack other;
    load(result.pack, x + k);
    load(other, y + k);
    result.pack -= other;
    store(y + k, result.pack);
    return result;
  }

  // Adds a x to the pack of y at k.
  static Boxed add_to(double* y, Index k, const Pack& a, const double* x) {
    Boxed result{};
    Pack other;
    load(result.pack, y + k);
    load(other, x + k);
    result.pack += a * other;
    store(y + k, result.pack);
    return result;
  }

  Sums sums_{};
  const Context context_;
  const SweepPart& part_;
  const double* shadow_ = shadow_residual().data();
  double* room_;
  Index length_, sweeps_ = 0, worst_ = 0;
};

}  // namespace rankinf

#endif  // RANKINF_CORE_SOLVE_SWEEP_KRYLOV_H_
