// Parquet's encoding DELTA_BINARY_PACKED, for 64-bit integers. A header gives the values in a
// block, the miniblocks in a block, the count and the first value. Each block then has its least
// step, a width for each miniblock, and the other steps as packed bits above that least one.
#ifndef RANKINF_CORE_TEXT_DELTA_INTEGERS_H_
#define RANKINF_CORE_TEXT_DELTA_INTEGERS_H_

#include <cstddef>
#include <cstdint>
#include <vector>

namespace rankinf {

class DeltaDecoder {
 public:
  DeltaDecoder(const unsigned char* bytes, std::size_t size) : bytes_(bytes), size_(size) {}

  // Returns false if the bytes are damaged, or do not hold `count` values. All sums wrap around, as
  // the format says.
  bool decode(std::size_t count, std::vector<std::uint64_t>* values) {
    const std::uint64_t block = varint();
    const std::uint64_t miniblocks = varint();
    if (varint() != count || miniblocks == 0 || block < miniblocks || block > kLargestBlock) {
      return false;
    }
    values->assign(1, zigzag());
    while (sound_ && values->size() < count) {
      const std::uint64_t least = zigzag();
      const std::size_t widths = at_;
      if (!skip(miniblocks)) return false;
      for (std::size_t part = 0; part < miniblocks && values->size() < count; ++part) {
        add_miniblock(bytes_[widths + part], block / miniblocks, least, count, values);
      }
    }
    return sound_ && values->size() == count;
  }

 private:
  static constexpr std::size_t kBits = 64;
  // Writers use blocks of a few hundred. The limit keeps a count of bits from overflowing.
  static constexpr std::uint64_t kLargestBlock = 1 << 24;

  void add_miniblock(std::size_t width, std::size_t length, std::uint64_t least, std::size_t count,
                     std::vector<std::uint64_t>* values) {
    // The last miniblock may lack the padding that would fill it.
    const std::size_t left = count - values->size();
    const std::size_t used = length < left ? length : left;
    const unsigned char* packed = bytes_ + at_;
    sound_ = sound_ && width <= kBits && skip((used * width + 7) / 8);
    for (std::size_t i = 0; sound_ && i < used; ++i) {
      std::uint64_t step = 0;
      for (std::size_t bit = 0, place = i * width; bit < width; ++bit, ++place) {
        step |= static_cast<std::uint64_t>((packed[place / 8] >> (place % 8)) & 1) << bit;
      }
      values->push_back(values->back() + least + step);
    }
  }

  bool skip(std::uint64_t count) {
    sound_ = sound_ && count <= size_ - at_;
    if (sound_) at_ += count;
    return sound_;
  }

  std::uint64_t varint() {
    std::uint64_t value = 0;
    for (std::size_t shift = 0; shift < kBits && skip(1); shift += 7) {
      const std::uint64_t byte = bytes_[at_ - 1];
      value |= (byte & 127) << shift;
      if (byte < 128) return value;
    }
    sound_ = false;
    return 0;
  }

  std::uint64_t zigzag() {
    const std::uint64_t value = varint();
    return (value >> 1) ^ (0 - (value & 1));
  }

  const unsigned char* bytes_;
  std::size_t size_;
  std::size_t at_ = 0;
  bool sound_ = true;
};

}  // namespace rankinf

#endif  // RANKINF_CORE_TEXT_DELTA_INTEGERS_H_
