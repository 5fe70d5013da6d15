#include "sim/model/tour.hpp"

#include <cmath>
#include <stdexcept>

#include "sim/engines/driver.hpp"
#include "tests/support/catch.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

/// Takes the first open stop and one stopover everywhere, unless told to misbehave.
struct Scripted : Policy {
  int next_stop(const Situation& now) override {
    if (throws) throw std::runtime_error("lost");
    return always.value_or(now.unvisited.front());
  }
  double stopover(const Situation& /*now*/) override { return stay; }

  double stay = 6;
  std::optional<int> always;
  bool throws = false;
};

Scenario two_stops() {
  return {
      .travel_cost = 0.5,
      .stops =
          {{.name = "depot", .due = 70, .weight = 3},
           {.name = "a", .due = 22, .ready = 20, .weight = 2, .stopover = 10, .min_stopover = 4, .stopover_cost = 1},
           {.name = "b", .due = 50, .stopover = 6, .min_stopover = 6}},
      .travel = {{0, 10, 99}, {99, 0, 20}, {30, 99, 0}}};
}

TEST_CASE("a flat price is paid once for any lateness, beside the weight, and never for rounding") {
  const StopTerms stop{.due = 50, .weight = 2, .late_cost = 30};
  const auto cost_at = [&](double arrival) { return stop.cost_of_lateness(stop.serve(arrival, 5).tardiness); };
  CHECK(cost_at(45) == 0);
  CHECK(cost_at(45 + 1e-11) == 0);
  CHECK(cost_at(45.001) == Approx(30.002));
  CHECK(cost_at(55) == 30 + 2 * 10);
}

DayOutcome outcome_of(const Scenario& scenario, Policy& policy, const Start& start = {}) {
  Driver driver(policy, "scripted");
  return play_mean_day(scenario, Roads(scenario, {}), driver, start).outcome();
}

TEST_CASE("a day costs its lateness, its cuts and its road") {
  // a: wait until 20, leave at 26, 4 late. b: leave at 52, 2 late. Home at 82, 12 late.
  Scenario scenario = two_stops();
  Scripted policy;
  const DayOutcome day = outcome_of(scenario, policy);
  CHECK(day.tardiness_cost == 2 * 4 + 2 + 3 * 12);
  CHECK(day.stopover_cost == 4);
  CHECK(day.travel_cost == 30);
  CHECK(day.duration == 82);
  CHECK(day.late_stops == 3);

  scenario.due_at = DueAt::arrival;
  CHECK(outcome_of(scenario, policy).tardiness_cost == 3 * 12);
  scenario.returns = false;
  CHECK(outcome_of(scenario, policy).cost() == 4 + 15);
  CHECK(outcome_of(scenario, policy).duration == 52);
}

TEST_CASE("a day is stepped from outside, with no policy") {
  const Scenario scenario = two_stops();
  Tour tour(scenario);
  REQUIRE(tour.due() == Due::next_stop);
  tour.leave_for(1);
  REQUIRE(tour.due() == Due::arrival);
  tour.arrive(10);
  REQUIRE(tour.due() == Due::stopover);
  CHECK(tour.situation().travelled == 10);

  Tour unhurried = tour;
  unhurried.stay(10);
  tour.stay(4);
  CHECK(unhurried.time() == 30);
  CHECK(tour.time() == 24);

  tour.leave_for(2);
  tour.arrive(44);
  tour.stay(6);
  REQUIRE(tour.due() == Due::arrival);
  CHECK(tour.heading() == 0);
  tour.arrive(80);
  CHECK(tour.due() == Due::nothing);
  // a is cut by 6 and 2 late, b is on time, the return is 10 late, and 60 are driven.
  CHECK(tour.outcome().cost() == 6 + 2 * 2 + 3 * 10 + 30);
}

TEST_CASE("a step that is refused leaves the day as it was") {
  const Scenario scenario = two_stops();
  Tour tour(scenario);
  CHECK_THROWS_AS(tour.arrive(10), std::logic_error);
  CHECK_THROWS_AS(tour.leave_for(0), BrokenRule);
  tour.leave_for(1);
  CHECK_THROWS_AS(tour.stay(5), std::logic_error);
  tour.arrive(10);
  CHECK_THROWS_AS(tour.stay(11), BrokenRule);
  CHECK(tour.due() == Due::stopover);
  CHECK(tour.time() == 10);
  CHECK(tour.outcome().cost() == 5);
}

TEST_CASE("a tour can begin in the middle of a round") {
  // From a at 100: leave b at 126, home at 156.
  Scripted policy;
  CHECK(outcome_of(two_stops(), policy, {.visited = {1}, .time = 100}).cost() == 76 + 3 * 86 + 25);
}

TEST_CASE("a stopover cut to meet a due date is not late by rounding") {
  for (int i = 1; i < 1000; ++i) {
    const Stop stop{.name = "a", .due = 100.1};
    REQUIRE(StopTerms::of(stop, DueAt::completion).serve(i * 0.0937, stop.due - i * 0.0937).tardiness == 0);
  }
}

TEST_CASE("a policy that breaks a rule is named, with the day and the state") {
  const Scenario scenario = two_stops();
  Scripted policy;
  const auto fault = [&] {
    try {
      outcome_of(scenario, policy);
    } catch (const PolicyError& error) {
      return std::string(error.what());
    }
    return std::string("none");
  };
  policy.always = 1;
  CHECK(
      fault() ==
      R"(policy "scripted" on day 0, at "a" at time 26 with "b" unvisited: picked stop 1 ("a"), which is already visited)");
  policy.always = 7;
  CHECK_THAT(fault(), Catch::Contains("stop 7, which does not exist"));
  policy.always.reset();
  policy.stay = 3;
  CHECK_THAT(fault(), Catch::Contains("stopover of 3, but it must be from 4 to 10"));
  policy.stay = std::nan("");
  CHECK_THAT(fault(), Catch::Contains("stopover of nan"));
  policy.throws = true;
  CHECK_THAT(fault(), Catch::Contains("threw: lost"));
}

}  // namespace
}  // namespace tourloop
