// A block-diagonal matrix of small dense blocks: a whole panel of tables as one operator.
#ifndef RANKINF_CORE_OPERATORS_BLOCKS_H_
#define RANKINF_CORE_OPERATORS_BLOCKS_H_

#include <utility>

#include "../base/elimination.h"
#include "dense-kernels.h"

namespace rankinf {

struct Block {
  const double* w;
  Index n;
  Index first;  // its first node in the whole
};

// Runs task(block, scratch) for each block, with room for n (n + 1) doubles in `scratch`. Tells
// whether every task returned true.
template <class Task>
bool all_blocks(const Context& context, const std::vector<Block>& blocks, const Task& task) {
  constexpr Index kGroups = 16;
  Index room = 0;
  for (const Block& block : blocks) room = std::max(room, block.n * (block.n + 1));
  Vector scratch(kGroups * room);
  std::array<bool, kGroups> failed{};
  for_tasks(context, kGroups, [&](Index group) {
    vectorised([&] {
      const Index end = length(blocks) * (group + 1) / kGroups;
      for (Index k = length(blocks) * group / kGroups; k < end; ++k) {
        if (!task(blocks[k], scratch.data() + group * room)) failed[group] = true;
      }
    });
  });
  return std::count(failed.begin(), failed.end(), true) == 0;
}

inline void scan_blocks(const Context& context, const std::vector<Block>& blocks, Sums& sums) {
  sums.any_sign = !all_blocks(context, blocks, [&](const Block& block, double*) {
    double* rows = sums.rows + block.first;
    std::fill(rows, rows + block.n, 0.0);
    return !dense::scan_range(block.w, block.n, 0, block.n, rows, sums.columns + block.first);
  });
}

// A = diag(left) W diag(right), or the same with W'.
class BlockOperator : public Operator {
 public:
  BlockOperator(const Context& context, std::vector<Block> blocks, Index n, bool transposed,
                Scale left, Scale right)
      : context_(context),
        blocks_(std::move(blocks)),
        n_(n),
        transposed_(transposed),
        left_(left),
        right_(right) {}

  Index size() const override { return n_; }
  Storage storage() const override { return Storage::kBlocks; }

  double rounding() const override {
    Index additions = 0;
    for (const Block& block : blocks_) {
      additions = std::max(additions, dense::most_additions(block.n));
    }
    return product_rounding(additions, additions);
  }

  void apply(const double* x, double* y) const override {
    all_blocks(context_, blocks_, [&](const Block& block, double* in) {
      const Index n = block.n, first = block.first;
      double* out = y + first;
      for (Index i = 0; i < n; ++i) in[i] = right_[first + i] * x[first + i];
      std::fill(out, out + n, 0.0);
      dense::multiply_range(block.w, n, n, 0, n, transposed_, in, out);
      for (Index i = 0; i < n; ++i) out[i] *= left_[first + i];
      return true;
    });
  }

  bool eliminate_all(double* x) const override {
    return all_blocks(context_, blocks_, [&](const Block& block, double* m) {
      const Index n = block.n, first = block.first;
      const Index down = transposed_ ? n : 1, across = transposed_ ? 1 : n;
      double* left = m + n * n;
      for (Index i = 0; i < n; ++i) left[i] = -left_[first + i];
      for (Index j = 0; j < n; ++j) {
        const double right = right_[first + j];
        const double* column = block.w + j * across;
        for (Index i = 0; i < n; ++i) m[j * n + i] = left[i] * column[i * down] * right;
        m[j * n + j] += 1;
      }
      return eliminate(n, m, x + first);
    });
  }

 private:
  Context context_;
  std::vector<Block> blocks_;
  Index n_;
  bool transposed_;
  Scale left_, right_;
};

}  // namespace rankinf

#endif  // RANKINF_CORE_OPERATORS_BLOCKS_H_
