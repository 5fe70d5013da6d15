#include "policies/solvers/exact/leg_step.hpp"

namespace tourloop {

LegStep::LegStep(const Round& round, const Rounding& rounding)
    : round_(round), driven_(rounding), envelope_(rounding, TieRule::level_longest) {}

Option LegStep::option(int from, const Onward& onward) {
  const double work = round_.work(from, onward.stop);
  if (!round_.has_windows() || work == 0 || round_.speed(from, onward.stop).constant()) {
    return {onward.curve, work, round_.travel_cost * work};
  }
  const SpeedProfile& speed = round_.speed(from, onward.stop);
  if (range_to_ == far_time) return {before_leg(onward.curve, speed, work, round_.travel_cost, driven_)};
  return {before_leg(onward.curve, speed.around(range_from_, range_to_), work, round_.travel_cost, driven_)};
}

const LowerEnvelope& LegStep::best_of(int from, std::span<const Onward> onward) {
  envelope_.begin(option(from, onward.front()), 0);
  for (std::size_t i = 1; i < onward.size(); ++i) envelope_.add(option(from, onward[i]), static_cast<int>(i));
  return envelope_;
}

int owner_at(const LowerEnvelope& envelope, const Rounding& rounding, double time) {
  return envelope.owners()[piece_at(envelope.curve(), time + rounding.of_time(time))];
}

}  // namespace tourloop
