// Gives each node id a position, in order of first appearance.
#ifndef RANKINF_CORE_TEXT_LABEL_TABLE_H_
#define RANKINF_CORE_TEXT_LABEL_TABLE_H_

#include <algorithm>
#include <cstdint>
#include <functional>
#include <numeric>
#include <string>
#include <vector>

// A macro, since GCC drops calls to a function that does nothing but prefetch.
#ifdef __GNUC__
#define RANKINF_WARM(address) __builtin_prefetch(address)
#else
#define RANKINF_WARM(address) static_cast<void>(address)
#endif

namespace rankinf {

constexpr std::size_t kLookAhead = 32;  // ids between a prefetch and its use

// An id below this is a whole number. Otherwise its low bits index a list of TextId.
constexpr std::uint64_t kTextId = std::uint64_t{1} << 63;

struct TextId {
  std::size_t start;
  std::size_t size;
  std::uint64_t hash;
};

struct IdList {
  std::vector<std::uint64_t> ids;
  std::vector<TextId> texts;
  std::string letters;
};

inline std::uint64_t hash_text(const std::string& text) {
  return std::hash<std::string>()(text) | kTextId;
}

class LabelTable {
 public:
  // Smaller ids index an array of at most 32 MB, and need no hashing.
  static constexpr std::uint64_t kDirectIds = std::uint64_t{1} << 23;

  std::size_t size() const { return ids_.size(); }
  bool has_text() const { return starts_.size() > 1; }

  // Writes the position of each id, or -1 if it is new. Threads may call this side by side.
  void find(const IdList& list, std::size_t count, int* positions) const {
    const std::uint64_t* ids = list.ids.data();
    const int* direct = direct_.data();
    const std::size_t known = direct_.size();
    // A loop this short keeps many cache misses in flight.
    for (std::size_t i = 0; i < count; ++i) positions[i] = ids[i] < known ? direct[ids[i]] : -1;
    if (filled_ == 0) return;
    for (std::size_t i = 0; i < count; ++i) {
      if (i + kLookAhead < count) RANKINF_WARM(&slots_[home(key_of(ids[i + kLookAhead], list))]);
      // Text takes three dependent loads: its slot, its start and its letters.
      if (i + kLookAhead < count && has_text()) {
        RANKINF_WARM(&starts_[slots_[home(key_of(ids[i + kLookAhead / 2], list))].text]);
        RANKINF_WARM(&letters_[starts_[slots_[home(key_of(ids[i + kLookAhead / 4], list))].text]]);
      }
      if (ids[i] >= kDirectIds) positions[i] = slots_[probe(ids[i], list)].position;
    }
  }

  // Fills in the positions that find() left at -1.
  void add_missing(const IdList& list, std::size_t count, int* positions) {
    for (std::size_t i = 0; i < count; ++i) {
      if (positions[i] >= 0) continue;
      const std::uint64_t id = list.ids[i];
      positions[i] = id < kDirectIds ? add_small(id) : add_hashed(id, list);
    }
  }

  int add_small(std::uint64_t id) {
    if (id >= direct_.size()) direct_.resize(id + 1, -1);
    if (direct_[id] < 0) direct_[id] = add(id);
    return direct_[id];
  }

  // A number, or else at least kTextId.
  std::uint64_t id(int position) const { return ids_[position]; }

  std::string label(int position) const {
    const std::uint64_t id = ids_[position];
    if (id < kTextId) return std::to_string(id);
    const std::size_t text = id - kTextId;
    return letters_.substr(starts_[text], starts_[text + 1] - starts_[text]);
  }

  // Positions by rising id if all ids are numbers, else in order of appearance.
  std::vector<int> order() const {
    std::vector<int> positions(size());
    std::iota(positions.begin(), positions.end(), 0);
    if (has_text()) return positions;
    auto next = std::copy_if(direct_.begin(), direct_.end(), positions.begin(),
                             [](int position) { return position >= 0; });
    const auto large = next;
    for (const Slot& slot : slots_) {
      if (slot.key != 0) *next++ = slot.position;
    }
    std::sort(large, next, [&](int a, int b) { return ids_[a] < ids_[b]; });
    return positions;
  }

 private:
  struct Slot {
    std::uint64_t key = 0;  // a large id or the hash of a text; never 0 once filled
    int position = -1;
    int text = 0;  // index into starts_
  };

  // Fibonacci hashing: the top bits of the product depend on every bit of the key.
  std::size_t home(std::uint64_t key) const {
    return static_cast<std::size_t>((key * 0x9E3779B97F4A7C15ULL) >> shift_);
  }

  static std::uint64_t key_of(std::uint64_t id, const IdList& list) {
    return id < kTextId ? id : list.texts[id - kTextId].hash;
  }

  bool spells(const Slot& slot, const TextId& text, const IdList& list) const {
    return letters_.compare(starts_[slot.text], starts_[slot.text + 1] - starts_[slot.text],
                            list.letters, text.start, text.size) == 0;
  }

  // The slot that holds the id, or the empty one where it belongs.
  std::size_t probe(std::uint64_t id, const IdList& list) const {
    const std::uint64_t key = key_of(id, list);
    for (std::size_t at = home(key);; at = (at + 1) & (slots_.size() - 1)) {
      const Slot& slot = slots_[at];
      if (slot.key == 0) return at;
      if (slot.key == key && (id < kTextId || spells(slot, list.texts[id - kTextId], list)))
        return at;
    }
  }

  int add(std::uint64_t id) {
    ids_.push_back(id);
    return static_cast<int>(ids_.size() - 1);
  }

  int add_hashed(std::uint64_t id, const IdList& list) {
    Slot& slot = slots_[probe(id, list)];
    if (slot.key != 0) return slot.position;
    const std::size_t next_text = starts_.size() - 1;
    const int position = add(id < kTextId ? id : kTextId | next_text);
    if (id >= kTextId) {
      const TextId& text = list.texts[id - kTextId];
      starts_.push_back(letters_.append(list.letters, text.start, text.size).size());
    }
    slot = {key_of(id, list), position, static_cast<int>(next_text)};
    if (2 * ++filled_ > slots_.size()) grow();
    return position;
  }

  void grow() {
    std::vector<Slot> old(2 * slots_.size());
    old.swap(slots_);
    --shift_;
    for (const Slot& slot : old) {
      if (slot.key == 0) continue;
      std::size_t at = home(slot.key);
      while (slots_[at].key != 0) at = (at + 1) & (slots_.size() - 1);
      slots_[at] = slot;
    }
  }

  std::vector<std::uint64_t> ids_;
  std::vector<int> direct_;
  std::vector<Slot> slots_ = std::vector<Slot>(16);
  int shift_ = 60;  // 64 - log2(number of slots)
  std::size_t filled_ = 0;
  std::string letters_;
  std::vector<std::size_t> starts_ = {0};
};

}  // namespace rankinf

#endif  // RANKINF_CORE_TEXT_LABEL_TABLE_H_
