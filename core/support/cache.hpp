// Help for loops that jump about in arrays larger than the cache.
#pragma once

#include <sys/mman.h>

#include <algorithm>
#include <memory>
#include <vector>

namespace stabletree {

/// How far ahead to prefetch: about as many cache misses as a core keeps in flight.
inline constexpr std::size_t lookahead = 16;

inline constexpr std::size_t small_page = std::size_t{1} << 12U;
inline constexpr std::size_t huge_page = std::size_t{1} << 21U;

/// With small pages, a random access waits longer for its address than for its data.
inline void advise_huge_pages(void* start, std::size_t bytes) {
  if (std::align(huge_page, huge_page, start, bytes) != nullptr)
    ::madvise(start, bytes / huge_page * huge_page, MADV_HUGEPAGE);
}

/// Reserves room, on huge pages if it is new and large.
template <class T, class Allocator>
void reserve_huge(std::vector<T, Allocator>& vector, std::size_t size) {
  if (size <= vector.capacity()) return;
  vector.reserve(std::max(size, vector.capacity() / 2 * 3));
  advise_huge_pages(vector.data(), vector.capacity() * sizeof(T));
}

template <class T>
void resize_huge(std::vector<T>& vector, std::size_t size) {
  reserve_huge(vector, size);
  vector.resize(size);
}

template <class T>
struct BufferAllocator : std::allocator<T> {
  BufferAllocator() = default;
  template <class Other>
  explicit BufferAllocator(const BufferAllocator<Other>& /*other*/) {}

  T* allocate(std::size_t count) {
    T* const start = std::allocator<T>::allocate(count);
    advise_huge_pages(start, count * sizeof(T));
    return start;
  }
  void construct(T* /*place*/) {}
};

/// A vector on huge pages whose new items are left unset, so that no one thread must first pass over them
/// all.
template <class T>
using Buffer = std::vector<T, BufferAllocator<T>>;

}  // namespace stabletree
