#include <numeric>

#include "policies/solvers/recursion/state_graph.hpp"
#include "tests/policies/support/exhaustive.hpp"
#include "tests/policies/support/playing.hpp"
#include "tests/policies/support/random_rounds.hpp"
#include "tests/support/catch.hpp"

namespace tourloop::test {
namespace {

std::string with_width(const std::string& policy, int width) { return policy + ":window=" + std::to_string(width); }

TEST_CASE("a graph has as many states as its estimate, and as Balas and Simonetti count") {
  const auto states_of = [](int stops, int width) {
    Order order(stops);
    std::iota(order.begin(), order.end(), 1);
    Dice dice(1);
    const StateGraph graph(Round(paper_round(dice, static_cast<int>(order.size())), {}), order, width);
    std::size_t states = 0;
    for (int visited = 1; visited <= stops; ++visited) states += graph.layer_states(visited);
    CHECK(graph_size(stops, width).states == Approx(states + 1).epsilon(1e-12));
    return states;
  };
  CHECK(states_of(99, 8) == 53440);
  CHECK(states_of(12, 12) == 12 * 2048);
  CHECK(states_of(300, 1) == 300);
}

TEST_CASE("dp in a corridor agrees with brute force in the same corridor") {
  for (int seed = 0; seed < 40; ++seed) {
    Dice dice(4000 + seed);
    const Scenario scenario = wild_round(dice, 6);
    const std::vector<int> order = driven(scenario, *solved(scenario, "fixed")).order;
    const int width = 1 + seed % 6;
    const Start late{.time = 1.0 * dice.between(10, 70)};
    CAPTURE(seed, width);
    Exhaustive exhaustive(scenario, {}, 1);
    exhaustive.keep_to(order, width);
    const auto strategy = solved(scenario, with_width("dp", width));
    REQUIRE(driven(scenario, *strategy, {}, late).cost ==
            Approx(exhaustive.closed_loop(late)).epsilon(1e-12).margin(1e-6));
    CHECK(strategy->facts().exact == (width == 6));
    CHECK(strategy->facts().window == (width == 6 ? std::nullopt : std::optional(width)));
  }
}

TEST_CASE("sdp's value falls from that of robust's order to the exact one as the corridor widens") {
  Dice dice(GENERATE(1, 2));
  const Scenario scenario = delivery_round(dice, 6);
  const Traffic traffic{.noise = Lognormal{1, 0.35}};
  double narrower = predicted(scenario, "robust:stopover=arrival", traffic);
  CHECK(predicted(scenario, "sdp:window=1", traffic) == narrower);
  CHECK(narrower <= predicted(scenario, "robust", traffic) * 1.005);
  for (int width = 2; width <= 6; ++width) {
    const double value = predicted(scenario, with_width("sdp", width), traffic);
    CHECK(value <= narrower * (1 + 1e-6));
    narrower = value;
  }
  CHECK(narrower == predicted(scenario, "sdp", traffic));
}

TEST_CASE("a corridor of width 1 keeps fixed's order and chooses stopovers on arrival") {
  Dice dice(3);
  const Scenario scenario = delivery_round(dice, 8);
  const Traffic traffic{.noise = Lognormal{1, 0.3}};
  CHECK(daily_costs(scenario, *solved(scenario, "dp:window=1,stopover=arrival"), traffic, 200) ==
        daily_costs(scenario, *solved(scenario, "fixed:stopover=arrival"), traffic, 200));
}

TEST_CASE("a round of more than 64 stops is solved in a corridor, no worse than its order") {
  Dice dice(4);
  const Scenario scenario = delivery_round(dice, 70);
  Scenario scheduled = scenario;
  scheduled.schedules = {{"given", driven(scenario, *solved(scenario, "fixed:effort=0.003")).order}};
  const double in_order = predicted(scheduled, "fixed:schedule=given");
  CHECK(predicted(scheduled, "fixed:schedule=given,stopover=arrival") == Approx(in_order));
  const auto strategy = solved(scenario, "dp:window=4,effort=0.003");
  CHECK(strategy->facts().predicted_cost.value() <= in_order + 1e-9);
  CHECK(driven(scenario, *strategy).cost == Approx(strategy->facts().predicted_cost.value()));
}

TEST_CASE("asked about a state outside its corridor, a strategy still finishes the round") {
  Dice dice(5);
  const Scenario scenario = delivery_round(dice, 7);
  const std::vector<int> order = driven(scenario, *solved(scenario, "fixed")).order;
  const Drive drive = driven(scenario, *solved(scenario, "dp:window=2"), {}, {.visited = {order.back()}, .time = 30});
  CHECK(drive.order.size() == 6);
  CHECK(drive.order.front() == order.front());
}

}  // namespace
}  // namespace tourloop::test
