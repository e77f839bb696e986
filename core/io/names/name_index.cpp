#include "core/io/names/name_index.hpp"

namespace stabletree {
namespace {

Buffer<std::string_view> views_of(std::span<const std::string> names, const Loop& loop) {
  Buffer<std::string_view> views(names.size());
  for_each_index(loop, names.size(), [&](std::size_t i) { views[i] = names[i]; });
  return views;
}

}  // namespace

NameIndex::NameIndex(Buffer<std::string_view> names, const Loop& loop)
    : names_(std::move(names)), firsts_(names_.size()) {
  while (!build(loop)) seed_ = folded_product(seed_ + 1);
}

NameIndex::NameIndex(std::span<const std::string> names, const Loop& loop)
    : NameIndex(views_of(names, loop), loop) {}

/// False if two different names have the same hash under this seed.
bool NameIndex::build(const Loop& loop) {
  Buffer<std::uint64_t> keys(names_.size());
  for_each_index(loop, keys.size(), [&](std::size_t i) { keys[i] = key_of(names_[i]); });
  keys_.emplace(
      keys.size(), [&](std::size_t i) { return keys[i]; }, loop);
  const bool are_distinct = first_repeat() == absent;
  return 0 == sum_over<std::size_t>(loop, keys.size(), [&](std::size_t i) {
           if (!are_distinct && i + lookahead < keys.size()) keys_->prefetch(keys[i + lookahead]);
           firsts_[i] = are_distinct ? static_cast<std::uint32_t>(i) : keys_->find(keys[i]);
           return keys[i] >= hashed && firsts_[i] != i && names_[firsts_[i]] != names_[i];
         });
}

std::uint64_t NameIndex::hash(std::string_view name) const {
  std::uint64_t bits = folded_product(seed_ + name.size());
  std::uint64_t word = 0;
  if (name.size() < sizeof word) {
    for (const char letter : name) word = word << 8U | static_cast<std::uint8_t>(letter);
  } else {
    for (std::size_t i = 0; i + sizeof word < name.size(); i += sizeof word) {
      std::memcpy(&word, &name[i], sizeof word);
      bits = folded_product(bits ^ word);
    }
    std::memcpy(&word, &name[name.size() - sizeof word], sizeof word);
  }
  return hashed | folded_product(bits ^ word) >> 2U;
}

std::uint32_t NameIndex::find(std::string_view name) const {
  const std::uint32_t position = keys_->find(key_of(name));
  return position != absent && names_[position] == name ? position : absent;
}

}  // namespace stabletree
