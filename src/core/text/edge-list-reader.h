// Takes the bytes of edge lists in chunks of any size, and keeps either the edges or only the sums
// of each node. Lines are taken in file order, so results do not depend on chunks or threads.
#ifndef RANKINF_CORE_TEXT_EDGE_LIST_READER_H_
#define RANKINF_CORE_TEXT_EDGE_LIST_READER_H_

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <exception>
#include <istream>
#include <iterator>
#include <string>
#include <utility>
#include <vector>

#include "../base/context.h"
#include "edge-list-parser.h"
#include "side-sums.h"

namespace rankinf {

struct EdgeTally {
  LabelTable labels;
  std::vector<int> ends;         // from, to, from, to, ...; empty for sums
  std::vector<double> weights;   // empty for sums, and if no line had a weight
  std::array<SideSums, 2> sums;  // outflow and inflow; empty unless only sums are kept
};

struct EdgeCounts {
  std::int64_t lines = 0;
  std::int64_t edges = 0;
  std::int64_t total_rows = 0;
  EdgeFault fault;
};

class EdgeReader {
 public:
  EdgeReader(bool sums_only, int threads) : sums_only_(sums_only), threads_(threads) {}

  void start_file(EdgeLayout layout) {
    layout_ = std::move(layout);
    counts_ = EdgeCounts();
    pending_.clear();
  }

  // An empty chunk ends the file.
  void feed(const char* chunk, std::size_t size) {
    pending_.append(chunk, size);
    if (size == 0) pending_ += '\n';
    read_pending(size == 0);
  }

  // The next `size` bytes of a stream, without a copy in between. Tells whether it had them.
  bool feed(std::istream& from, std::size_t size) {
    const std::size_t held = pending_.size();
    pending_.resize(held + size);
    if (!from.read(&pending_[held], static_cast<std::streamsize>(size))) return false;
    if (size > 0) read_pending(false);
    return true;
  }

  const EdgeCounts& counts() const { return counts_; }
  const EdgeTally& tally() const { return tally_; }

 private:
  static constexpr std::size_t kLongestLine = std::size_t{1} << 24;
  static constexpr std::ptrdiff_t kWorthSplitting = 1 << 16;

  void read_pending(bool last) {
    const char* first = pending_.data();
    const char* end = first + pending_.size();
    if (end[-1] == '\r') --end;  // the next chunk may start with its '\n'
    while (end > first && !is_line_end(end[-1])) --end;
    const char* stop = read_lines(skip_lines(first, end), end);
    pending_.erase(0, static_cast<std::size_t>(stop - first));
    const bool stuck = last ? !pending_.empty() : pending_.size() > kLongestLine;
    if (stuck && counts_.fault.kind.empty()) {
      counts_.fault = {stop < end ? "quote" : "endless", pending_, counts_.lines + 1};
    }
  }

  const char* skip_lines(const char* p, const char* end) {
    for (; counts_.lines < layout_.skip && p < end; ++counts_.lines) {
      p = std::find_if(p, end, is_line_end);
      p += *p == '\r' && p + 1 < end && p[1] == '\n' ? 2 : 1;
    }
    return p;
  }

  const char* read_lines(const char* first, const char* end) {
    const bool split = threads_ > 1 && end - first >= kWorthSplitting;
    const char* middle = split ? std::find(first + (end - first) / 2, end, '\n') : end;
    if (middle < end) ++middle;
    parse_halves({first, middle, end});
    take(&batches_[0]);
    if (middle == end || !counts_.fault.kind.empty()) return batches_[0].stop;
    // If the cut fell inside quotes, the second half was parsed from the wrong place.
    if (batches_[0].stop < middle) parse(batches_[0].stop, end, &batches_[1]);
    take(&batches_[1]);
    return batches_[1].stop;
  }

  void parse_halves(const std::array<const char*, 3>& cuts) {
    std::array<std::exception_ptr, 2> thrown;
    const int halves = cuts[1] < cuts[2] ? 2 : 1;
    for_tasks({threads_, nullptr}, halves, [&](Index half) {
      try {
        parse(cuts[half], cuts[half + 1], &batches_[half]);
      } catch (...) {
        thrown[half] = std::current_exception();
      }
    });
    for (const std::exception_ptr& exception : thrown) {
      if (exception) std::rethrow_exception(exception);
    }
  }

  void parse(const char* first, const char* end, EdgeBatch* batch) const {
    EdgeParser(layout_, batch).parse(first, end);
    std::uint64_t small_end = 0;
    bool all_small = true;
    for (std::size_t k = 0; k < 2 * batch->edges; ++k) {
      const std::uint64_t id = batch->ids[k];
      all_small = all_small && id < LabelTable::kDirectIds;
      small_end = std::max(small_end, id < LabelTable::kDirectIds ? id + 1 : 0);
    }
    batch->small_end = small_end;
    batch->all_small = all_small;
    if (needs_positions(*batch))
      tally_.labels.find(*batch, 2 * batch->edges, batch->positions.data());
  }

  bool needs_positions(const EdgeBatch& batch) const { return !sums_only_ || !batch.all_small; }

  void take(EdgeBatch* batch) {
    counts_.fault = batch->fault;
    counts_.fault.line += counts_.lines;
    counts_.lines += batch->lines;
    counts_.edges += static_cast<std::int64_t>(batch->edges);
    counts_.total_rows += batch->total_rows;
    int* ends = batch->positions.data();
    const double* weights = batch->weights.data();
    if (needs_positions(*batch)) tally_.labels.add_missing(*batch, 2 * batch->edges, ends);
    if (sums_only_) return add_sums(*batch);
    tally_.ends.insert(tally_.ends.end(), ends, ends + 2 * batch->edges);
    if (layout_.weight >= 0 || layout_.halve_loops) {
      tally_.weights.insert(tally_.weights.end(), weights, weights + batch->edges);
    }
  }

  void add_sums(const EdgeBatch& batch) {
    auto& sums = tally_.sums;
    for (SideSums& side : sums) side.make_room(batch, tally_.labels.size());
    const bool counted = batch.all_small && layout_.weight < 0 && !layout_.halve_loops;
    const auto add = counted ? &SideSums::count : &SideSums::add;
    for_tasks({threads_, nullptr}, 2, [&](Index side) { (sums[side].*add)(batch, side); });
    // Nodes are named in order of appearance, in case a text id turns up later.
    std::vector<std::size_t> fresh;
    std::merge(sums[0].fresh().begin(), sums[0].fresh().end(), sums[1].fresh().begin(),
               sums[1].fresh().end(), std::back_inserter(fresh));
    for (const std::size_t end : fresh) tally_.labels.add_small(batch.ids[end]);
  }

  bool sums_only_;
  int threads_;
  EdgeLayout layout_;
  EdgeCounts counts_;
  EdgeTally tally_;
  std::string pending_;
  std::array<EdgeBatch, 2> batches_;
};

}  // namespace rankinf

#endif  // RANKINF_CORE_TEXT_EDGE_LIST_READER_H_
