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
/// `is_its_turn()` comes before each call of the decider. Where it is false the loop returns false, and can be entered
/// again.
template <class State, class Decider, class Travel, class StayFactor, class AfterVisit, class IsItsTurn>
bool drive_while(State& day, Decider& decider, const Travel& travel, const StayFactor& stay_factor,
                 const AfterVisit& after_visit, const IsItsTurn& is_its_turn) {
  while (day.due() != Due::nothing) {
    if (day.due() == Due::next_stop) {
      if (!is_its_turn()) return false;
      decider.choose_next_stop(day);
    }
    if (day.due() == Due::arrival) day.arrive(travel(day));
    if (day.due() == Due::stopover) {
      if (!is_its_turn()) return false;
      decider.choose_stopover(day, stay_factor(day));
    }
    after_visit(day);
  }
  if (!is_its_turn()) return false;
  decider.end_day(day);
  return true;
}

template <class State, class Decider, class Travel, class StayFactor, class AfterVisit>
void drive(State& day, Decider& decider, const Travel& travel, const StayFactor& stay_factor,
           const AfterVisit& after_visit) {
  drive_while(day, decider, travel, stay_factor, after_visit, [] { return true; });
}

template <class State, class Decider, class Travel, class StayFactor>
void drive(State& day, Decider& decider, const Travel& travel, const StayFactor& stay_factor) {
  drive(day, decider, travel, stay_factor, [](const State&) {});
}

}  // namespace tourloop
