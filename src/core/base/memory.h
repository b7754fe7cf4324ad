// Room for large vectors. The first write to each fresh page of memory costs a fault, and on a
// large graph those take as long as the arithmetic.
#ifndef RANKINF_CORE_BASE_MEMORY_H_
#define RANKINF_CORE_BASE_MEMORY_H_

#include <memory>

#include "context.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace rankinf {

// Large pages need 512 times fewer faults. This is only a hint, and only Linux takes it.
template <class Entry>
void prefer_large_pages(Entry* entries, Index count) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kPage = std::size_t{1} << 21;
  void* start = entries;
  std::size_t bytes = count * sizeof(Entry);
  if (std::align(kPage, kPage, start, bytes) != nullptr) {
    madvise(start, bytes / kPage * kPage, MADV_HUGEPAGE);
  }
#else
  static_cast<void>(entries);
  static_cast<void>(count);
#endif
}

// Room that is written before it is read, and so need not be filled first.
template <class Entry>
std::unique_ptr<Entry[]> uninitialised(Index count) {
  std::unique_ptr<Entry[]> room(new Entry[count]);
  prefer_large_pages(room.get(), count);
  return room;
}

// An empty vector with room for `count` entries.
template <class Entry>
std::vector<Entry> reserved(Index count) {
  std::vector<Entry> entries;
  entries.reserve(count);
  prefer_large_pages(entries.data(), count);
  return entries;
}

}  // namespace rankinf

#endif  // RANKINF_CORE_BASE_MEMORY_H_
