// Sets of edges as bits. Sizes are whole blocks of 256 bits, so that the loops vectorise without a tail.
#pragma once

#include <bit>

#include <span>
#include <vector>

#include "core/model/types.hpp"

namespace stabletree::bits {

using Word = std::uint64_t;
using Set = std::vector<Word>;
using View = std::span<const Word>;
// A typedef, since Clang drops the lowered alignment from an alias.
typedef Word Block __attribute__((vector_size(32), aligned(8), may_alias));

static_assert(alignof(Block) == alignof(Word));

inline constexpr std::size_t word_bits = 64;
inline constexpr std::size_t block_words = sizeof(Block) / sizeof(Word);

constexpr std::size_t words_for(std::size_t edge_count) {
  return (edge_count / (word_bits * block_words) + 1) * block_words;
}

inline bool contains(View set, EdgeId edge) {
  return ((set[edge / word_bits] >> (edge % word_bits)) & 1U) != 0;
}
inline void insert(std::span<Word> set, EdgeId edge) {
  set[edge / word_bits] |= Word{1} << (edge % word_bits);
}
inline void erase(std::span<Word> set, EdgeId edge) {
  set[edge / word_bits] &= ~(Word{1} << (edge % word_bits));
}

/// `result` = `a` ∩ `b`, which it may overlap. Returns whether that holds anything.
inline bool intersect(std::span<Word> result, View a, View b) {
  Block any{};
  for (std::size_t i = 0; i < result.size(); i += block_words) {
    const Block both = *reinterpret_cast<const Block*>(&a[i]) & *reinterpret_cast<const Block*>(&b[i]);
    *reinterpret_cast<Block*>(&result[i]) = both;
    any |= both;
  }
  return (any[0] | any[1] | any[2] | any[3]) != 0;
}

inline void add_all(std::span<Word> set, View other) {
  for (std::size_t i = 0; i < set.size(); i += block_words) {
    *reinterpret_cast<Block*>(&set[i]) |= *reinterpret_cast<const Block*>(&other[i]);
  }
}

/// Visits `a` ∩ `b` in ascending order.
template <class Visit>
void for_each_common(View a, View b, const Visit& visit) {
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (Word word = a[i] & b[i]; word != 0; word &= word - 1) {
      visit(static_cast<EdgeId>(i * word_bits + std::countr_zero(word)));
    }
  }
}

template <class Visit>
void for_each(View set, const Visit& visit) {
  for_each_common(set, set, visit);
}

}  // namespace stabletree::bits
