// The fast way through a sparse system: its strong components in order, each solved once.
//
// A node on no cycle takes one sum, a small component takes elimination, and a larger one BiCGSTAB
// on Gauss-Seidel sweeps. This proves nothing. If it fails, fallback.h finds out why.
#ifndef RANKINF_CORE_SOLVE_SWEEP_SOLVER_H_
#define RANKINF_CORE_SOLVE_SWEEP_SOLVER_H_

#include "strong-order.h"
#include "sweep-part.h"

namespace rankinf {

// The equations of one part. A sweep S is linear, and the solution is its fixed point, so BiCGSTAB
// solves (I - S) z = S(c; 0). The residual of that is the change that one more sweep would make.
template <class Lanes>
class SweepSystem {
 public:
  static constexpr Index kWidth = width_of<Lanes>();
  // The vectors of `room`, each of padded() entries. A sweep reads one and writes the next.
  enum Slot { kP, kSweptP, kR, kSweptR, kZ, kSweptZ, kConstant, kTarget, kSlots };

  SweepSystem(const Context& context, const SweepPart& part, double* room)
      : context_(context), part_(part), room_(room), length_(part.padded() * kWidth) {
    for (int slot = 0; slot < kSlots; ++slot) {
      std::fill(at(slot) + part.size() * kWidth, at(slot) + length_, 0.0);
    }
  }

  double* at(int slot) const { return room_ + slot * length_; }
  Index sweeps() const { return sweeps_; }

  // From kConstant and kTarget to the solution, in kSweptZ. False if the iteration stalls.
  bool solve() {
    double *z = at(kZ), *swept = at(kSweptZ), *r = at(kR);
    std::fill_n(z, length_, 0.0);
    for (int restart = 0; restart < kMostRestarts; ++restart) {
      sweep(at(kConstant), z);
      for_ranges([=](Index, Index begin, Index end) {
        std::copy(swept + begin, swept + end, r + begin);
        add_scaled(end - begin, -1, z + begin, r + begin);
      });
      if (StopRule(length_, at(kTarget), 1).met(r, swept)) return true;
      StopRule stop(length_, at(kTarget), StopRule::kSweepMargin);
      if (!bicgstab<Lanes>(*this, stop, {z, r, at(kP), at(kSweptP), at(kSweptR)})) return false;
    }
    // Only rounding is left by now, and the caller's check decides.
    return true;
  }

  // For bicgstab(), whose `image` is always the slot after x.
  const double* multiply(double* x, double* /*image*/) {
    sweep(nullptr, x);
    return x;
  }

  template <class Body>
  void for_ranges(const Body& body) const {
    part_.for_rows(context_, [&](Index strand, Index begin, Index end) {
      body(strand, begin * kWidth, end * kWidth);
    });
  }

 private:
  void sweep(const double* constant, double* pair) {
    if (part_.size() > kChunk) context_.poll();
    ++sweeps_;
    part_.template sweep<Lanes>(context_, constant, pair);
  }

  const Context context_;
  const SweepPart& part_;
  double* room_;
  Index length_, sweeps_ = 0;
};

class SweepSolver {
 public:
  SweepSolver(const Context& context, const ScaledRows& a)
      : a_(a), order_(strong_order(context, a.m, a.right)) {
    std::unique_ptr<int[]> place;
    if (order_.count() < a.m.n) {
      place = uninitialised<int>(a.m.n);
      for (int k = 0; k < a.m.n; ++k) place[order_.nodes[k]] = k;
    }
    for (Index c = 0; c < order_.count(); ++c) {
      if (order_.size(c) == 1) continue;
      parts_.emplace_back(context, a, order_.nodes.data(), place.get(), order_.start[c],
                          order_.size(c));
      largest_ = std::max(largest_, parts_.back().padded());
    }
  }

  Index size() const { return a_.m.n; }

  // How many doubles solve() needs as room.
  template <class Lanes>
  Index room() const {
    return (a_.m.n + SweepSystem<Lanes>::kSlots * largest_) * width_of<Lanes>();
  }

  // Sets x to (I - A)^-1 b, to a residual of about `target`. Each of their entries is one `Lanes`.
  // Returns the work in products with all of A, or a negative number if it fails.
  template <class Lanes>
  double solve(const Context& context, const double* b, const double* target, double* x,
               double* room) const {
    const Index width = width_of<Lanes>();
    const Vectors vectors{b, target, x, room, room + a_.m.n * width};
    std::fill_n(vectors.z, a_.m.n * width, 0.0);
    const int* next = order_.nodes.data();
    double swept_rows = 0;
    for (const SweepPart& part : parts_) {
      if (!solve_singles<Lanes>(vectors, next, part.nodes())) return -1;
      const Index sweeps = solve_part<Lanes>(context, vectors, part);
      if (sweeps < 0) return -1;
      swept_rows += static_cast<double>(sweeps * part.size());
      next = part.nodes() + part.size();
    }
    if (!solve_singles<Lanes>(vectors, next, order_.nodes.data() + a_.m.n)) return -1;
    return 1 + swept_rows / static_cast<double>(a_.m.n);
  }

  // After solve<Pack>() with the same room, calls use(i, flow) with each row of A x.
  template <class Use>
  void for_flows(const double* room, const Use& use) const {
    vectorised([&] {
      for (Index i = 0; i < a_.m.n; ++i) {
        Pack flow;
        inflow(room, i, flow);
        use(i, flow);
      }
    });
  }

 private:
  // Up to this size, elimination is quicker than sweeps.
  static constexpr Index kLargestEliminated = 24;

  struct Vectors {
    const double *b, *target;
    // z is right x at the nodes that are solved, and 0 at the others.
    double *x, *z, *room;
  };

  // What flows into the node from those that are solved. Tells whether it has a loop.
  template <class Lanes>
  bool inflow(const double* z, Index node, Lanes& sum) const {
    constexpr Index kWidth = width_of<Lanes>();
    const Compressed& m = a_.m;
    Index loops = 0;
    const auto fetch = [&](Index e, Lanes& term) {
      load(term, z + m.index[e] * kWidth);
      loops += static_cast<Index>(m.index[e] == node);
    };
    const auto weighted = [&](Index e, Lanes& term) {
      fetch(e, term);
      term *= m.value[e];
    };
    if (m.value == nullptr) {
      sparse::sum_line(m.start[node], m.start[node + 1], fetch, sum);
    } else {
      sparse::sum_line(m.start[node], m.start[node + 1], weighted, sum);
    }
    sum *= a_.left[node];
    return loops > 0;
  }

  // Sets x to b plus that inflow. Returns the node's own entry of M.
  template <class Lanes>
  double gather(const Vectors& v, Index node, Lanes& x) const {
    const Compressed& m = a_.m;
    Lanes sum;
    const bool looped = inflow(v.z, node, sum);
    load(x, v.b + node * width_of<Lanes>());
    x += sum;
    double loop = 0;
    for (Index e = m.start[node]; looped && e < m.start[node + 1]; ++e) {
      if (m.index[e] == node) loop += m.at(e);
    }
    return loop;
  }

  template <class Lanes>
  bool solve_singles(const Vectors& v, const int* first, const int* last) const {
    constexpr Index kWidth = width_of<Lanes>();
    bool positive = true;
    vectorised([&] {
      for (const int* node = first; node < last; ++node) {
        Lanes x;
        const double loop = gather(v, *node, x);
        if (loop != 0) {
          const double pivot = 1 - a_.left[*node] * loop * a_.right[*node];
          positive = positive && pivot > kLeastPivot;
          x /= pivot;
        }
        store(v.x + *node * kWidth, x);
        x *= a_.right[*node];
        store(v.z + *node * kWidth, x);
      }
    });
    return positive;
  }

  // Returns the number of sweeps, or -1.
  template <class Lanes>
  Index solve_part(const Context& context, const Vectors& v, const SweepPart& part) const {
    using Equations = SweepSystem<Lanes>;
    constexpr Index kWidth = Equations::kWidth;
    Equations equations(context, part, v.room);
    std::atomic<bool> diverges{false};
    for_chunks(context, part.size(), [&](Index begin, Index end) {
      for (Index i = begin; i < end; ++i) {
        const Index node = part.nodes()[i];
        Lanes constant, target;
        load(constant, v.b + node * kWidth);
        if (part.is_fed(i)) gather(v, node, constant);
        load(target, v.target + node * kWidth);
        if (part.gain(i) == 0) diverges = true;
        constant *= a_.right[node] * part.gain(i);
        target *= std::abs(a_.right[node]);
        store(equations.at(Equations::kConstant) + i * kWidth, constant);
        store(equations.at(Equations::kTarget) + i * kWidth, target);
      }
    });
    double* z = equations.at(Equations::kSweptZ);
    const bool small = part.size() <= kLargestEliminated;
    if (diverges) return -1;
    if (!(small ? eliminate_part(part, kWidth, equations.at(Equations::kConstant), z)
                : equations.solve())) {
      return -1;
    }
    spread<Lanes>(context, v, part, z);
    return equations.sweeps();
  }

  static bool eliminate_part(const SweepPart& part, Index width, const double* c, double* z) {
    std::array<double, kLargestEliminated * kLargestEliminated> m;
    std::array<double, kLargestEliminated> column;
    for (Index lane = 0; lane < width; ++lane) {
      part.write_dense(m.data());
      for (Index i = 0; i < part.size(); ++i) column[i] = c[i * width + lane];
      if (!eliminate(part.size(), m.data(), column.data())) return false;
      for (Index i = 0; i < part.size(); ++i) z[i * width + lane] = column[i];
    }
    return true;
  }

  // Writes the solution z of a part to its nodes.
  template <class Lanes>
  void spread(const Context& context, const Vectors& v, const SweepPart& part,
              const double* z) const {
    constexpr Index kWidth = width_of<Lanes>();
    for_chunks(context, part.size(), [&](Index begin, Index end) {
      for (Index i = begin; i < end; ++i) {
        const Index node = part.nodes()[i];
        Lanes x;
        load(x, z + i * kWidth);
        store(v.z + node * kWidth, x);
        // A node whose factor is zero is in no part.
        x /= a_.right[node];
        store(v.x + node * kWidth, x);
      }
    });
  }

  ScaledRows a_;
  StrongOrder order_;
  std::vector<SweepPart> parts_;
  Index largest_ = 0;
};

}  // namespace rankinf

#endif  // RANKINF_CORE_SOLVE_SWEEP_SOLVER_H_
