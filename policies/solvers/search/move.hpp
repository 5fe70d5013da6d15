#pragma once

#include <array>
#include <cassert>
#include <functional>
#include <numeric>
#include <span>

// A move as a concatenation of runs of the current order, which lets one evaluation serve every neighbourhood.
// Invariant: the runs cover the positions from `first` until `end` once each.

namespace tourloop {

/// A change to an order: the positions from `first` until `end` are replaced by up to three runs of the same positions.
struct Move {
  struct Run {
    int first = 0;
    int end = 0;
    bool reversed = false;
  };

  int first = 0;
  int end = 0;
  std::array<Run, 3> parts = {};
  std::size_t part_count = 0;

  [[nodiscard]] std::span<const Run> runs() const {
    assert(std::transform_reduce(parts.begin(), parts.end(), 0, std::plus(),
                                 [](const Run& run) { return run.end - run.first; }) == end - first);
    return {parts.data(), part_count};
  }

  /// Takes the `length` stops from position `from`, and puts them before what is now position `to`, which lies outside
  /// them and isn't their own end.
  static Move relocation(int from, int length, int to, bool reversed = false) {
    const Run block{from, from + length, reversed};
    if (to < from) return {to, block.end, {block, Run{to, from}}, 2};
    return {from, to, {Run{block.end, to}, block}, 2};
  }
  /// Exchanges the stops at two positions, `a` before `b`.
  static Move swap(int a, int b) {
    if (b == a + 1) return relocation(b, 1, a);
    return {a, b + 1, {Run{b, b + 1}, Run{a + 1, b}, Run{a, a + 1}}, 3};
  }
  static Move reversal(int first, int end) { return {first, end, {Run{first, end, true}}, 1}; }
};

}  // namespace tourloop
