#include "tests/policies/support/random_rounds.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <span>
#include <string>

namespace tourloop::test {

int seeds(int usual) {
#ifdef TOURLOOP_SANITIZED
  usual = (usual + 2) / 3;
#endif
  const char* asked = std::getenv("TOURLOOP_SEEDS");
  return asked == nullptr ? usual : std::stoi(asked);
}

Scenario paper_round(Dice& dice, int stops) {
  Scenario scenario;
  scenario.stops.push_back({.name = "depot", .due = 1.0 * dice.between(15 * stops, 30 * stops)});
  for (int i = 1; i <= stops; ++i) {
    const double shortest = dice.between(0, 5);
    scenario.stops.push_back({.name = "s" + std::to_string(i),
                              .due = 1.0 * dice.between(15, 24 * stops),
                              .weight = 1.0 * dice.between(1, 4),
                              .stopover = shortest + dice.between(0, 4),
                              .min_stopover = shortest,
                              .stopover_cost = 0.5});
  }
  scenario.travel.assign(stops + 1, std::vector<double>(stops + 1));
  for (int from = 0; from <= stops; ++from) {
    for (int to = 0; to <= stops; ++to) scenario.travel[from][to] = from == to ? 0 : 2 * dice.between(3, 14);
  }
  return scenario;
}

Scenario wild_round(Dice& dice, int stops) {
  Scenario scenario = paper_round(dice, stops);
  scenario.due_at = dice.one_in(2) ? DueAt::arrival : DueAt::completion;
  scenario.returns = !dice.one_in(4);
  scenario.travel_cost = dice.one_of({0, 0, 0.25, 3});
  const bool has_hard_due_times = dice.one_in(4);
  for (Stop& stop : scenario.stops) {
    stop.weight = has_hard_due_times && dice.one_in(2) ? 1e6 : dice.one_of({0, 0.1, 1, 2, 3.7});
    if (dice.one_in(8)) stop.due = never;
    if (&stop == &scenario.stops.front()) continue;
    stop.stopover_cost = dice.one_of({0, 0.3, 1, 2, 5});
    if (dice.one_in(3)) stop.ready = dice.between(0, 18 * stops);
  }
  for (auto& row : scenario.travel) {
    for (double& leg : row) leg = dice.one_in(10) ? 0 : leg;
  }
  return scenario;
}

Scenario delivery_round(Dice& dice, int stops) {
  Scenario scenario = paper_round(dice, stops);
  std::vector<std::pair<int, int>> places;
  for (int i = 0; i <= stops; ++i) places.emplace_back(dice.between(0, 45), dice.between(0, 45));
  for (int from = 0; from <= stops; ++from) {
    for (int to = 0; to <= stops; ++to) {
      const double distance =
          std::hypot(places[from].first - places[to].first, places[from].second - places[to].second);
      scenario.travel[from][to] = from == to ? 0 : std::round(distance) + dice.between(3, 6);
    }
  }
  const int day = 27 * stops + 20;
  scenario.stops.front().due = day;
  for (Stop& stop : std::span(scenario.stops).subspan(1)) {
    stop.due = dice.between(day / 4, day * 9 / 10);
    stop.stopover = 10;
    stop.min_stopover = 5;
  }
  return scenario;
}

Traffic windows_for(Dice& dice, const Scenario& scenario) {
  const auto window = [&] {
    const double from = dice.between(-10, 20 * scenario.size());
    return SpeedWindow{from, from + dice.between(3, 40), dice.one_of({0, 0.25, 0.5, 0.5, 2})};
  };
  return {.name = "windows",
          .speed = {window(), window()},
          .legs = {{.to = {dice.between(0, scenario.size() - 1)}, .speed = {window()}}}};
}

Start random_start(Dice& dice, const Scenario& scenario) {
  Start start{.time = dice.between(-200, 300) / 4.0};
  for (int tries = dice.between(0, 1) * dice.between(1, scenario.size()); tries > 0; --tries) {
    const int stop = dice.between(1, scenario.size() - 1);
    if (std::ranges::find(start.visited, stop) == start.visited.end()) start.visited.push_back(stop);
  }
  return start;
}

std::vector<Traffic> every_kind_of_traffic() {
  const Distribution noise = Lognormal{1, 0.3};
  const Incidents incidents{0.08, Exponential{25}};
  const std::vector<SpeedWindow> rush{{30, 90, 0.6, /*daily=*/true}};
  const std::vector<LegTraffic> closure{{.to = {1}, .speed = {{40, 85, 0}}}};
  return {{.name = "noise", .noise = noise},
          {.name = "incidents", .incidents = incidents},
          {.name = "rush", .noise = Gamma{1, 0.25}, .speed = rush},
          {.name = "closure", .noise = noise, .legs = closure},
          {.name = "start", .noise = Uniform{0.8, 1.3}, .start_delay = Triangular{-10, 0, 45}},
          {.name = "day", .noise = Lognormal{1, 0.15}, .day = Lognormal{1, 0.2}},
          {"all", noise, Gamma{1, 0.15}, Uniform{0, 20}, incidents, rush, closure}};
}

Scenario without_cuts(Scenario scenario) {
  for (Stop& stop : scenario.stops) stop.min_stopover = stop.stopover;
  return scenario;
}

Scenario rescaled(Scenario scenario, double factor, double later) {
  scenario.travel_cost /= factor;
  for (Stop& stop : scenario.stops) {
    stop.due = stop.due * factor + later;
    stop.ready = stop.ready * factor + later;
    stop.stopover *= factor;
    stop.min_stopover *= factor;
    stop.weight /= factor;
    stop.stopover_cost /= factor;
  }
  for (auto& row : scenario.travel) {
    for (double& leg : row) leg *= factor;
  }
  return scenario;
}

}  // namespace tourloop::test
