#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "sim/rules.hpp"
#include "sim/world.hpp"
#include "tourloop/policy.hpp"

namespace tourloop {

/// One stop's sums over a run of days.
struct StopTotals {
  std::int64_t late_days = 0;
  double tardiness = 0;
  double stopover = 0;

  void add(double day_tardiness, double day_stopover) {
    late_days += day_tardiness > 0 ? 1 : 0;
    tardiness += day_tardiness;
    stopover += day_stopover;
  }
};

/// What one policy met on consecutive days.
struct Outcomes {
  std::vector<DayOutcome> days;
  std::vector<StopTotals> stops;  ///< By stop number; the depot's are those of the return.
};

/// Plays one strategy in one world. Each thread has its own; the world and the strategy must outlive it.
class Engine {
 public:
  virtual ~Engine() = default;

  /// Replaces `outcomes` with those of `count` days from `first_day`: the same bits for the same two arguments.
  virtual void run(std::int64_t first_day, int count, Outcomes& outcomes) = 0;
};

/// The engine that computes each arrival itself. `policy_name` is for messages.
std::unique_ptr<Engine> make_direct_engine(const World& world, const Strategy& strategy, std::string policy_name);

}  // namespace tourloop
