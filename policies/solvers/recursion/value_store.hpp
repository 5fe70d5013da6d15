#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <memory>
#include <span>

// Region-based allocation for the values of a sweep.
// Invariant: a full block is freed when the last value in it has been used.

namespace tourloop {

/// The first of some numbers in a block that lasts for as long as any of its arrays does.
template <class Element>
using StoredArray = std::shared_ptr<const Element>;

/// A StoredArray over memory that someone else keeps.
template <class Element>
StoredArray<Element> borrowed(const Element* first) {
  return {StoredArray<Element>(), first};
}

/// Asks for the start of an array of `size` to be brought into the cache.
template <class Element>
void prefetch_array(const StoredArray<Element>& array, int size) {
  constexpr int in_a_line = 64 / sizeof(Element);
  constexpr int most_lines = 24;
  for (int i = 0; i < std::min(size, most_lines * in_a_line); i += in_a_line) __builtin_prefetch(array.get() + i);
}

/// Packs the values of consecutive nodes into blocks, by last stop. Those are used up at about the same time, so blocks
/// are freed almost as early as single values would be, for a small share of the allocations. Blocks have few sizes,
/// or the allocator would spend long in search of a fit.
template <class Element>
class ValueStore {
 public:
  /// Room for a value, which `array` then owns.
  std::span<Element> add(int last, std::size_t size, StoredArray<Element>& array) {
    Block& block = open_[last % open_.size()];
    if (block.room.size() < size || !block.elements) {
      const std::size_t bytes = std::clamp(std::bit_ceil(8 * size * sizeof(Element)), least_bytes, most_bytes);
      const std::size_t capacity = std::max(bytes / sizeof(Element), size);
      block.elements = std::make_shared_for_overwrite<Element[]>(capacity);  // NOLINT(*-avoid-c-arrays)
      block.room = {block.elements.get(), capacity};
    }
    const std::span<Element> value = block.room.first(size);
    block.room = block.room.subspan(size);
    array = {block.elements, value.data()};
    return value;
  }

  /// This thread's store. It keeps the blocks that it is filling from one use to the next.
  static ValueStore& of_thread() {
    // On the heap, as a library that is loaded late, like Python's, has only some 1,600 bytes for each thread.
    thread_local const auto store = std::make_unique<ValueStore>();
    return *store;
  }

 private:
  static constexpr std::size_t least_bytes = 1U << 14U;
  static constexpr std::size_t most_bytes = 1U << 16U;

  struct Block {
    std::shared_ptr<Element[]> elements;  // NOLINT(*-avoid-c-arrays): a vector would first clear it.
    std::span<Element> room;
  };

  std::array<Block, 32> open_;
};

}  // namespace tourloop
