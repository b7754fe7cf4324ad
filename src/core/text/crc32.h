// The checksum of zip archives. Base R has none, and linking zlib for it would add a system
// requirement to the package.
#ifndef RANKINF_CORE_TEXT_CRC32_H_
#define RANKINF_CORE_TEXT_CRC32_H_

#include <cstdint>

#include "../base/context.h"

namespace rankinf {

class Crc32 {
 public:
  Crc32() {
    constexpr std::uint32_t kPolynomial = 0xedb88320;
    for (std::uint32_t byte = 0; byte < 256; ++byte) {
      std::uint32_t rest = byte;
      for (Index later = 0; later < kBytesAtOnce; ++later) {
        for (int bit = 0; bit < 8; ++bit) rest = (rest >> 1) ^ (kPolynomial * (rest & 1));
        table_[later][byte] = rest;
      }
    }
  }

  // The checksum of some bytes, given that of those before them, which is 0 at the start.
  std::uint32_t extend(std::uint32_t before, const unsigned char* bytes, Index count) const {
    std::uint32_t rest = ~before;
    Index k = 0;
    for (; k + kBytesAtOnce <= count; k += kBytesAtOnce) {
      const unsigned char* b = bytes + k;
      rest = table_[7][b[0] ^ (rest & 255)] ^ table_[6][b[1] ^ (rest >> 8 & 255)] ^
             table_[5][b[2] ^ (rest >> 16 & 255)] ^ table_[4][b[3] ^ (rest >> 24)] ^
             table_[3][b[4]] ^ table_[2][b[5]] ^ table_[1][b[6]] ^ table_[0][b[7]];
    }
    for (; k < count; ++k) rest = (rest >> 8) ^ table_[0][bytes[k] ^ (rest & 255)];
    return ~rest;
  }

 private:
  static constexpr Index kBytesAtOnce = 8;
  // What each value of a byte adds to the checksum, by the number of bytes that follow it.
  std::array<std::array<std::uint32_t, 256>, kBytesAtOnce> table_{};
};

}  // namespace rankinf

#endif  // RANKINF_CORE_TEXT_CRC32_H_
