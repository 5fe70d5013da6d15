#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <memory>
#include <mutex>
#include <utility>
#include <vector>

#include "sim/engines/stop_log.hpp"

// A shortcut. A day's queues follow from when each vehicle reaches and leaves each contested dock. So if another
// policy's vehicles, made to wait as long, keep those times to the bit, SimGrid would find the same queues for them.
// That is usual where vehicles load before they have any choice to make, and holds whenever days are played again.

namespace tourloop {

/// A row of days for each stop at which a queue can form, in the order of the vehicles and then of their stops.
using ContestedTimes = std::vector<std::vector<StopTimes>>;

/// What SimGrid has lately found for the days of one fleet. Threads share one.
class KnownQueues {
 public:
  struct Days {
    const World* worlds = nullptr;  ///< The first vehicle's. They outlive this.
    std::int64_t first = 0;
    int count = 0;

    bool operator==(const Days&) const = default;
  };

  /// Forgets the oldest, once it holds some megabytes.
  void add(const Days& days, ContestedTimes times);
  /// The newest first.
  [[nodiscard]] std::vector<std::shared_ptr<const ContestedTimes>> find(const Days& days) const;

 private:
  mutable std::mutex mutex_;
  std::deque<std::pair<Days, std::shared_ptr<const ContestedTimes>>> known_;
  std::size_t visits_ = 0;
};

}  // namespace tourloop
