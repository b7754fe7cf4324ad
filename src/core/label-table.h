// Gives each node id a position, in order of first appearance.
#ifndef RANKINF_CORE_LABEL_TABLE_H_
#define RANKINF_CORE_LABEL_TABLE_H_

#include <algorithm>
#include <cstdint>
#include <functional>
#include <numeric>
#include <string>
#include <vector>

namespace rankinf {

// An id below this is a whole number. Otherwise its low bits index a list of TextId.
constexpr std::uint64_t kTextId = std::uint64_t{1} << 63;

struct TextId {
  std::size_t start;
  std::size_t size;
  std::uint64_t hash;
};

inline std::uint64_t hash_text(const std::string& text) {
  return std::hash<std::string>()(text) | kTextId;
}

class LabelTable {
 public:
  std::size_t size() const { return ids_.size(); }
  bool has_text() const { return starts_.size() > 1; }

  // Writes the positions of `count` ids, adding those that are new.
  void locate(const std::uint64_t* ids, std::size_t count, const std::vector<TextId>& texts,
              const std::string& letters, int* positions) {
    for (std::size_t i = 0; i < count; ++i) {
      if (i + kLookAhead < count) prefetch(ids[i + kLookAhead], texts);
      const std::uint64_t id = ids[i];
      if (id < kDirectIds) {
        positions[i] = locate_small(id);
      } else if (id < kTextId) {
        positions[i] = locate_hashed(id, nullptr, 0);
      } else {
        const TextId& text = texts[id - kTextId];
        positions[i] = locate_hashed(text.hash, letters.data() + text.start, text.size);
      }
    }
  }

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
    std::sort(positions.begin(), positions.end(), [&](int a, int b) { return ids_[a] < ids_[b]; });
    return positions;
  }

 private:
  // Smaller ids index an array of at most 32 MB, which is about twice as fast as hashing.
  static constexpr std::uint64_t kDirectIds = std::uint64_t{1} << 23;
  static constexpr std::size_t kLookAhead = 16;

  struct Slot {
    std::uint64_t key = 0;  // a large id or the hash of a text; never 0 once filled
    int position = 0;
  };

  // Fibonacci hashing: the top bits of the product depend on every bit of the key.
  std::size_t home(std::uint64_t key) const {
    return static_cast<std::size_t>((key * 0x9E3779B97F4A7C15ULL) >> shift_);
  }

  void prefetch(std::uint64_t id, const std::vector<TextId>& texts) const {
    const void* address = nullptr;
    if (id < direct_.size()) {
      address = &direct_[id];
    } else {
      address = &slots_[home(id < kTextId ? id : texts[id - kTextId].hash)];
    }
#ifdef __GNUC__
    __builtin_prefetch(address);
#else
    static_cast<void>(address);
#endif
  }

  int add(std::uint64_t id) {
    ids_.push_back(id);
    return static_cast<int>(ids_.size() - 1);
  }

  int locate_small(std::uint64_t id) {
    if (id >= direct_.size()) direct_.resize(id + 1, -1);
    if (direct_[id] < 0) direct_[id] = add(id);
    return direct_[id];
  }

  bool spells(int position, const char* text, std::size_t size) const {
    const std::size_t at = ids_[position] - kTextId;
    return letters_.compare(starts_[at], starts_[at + 1] - starts_[at], text, size) == 0;
  }

  int locate_hashed(std::uint64_t key, const char* text, std::size_t size) {
    std::size_t at = home(key);
    for (; slots_[at].key != 0; at = (at + 1) & (slots_.size() - 1)) {
      const Slot& slot = slots_[at];
      if (slot.key == key && (text == nullptr || spells(slot.position, text, size))) {
        return slot.position;
      }
    }
    const int position = add(text == nullptr ? key : kTextId | (starts_.size() - 1));
    if (text != nullptr) starts_.push_back(letters_.append(text, size).size());
    slots_[at] = {key, position};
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

#endif  // RANKINF_CORE_LABEL_TABLE_H_
