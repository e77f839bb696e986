// Help for loops that jump about in arrays larger than the cache.
#pragma once

#include <sys/mman.h>

#include <memory>
#include <vector>

namespace stabletree {

/// How far ahead to prefetch: about as many cache misses as a core keeps in flight.
inline constexpr std::size_t lookahead = 16;

/// Reserves room, on huge pages if it is new and large. With small pages, a random access waits longer for
/// its address than for its data.
template <class T>
void reserve_huge(std::vector<T>& vector, std::size_t size) {
  constexpr std::size_t huge_page = std::size_t{1} << 21U;
  if (size <= vector.capacity()) return;
  vector.reserve(size);
  void* start = vector.data();
  if (std::size_t bytes = size * sizeof(T); std::align(huge_page, huge_page, start, bytes) != nullptr)
    ::madvise(start, bytes / huge_page * huge_page, MADV_HUGEPAGE);
}

template <class T>
void resize_huge(std::vector<T>& vector, std::size_t size) {
  reserve_huge(vector, size);
  vector.resize(size);
}

}  // namespace stabletree
