#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "policies/solvers/grid/grid_step.hpp"
#include "policies/solvers/grid/padded_value.hpp"

// The stopover where the stay is random, which is a newsvendor problem at each time. It is solved by enumeration.
// Invariant: of stopovers that cost the same to rounding, the shortest is taken.

namespace tourloop {

/// The mean stays that are tried at a stop whose stay is random: evenly spaced, from the shortest to the full one.
struct StayChoices {
  std::vector<LegTaps> stays;     ///< Empty where the stay is certain.
  std::int64_t first_offset = 0;  ///< The least of all their taps, or 0.
};

/// By place.
std::vector<StayChoices> stay_choices(const Round& round, const DiscreteTraffic& traffic, const GridStep& step);

/// The choice of a stopover whose stay is random. The spread grows with the stopover, so each choice has a convolution
/// of its own, and the cheapest wins at each point.
class StayStep {
 public:
  StayStep(const Round& round, const TimeGrid& grid) : round_(round), grid_(grid) {}

  /// From the cost by the time of completion, writes that by the time at which service begins, on the same points.
  /// Appends one rule, which holds mean stays.
  void choose(int place, const StayChoices& choices, const GridValue& completed, std::span<float> costs,
              AimRules& rules);

 private:
  const Round& round_;
  const TimeGrid& grid_;
  PaddedValue padded_;
  std::vector<Tap> laid_taps_;
  std::vector<float> row_;
  std::vector<std::int32_t> best_;
};

}  // namespace tourloop
