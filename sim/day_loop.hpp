#pragma once

namespace tourloop {

/// What a day is waiting for.
enum class Due { next_stop, arrival, stopover, nothing };

/// What is due once the vehicle is ready to leave. The return takes no decision.
constexpr Due due_on_leaving(bool stops_are_left, bool must_return) {
  if (stops_are_left) return Due::next_stop;
  return must_return ? Due::arrival : Due::nothing;
}

/// The one loop that drives a day to its end: a Tour with a Driver, or a batch of days in lockstep.
/// The engine's part is `travel(day)`, which says when the leg that has begun ends, and `stay_factor(day)`, the noise
/// of the stopover that is due. `after_visit(day)` is called once each stop is served, and after the return.
template <class State, class Decider, class Travel, class StayFactor, class AfterVisit>
void drive(State& day, Decider& decider, const Travel& travel, const StayFactor& stay_factor,
           const AfterVisit& after_visit) {
  while (day.due() != Due::nothing) {
    if (day.due() == Due::next_stop) decider.choose_next_stop(day);
    day.arrive(travel(day));
    if (day.due() == Due::stopover) decider.choose_stopover(day, stay_factor(day));
    after_visit(day);
  }
  decider.end_day(day);
}

template <class State, class Decider, class Travel, class StayFactor>
void drive(State& day, Decider& decider, const Travel& travel, const StayFactor& stay_factor) {
  drive(day, decider, travel, stay_factor, [](const State&) {});
}

}  // namespace tourloop
