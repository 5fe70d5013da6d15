#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>

#include "policies/solvers/grid/convolve.hpp"
#include "policies/solvers/grid/time_grid.hpp"

// How soon a leg with speed windows can end, by block of the grid, for screening next stops.
// Invariant: an answer depends only on its block, whichever threads have asked before.

namespace tourloop {

/// The least time that an amount of work takes on leaving a place within a block of points. Each is worked out when
/// first asked for, and kept in a direct-mapped cache. For any thread.
class QuickestTimes {
 public:
  /// The first two must outlive it.
  QuickestTimes(const TimeGrid& grid, const SpeedProfile& speed, int from, double work)
      : grid_(grid), speed_(speed), from_(from), work_(work) {}

  /// In steps of the grid.
  [[nodiscard]] float in_block_of(std::int64_t point) const {
    const std::int64_t first = point & -static_cast<std::int64_t>(block_points);
    const std::int64_t last = point | static_cast<std::int64_t>(block_points - 1);
    std::atomic<Entry>& slot = cache_[static_cast<std::uint64_t>(first) / block_points % cache_.size()];
    Entry entry = slot.load(std::memory_order_relaxed);
    if (entry.last_point != last) {
      entry = {static_cast<std::int32_t>(last), quickest_from(first)};
      slot.store(entry, std::memory_order_relaxed);
    }
    return entry.steps;
  }

 private:
  struct alignas(std::uint64_t) Entry {
    std::int32_t last_point;  ///< 0 in an empty entry, as no block ends there.
    float steps;
  };

  [[nodiscard]] float quickest_from(std::int64_t first) const {
    double least = never;
    for (std::size_t i = 0; i < block_points; ++i) {
      const double leaves = grid_.leaving_time(from_, static_cast<double>(first) + static_cast<double>(i));
      least = std::min(least, speed_.arrival(leaves, work_) - leaves);
    }
    return static_cast<float>(least / grid_.step());
  }

  const TimeGrid& grid_;
  const SpeedProfile& speed_;
  int from_;
  double work_;
  mutable std::array<std::atomic<Entry>, 64> cache_{};
};

}  // namespace tourloop
