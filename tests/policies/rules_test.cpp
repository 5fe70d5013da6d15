
#include "policies/dispatch_rule.hpp"
#include "tests/policies/support/playing.hpp"
#include "tests/policies/support/random_rounds.hpp"
#include "tests/support/catch.hpp"

namespace tourloop::test {
namespace {

Scenario urgent_but_far() {
  return {.stops = {{"depot"}, {"near", 300}, {"far", 60}, {"twin", 300}},
          .travel = {{0, 10, 50, 10}, {10, 0, 45, 5}, {50, 45, 0, 45}, {10, 5, 45, 0}}};
}

TEST_CASE("edd and nearest go by due date and by distance, and ties to the first in the file") {
  const Scenario scenario = urgent_but_far();
  CHECK(driven(scenario, *solved(scenario, "edd")).order == std::vector{2, 1, 3});
  CHECK(driven(scenario, *solved(scenario, "nearest")).order == std::vector{1, 3, 2});
}

TEST_CASE("atcs's look-aheads trade urgency against distance, and its defaults find the better trade") {
  const Scenario scenario = urgent_but_far();
  CHECK(driven(scenario, *solved(scenario, "atcs:k1=0.01,k2=100")).order.front() == 2);
  CHECK(driven(scenario, *solved(scenario, "atcs:k1=1000,k2=0.01")).order.front() == 1);
  CHECK(driven(scenario, *solved(scenario, "atcs")).cost == 0);
}

TEST_CASE("a rule cuts a stopover only to meet that stop's due date, and only where that pays") {
  Stop stop{.name = "a", .due = 100, .ready = 85, .weight = 2, .stopover = 20, .min_stopover = 5, .stopover_cost = 1};
  CHECK(dispatch_stopover(StopTerms::of(stop, DueAt::completion), 10) == 15);
  CHECK(dispatch_stopover(StopTerms::of(stop, DueAt::completion), 92) == 8);
  CHECK(dispatch_stopover(StopTerms::of(stop, DueAt::completion), 99) == 5);
  CHECK(dispatch_stopover(StopTerms::of(stop, DueAt::arrival), 99) == 20);
  stop.stopover_cost = 2;
  CHECK(dispatch_stopover(StopTerms::of(stop, DueAt::completion), 99) == 20);
}

TEST_CASE("reopt keeps to fixed's plan on time, and after a late start lies between it and dp") {
  double kept = 0;
  double replanned = 0;
  double best = 0;
  for (int seed = 0; seed < 20; ++seed) {
    Dice dice(14000 + seed);
    const Scenario scenario = delivery_round(dice, 8);
    const auto reopt = solved(scenario, "reopt");
    CHECK(driven(scenario, *reopt).cost == Approx(predicted(scenario, "fixed")));
    const Start late{.time = 70};
    const double cost = driven(scenario, *reopt, {}, late).cost;
    const double in_order = driven(scenario, *solved(scenario, "fixed:stopover=arrival"), {}, late).cost;
    CHECK(cost <= in_order + 1e-9);
    kept += in_order;
    replanned += cost;
    best += predicted(scenario, "dp", {}, late);
  }
  CHECK(replanned >= best);
  CHECK(replanned < (kept + best) / 2);
}

}  // namespace
}  // namespace tourloop::test
