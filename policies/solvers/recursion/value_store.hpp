#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

// Region-based allocation for the values of a sweep.
// Invariant: a block is freed when the last value in it has been used.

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

/// Packs the values of consecutive nodes into one block for each last stop. Those are used up at about the same time,
/// so blocks are freed almost as early as single values would be, for a small share of the allocations.
template <class Element>
class ValueStore {
 public:
  /// Room for a value, which `array` borrows until the next call and owns after `seal`.
  std::span<Element> add(int last, std::size_t size, StoredArray<Element>& array) {
    if (staged_.size() < used_ + size) staged_.resize(2 * (used_ + size));
    entries_.push_back({last, used_, size, &array});
    used_ += size;
    array = borrowed(&staged_[used_ - size]);
    return {&staged_[used_ - size], size};
  }

  void seal() {
    for (const Entry& entry : entries_) {
      if (blocks_.size() <= static_cast<std::size_t>(entry.last)) blocks_.resize(entry.last + 1);
      blocks_[entry.last].size += entry.size;
    }
    for (const Entry& entry : entries_) {
      Block& block = blocks_[entry.last];
      if (!block.elements) {
        block.elements = std::make_shared<std::vector<Element>>();
        block.elements->reserve(block.size);
      }
      *entry.array = {block.elements,
                      block.elements->data() + std::exchange(block.handed_out, block.handed_out + entry.size)};
    }
    // Apart from the loop above, whose counting of owners would wait for each copy to reach memory.
    for (const Entry& entry : entries_) {
      std::vector<Element>& elements = *blocks_[entry.last].elements;
      elements.insert(elements.end(), staged_.data() + entry.first, staged_.data() + entry.first + entry.size);
    }
    clear();
  }

  /// This thread's store, emptied. It keeps its room from one use to the next.
  static ValueStore& of_thread() {
    thread_local ValueStore store;
    store.clear();
    return store;
  }

 private:
  struct Entry {
    int last = 0;
    std::size_t first = 0;
    std::size_t size = 0;
    StoredArray<Element>* array = nullptr;
  };
  struct Block {
    std::size_t size = 0;
    std::size_t handed_out = 0;
    std::shared_ptr<std::vector<Element>> elements;
  };

  void clear() {
    used_ = 0;
    entries_.clear();
    blocks_.clear();
  }

  std::vector<Element> staged_;
  std::size_t used_ = 0;
  std::vector<Entry> entries_;
  std::vector<Block> blocks_;
};

}  // namespace tourloop
