#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "sim/engines/engine.hpp"
#include "sim/engines/stop_log.hpp"
#include "sim/traffic/world.hpp"

namespace tourloop {

/// Several days that have all visited the same number of stops.
struct DayBatch {
  /// Aligned, so that no vector of it straddles two lines of the cache.
  template <class Value>
  struct alignas(64) Column : std::array<Value, World::most_days_at_once> {};

  Column<double> time = {};
  Column<int> next = {};
  Column<double> stopover = {};
  Column<std::uint64_t> state = {};  ///< The strategy's own; 0 when the day begins.
  std::size_t size = 0;
  int visited = 0;  ///< How many stops each has left behind.
};

/// A strategy that can decide for many days in one call, exactly as its policies would for each.
/// Its answers aren't checked, so this is for built-in strategies only.
class LockstepDecider {
 public:
  virtual ~LockstepDecider() = default;

  /// On departure at `time`: sets `next`.
  virtual void next_stops(DayBatch& batch) const = 0;
  /// On arrival at `next` at `time`: sets `stopover`, unless `next_stops` has committed it.
  virtual void stopovers(DayBatch& batch) const = 0;
};

/// Null unless `strategy` can play the days of `world` in lockstep.
inline const LockstepDecider* lockstep_decider(const World& world, const Strategy& strategy) {
  return world.has_given_days() ? nullptr : dynamic_cast<const LockstepDecider*>(&strategy);
}

/// Plays days side by side, one leg of each at a time, so that the processor overlaps them and draws are vectorised.
/// The plain version plays them one after another through Tour. A `log` is as for `play_alone`.
void play_in_lockstep(const World& world, const LockstepDecider& decider, double planned_start, std::int64_t first_day,
                      Outcomes& outcomes, StopLog* log = nullptr);

}  // namespace tourloop
