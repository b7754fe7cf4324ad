// Sums by node of one end of the edges of a list.
#ifndef RANKINF_CORE_TEXT_SIDE_SUMS_H_
#define RANKINF_CORE_TEXT_SIDE_SUMS_H_

#include "edge-list-parser.h"

namespace rankinf {

// The outflows, or the inflows. Small ids index their sums, which saves looking up their position.
class SideSums {
 public:
  double at(const LabelTable& labels, int position) const {
    const std::uint64_t id = labels.id(position);
    return id < LabelTable::kDirectIds ? by_id_[id] + 0.0 - credit_[id] : by_position_[position];
  }

  // After this, add() allocates nothing.
  void make_room(const EdgeBatch& batch, std::size_t labels) {
    by_id_.resize(std::max<std::size_t>(by_id_.size(), batch.small_end), unseen());
    credit_.resize(by_id_.size());
    if (!batch.all_small) by_position_.resize(labels);
    fresh_.clear();
    fresh_.reserve(batch.edges);
  }

  // `side` is 0 for the sources and 1 for the targets.
  void add(const EdgeBatch& batch, std::size_t side) {
    const auto sum_of = [&](std::size_t end) {
      const std::uint64_t id = batch.ids[end];
      return id < LabelTable::kDirectIds ? &by_id_[id] : &by_position_[batch.positions[end]];
    };
    for (std::size_t edge = 0; edge < batch.edges; ++edge) {
      if (edge + kLookAhead < batch.edges) RANKINF_WARM(sum_of(2 * (edge + kLookAhead) + side));
      double* sum = sum_of(2 * edge + side);
      if (std::signbit(*sum)) fresh_.push_back(2 * edge + side);
      *sum += std::abs(batch.weights[edge]);
    }
  }

  // add() for small ids without weights. A sum is raised 256 at a time, and the byte that counts
  // down what it is ahead by is far more likely to be in cache.
  void count(const EdgeBatch& batch, std::size_t side) {
    const std::uint64_t* ids = batch.ids.data();
    std::uint8_t* credit = credit_.data();
    for (std::size_t end = side, stop = 2 * batch.edges; end < stop; end += 2) {
      const std::uint64_t id = ids[end];
      if (credit[id]-- != 0) continue;
      if (std::signbit(by_id_[id])) fresh_.push_back(end);
      by_id_[id] += 256;
    }
  }

  // Where in the last batch a small id came for the first time on this side.
  const std::vector<std::size_t>& fresh() const { return fresh_; }

 private:
  // Adding any weight, even zero, clears the sign.
  static constexpr double unseen() { return -0.0; }

  std::vector<double> by_id_, by_position_;
  std::vector<std::uint8_t> credit_;
  std::vector<std::size_t> fresh_;
};

}  // namespace rankinf

#endif  // RANKINF_CORE_TEXT_SIDE_SUMS_H_
