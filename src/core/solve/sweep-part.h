// One strong component of a sparse system, renumbered so that Gauss-Seidel sweeps stay in cache.
//
// With A = diag(left) M diag(right), its unknowns are z = right x, so that a graph without weights
// needs none here. Loops are divided out. What remains is z = c + diag(factor) M z.
//
// The rows are cut into stages, and each stage into strands that threads can share. A row sees the
// new values of earlier stages and of its own strand, and the old values of all else. The cuts
// depend on the size alone, and so the result does not depend on the number of threads.
#ifndef RANKINF_CORE_SOLVE_SWEEP_PART_H_
#define RANKINF_CORE_SOLVE_SWEEP_PART_H_

#include <numeric>

#include "../base/elimination.h"
#include "../operators/sparse.h"
#include "bicgstab.h"

namespace rankinf {

class SweepPart {
 public:
  // `place` gives the position of every node in `order`, and this part starts at `first` in it.
  // Both are changed, as the part puts its nodes in an order of its own.
  SweepPart(const Context& context, const ScaledRows& a, int* order, int* place, Index first,
            Index size)
      : nodes_(order + first),
        size_(size),
        padded_((size / kLanes + 1) * kLanes),
        end_(uninitialised<int>(size)),
        factor_(uninitialised<double>(size)),
        gain_(uninitialised<double>(size)),
        is_fed_(uninitialised<bool>(size)) {
    const Index entries = cut(a.m);
    index_ = uninitialised<unsigned>(entries + kAhead);
    std::fill_n(index_.get() + entries, kAhead, 0U);
    if (a.m.value != nullptr) value_ = uninitialised<double>(entries);
    for_tasks(context, length(pieces_), [&](Index k) {
      const Index begin = pieces_[k].begin, end = std::min(pieces_[k].end, size_);
      if (size_ > kLargestUnsorted) sort_by_length(a.m, begin, end);
      for (Index i = begin; i < end; ++i) place[nodes_[i]] = static_cast<int>(first + i);
    });
    for_tasks(context, length(pieces_), [&](Index k) { copy_piece(a, place, first, k); });
  }

  Index size() const { return size_; }
  // The length of its vectors, in which a whole number of packs fit. At least one entry is spare,
  // and the spare ones are zero.
  Index padded() const { return padded_; }
  const int* nodes() const { return nodes_; }
  // 1 / (1 - A[i, i]), or 0 if that series diverges.
  double gain(Index i) const { return gain_[i]; }
  // Whether the row has an entry outside the part.
  bool is_fed(Index i) const { return is_fed_[i]; }

  // Sets the second half of `pair` to c + L (second half) + U (first half), where L holds the
  // entries that see new values. A null c is zero. Each entry of these vectors is one `Lanes`.
  template <class Lanes>
  void sweep(const Context& context, const double* c, double* pair) const {
    // One strand can sweep in place, and then keeps only one vector in the cache.
    const Index length_of_half = padded_ * width_of<Lanes>();
    if (strands_ == 1) std::copy_n(pair, length_of_half, pair + length_of_half);
    for (Index stage = 0; stage < length(pieces_); stage += strands_) {
      const auto run = [&](Index strand) {
        vectorised([&] { sweep_piece<Lanes>(pieces_[stage + strand], c, pair); });
      };
      for_tasks(context, strands_, run, Share::kOwn);
    }
  }

  // Runs body(strand, begin, end) over all rows and the padding. A thread gets the rows that it
  // sweeps, and so finds them in its cache.
  template <class Body>
  void for_rows(const Context& context, const Body& body) const {
    const auto run = [&](Index strand) {
      vectorised([&] {
        for (Index k = strand; k < length(pieces_); k += strands_) {
          body(strand, pieces_[k].begin, pieces_[k].end);
        }
      });
    };
    for_tasks(context, strands_, run, Share::kOwn);
  }

  // Writes I - diag(factor) M by columns.
  void write_dense(double* m) const {
    std::fill_n(m, size_ * size_, 0.0);
    for (Index i = 0, e = 0; i < size_; ++i) {
      m[i * size_ + i] = 1;
      for (; e < end_[i]; ++e) {
        const Index j = index_[e] % padded_;
        if (j < size_) m[j * size_ + i] -= factor_[i] * (value_ ? value_[e] : 1);
      }
    }
  }

 private:
  // How many entries ahead a vector that has outgrown the cache is asked for.
  static constexpr Index kAhead = 48;
  // And how many rows ahead a row of the matrix is.
  static constexpr Index kRowsAhead = 8;

  // Most of the time of a short row goes into guessing wrongly where it ends. A processor learns
  // the lengths of this many rows by heart; in a larger part, rows of one length are put together.
  static constexpr Index kLargestUnsorted = 1000;
  // A longer row than this repays one wrong guess.
  static constexpr int kLongestShortRow = 32;

  // The rows of one strand in one stage, and the room for their entries.
  struct Piece {
    Index begin, end, entry, room;
  };

  // Cuts the rows into pieces of about equal work, and returns the most entries that they can have.
  Index cut(const Compressed& m) {
    // A row costs as much as some entries, and more stages than these do not save a sweep.
    constexpr Index kRowCost = 6, kStages = 7;
    // Threads pass each other every new value. For a part that stays in the cache of one core, that
    // costs about what it saves, and twice as much if the cores share no cache.
    constexpr Index kWorkOfStrand = 1 << 21;
    const auto entries_of = [&](Index i) { return m.start[nodes_[i] + 1] - m.start[nodes_[i]]; };
    Index work = kRowCost * size_;
    for (Index i = 0; i < size_; ++i) work += entries_of(i);
    while (strands_ < kMostStrands && work > strands_ * kWorkOfStrand) strands_ *= 2;
    if (size_ > kLargestUnsorted) deal(kStages);
    // To one strand, stages make no difference. But threads can share the copying of them.
    const Index stages = size_ > kChunk || strands_ > 1 ? kStages : 1;
    Index i = 0, entry = 0;
    for (Index k = 1; k <= stages * strands_; ++k) {
      const Index begin = i, first_entry = entry, goal = work * k / (stages * strands_);
      for (; i < padded_ && (entry + kRowCost * i < goal || i % kLanes != 0); ++i) {
        if (i < size_) entry += entries_of(i);
      }
      pieces_.push_back({begin, i, first_entry, entry});
    }
    return entry;
  }

  // Deals the nodes out like cards, so that a node tends to be one stage after that which it
  // follows.
  void deal(Index stages) {
    const std::vector<int> nodes(nodes_, nodes_ + size_);
    int* out = nodes_;
    for (Index stage = 0; stage < stages; ++stage) {
      for (Index i = stage; i < size_; i += stages) *out++ = nodes[i];
    }
  }

  // Sorts within windows, so that nodes that are near each other stay so.
  void sort_by_length(const Compressed& m, Index begin, Index end) {
    constexpr Index kWindow = 2048;
    std::array<int, kWindow> nodes, lengths;
    for (Index first = begin; first < end; first += kWindow) {
      const Index count = std::min(kWindow, end - first);
      std::array<int, kLongestShortRow + 3> next{};
      for (Index k = 0; k < count; ++k) {
        nodes[k] = nodes_[first + k];
        lengths[k] = std::min(m.start[nodes[k] + 1] - m.start[nodes[k]], kLongestShortRow + 1);
        ++next[lengths[k] + 1];
      }
      std::partial_sum(next.begin(), next.end(), next.begin());
      for (Index k = 0; k < count; ++k) nodes_[first + next[lengths[k]]++] = nodes[k];
    }
  }

  void copy_piece(const ScaledRows& a, const int* place, Index first, Index k) {
    const Piece piece = pieces_[k];
    const Index new_below = strands_ == 1 ? size_ : pieces_[k - k % strands_].begin;
    const Index last = std::min(piece.end, size_);
    Index out = piece.entry;
    for (Index i = piece.begin; i < last; ++i) {
      const int node = nodes_[i];
      // The rows lie all over the matrix. So ask early where one starts, and then for the row.
      if (i + 2 * kRowsAhead < last) {
        __builtin_prefetch(a.m.start + nodes_[i + 2 * kRowsAhead]);
        __builtin_prefetch(a.m.index + a.m.start[nodes_[i + kRowsAhead]]);
      }
      double loop = 0;
      bool is_fed = false;
      const Index begin = a.m.start[node], end = a.m.start[node + 1];
      // A loop, or an entry outside the part, reads a spare zero so that the row keeps its length.
      // A long row drops it instead, by writing over it.
      const bool keeps = end - begin <= kLongestShortRow && size_ > kLargestUnsorted;
      for (Index e = begin; e < end; ++e) {
        const Index j = place[a.m.index[e]] - first;
        const bool inside = (j >= 0) & (j < size_) & (j != i);
        const bool is_new = (j < new_below) | ((j >= piece.begin) & (j < i));
        is_fed |= j < 0;
        const Index spot = j + padded_ * static_cast<Index>(is_new);
        index_[out] = static_cast<unsigned>(size_ + (spot - size_) * static_cast<Index>(inside));
        if (value_) value_[out] = a.m.value[e];
        if (j == i) loop += a.m.at(e);
        out += static_cast<Index>(inside | keeps);
      }
      end_[i] = static_cast<int>(out);
      is_fed_[i] = is_fed;
      const double factor = a.left[node] * a.right[node], pivot = 1 - factor * loop;
      gain_[i] = loop == 0 ? 1 : pivot > kLeastPivot ? 1 / pivot : 0;
      factor_[i] = factor * gain_[i];
    }
    std::fill(index_.get() + out, index_.get() + piece.room, 0U);
  }

  template <class Lanes>
  void sweep_piece(const Piece& piece, const double* c, double* pair) const {
    constexpr Index kWidth = width_of<Lanes>();
    const unsigned* index = index_.get();
    const double* value = value_.get();
    const auto rows = [&, end = end_.get(), factor = factor_.get()](const auto& add_term) {
      double* out = pair + padded_ * kWidth;
      const Index last = std::min(piece.end, size_);
      for (Index i = piece.begin, e = piece.entry; i < last; e = end[i++]) {
        Lanes sum, constant{};
        sparse::sum_line(e, end[i], add_term, sum);
        if (c != nullptr) load(constant, c + i * kWidth);
        sum = constant + factor[i] * sum;
        store(out + i * kWidth, sum);
      }
    };
    const auto with_weights = [&](const auto& fetch) {
      if (value == nullptr) return rows(fetch);
      rows([=](Index e, Lanes& term) {
        fetch(e, term);
        term *= value[e];
      });
    };
    if (size_ * kWidth > sparse::kCached) {
      with_weights([=](Index e, Lanes& term) {
        __builtin_prefetch(pair + index[e + kAhead] * kWidth);
        load(term, pair + index[e] * kWidth);
      });
    } else {
      with_weights([=](Index e, Lanes& term) { load(term, pair + index[e] * kWidth); });
    }
  }

  int* nodes_;
  Index size_, padded_, strands_ = 1;
  std::vector<Piece> pieces_;
  // An index of `padded_` or more is that of a new value.
  std::unique_ptr<unsigned[]> index_;
  std::unique_ptr<int[]> end_;
  std::unique_ptr<double[]> value_, factor_, gain_;
  std::unique_ptr<bool[]> is_fed_;
};

}  // namespace rankinf

#endif  // RANKINF_CORE_SOLVE_SWEEP_PART_H_
