#include "tests/policies/support/working_days.hpp"

#include <algorithm>
#include <numeric>

#include "policies/solvers/planning/shuffled.hpp"
#include "sim/model/order_rules.hpp"

namespace tourloop::test {
namespace {

/// Makes the rows and columns of stops that have a `place` repeat that stop's.
void repeat_places(const Scenario& scenario, std::vector<std::vector<double>>& travel) {
  const auto own = travel;
  for (int from = 0; from < scenario.size(); ++from) {
    for (int to = 0; to < scenario.size(); ++to) {
      travel[from][to] = own[scenario.stops[from].place.value_or(from)][scenario.stops[to].place.value_or(to)];
    }
  }
}

}  // namespace

void add_after(Dice& dice, Scenario& scenario, int one_in) {
  std::vector<int> order(scenario.stops.size() - 1);
  std::iota(order.begin(), order.end(), 1);
  KeyedGenerator random(dice.between(0, 1000));
  order = shuffled(order, random);
  for (Stop& stop : scenario.stops) stop.after.clear();
  for (int position = 1; position < std::ssize(order); ++position) {
    if (dice.one_in(one_in)) scenario.stops[order[position]].after = {order[dice.between(0, position - 1)]};
  }
}

Scenario with_working_day(Dice& dice, Scenario scenario) {
  const int stops = scenario.size() - 1;
  if (dice.one_in(2)) add_after(dice, scenario, 2);
  if (dice.one_in(3)) scenario.stops.back().place = dice.between(0, stops - 1);
  repeat_places(scenario, scenario.travel);
  scenario.duration_cost = dice.one_of({0, 0.125, 0.25, 0.5, 1.5, 4});
  scenario.latest_start = dice.one_of({0, 7, 20, 45});
  for (int stop = 1; stop <= stops; ++stop) {
    if (!dice.one_in(3)) continue;
    scenario.stops[stop].ready = dice.between(20, 25 * stops + 20);
    scenario.stops[stop].due = scenario.stops[stop].ready + dice.between(5, 40);
  }
  return scenario;
}

Scenario with_late_costs(Dice& dice, Scenario scenario) {
  const bool counts_late_stops = dice.one_in(5);
  for (Stop& stop : scenario.stops) {
    stop.late_cost = counts_late_stops ? 1 : dice.one_of({0, 0.5, 3, 10, 10, 40, 40, 1e5});
    if (counts_late_stops || dice.one_in(3)) stop.weight = 0;
    if (counts_late_stops) stop.stopover_cost /= 16;
  }
  return scenario;
}

Scenario with_loads(Dice& dice, Scenario scenario) {
  const int stops = scenario.size() - 1;
  Order order(stops);
  std::iota(order.begin(), order.end(), 1);
  KeyedGenerator random(dice.between(0, 1000));
  order = OrderRules(scenario).repaired(shuffled(order, random));
  const int measures = dice.between(1, 2);
  std::vector<Amount> loads(stops + 1, Amount(measures));
  // On board after from `first` to `last` stops are served.
  const auto carried = [&](int first, int last) {
    Amount amount(measures);
    for (int measure = 0; measure < measures; ++measure) {
      amount[measure] = dice.between(0, 9);
      for (int served = first; served <= last; ++served) loads[served][measure] += amount[measure];
    }
    return amount;
  };
  for (int position = 0; position < stops; ++position) {
    Stop& stop = scenario.stops[order[position]];
    if (dice.one_in(2)) {
      const int loaded = dice.one_in(3) ? dice.between(0, position) : 0;
      if (loaded > 0) stop.loaded_at = order[loaded - 1];
      stop.deliver = carried(loaded, position);
    }
    if (dice.one_in(2)) {
      const int last = dice.one_in(3) ? dice.between(position + 1, stops) : stops;
      if (last < stops) stop.unloaded_at = order[last];
      stop.collect = carried(position + 1, last);
    }
  }
  scenario.capacity.assign(measures, 0);
  for (const Amount& load : loads)
    std::ranges::transform(load, scenario.capacity, scenario.capacity.begin(), std::ranges::max);
  return scenario;
}

std::vector<TimedTravel> timed_travel_for(Dice& dice, const Scenario& scenario) {
  std::vector<TimedTravel> parts;
  for (double from = dice.between(-10, 20); parts.size() < 3; from = parts.back().to + dice.one_of({0, 0, 9})) {
    TimedTravel& part =
        parts.emplace_back(TimedTravel{from, from + dice.between(10, 12 * scenario.size()), scenario.travel});
    for (auto& row : part.travel) {
      for (double& leg : row) leg *= dice.one_of({0, 0.5, 1, 1, 2, 2});
    }
    repeat_places(scenario, part.travel);
  }
  return parts;
}

Traffic few_valued_traffic(Dice& dice, const Scenario& scenario) {
  const std::vector<Distribution> stays{Constant{1},
                                        Constant{1.5},
                                        Empirical{{0.5, 1.5}},
                                        Empirical{{1, 2}, {3, 1}},
                                        Empirical{{0, 1.25}, {1, 4}},
                                        Empirical{{1, 6}, {500, 1}}};
  const auto any_stay = [&] { return stays[dice.between(0, static_cast<int>(stays.size()) - 1)]; };
  Traffic traffic{.name = "mixed", .stopover_noise = any_stay()};
  if (dice.one_in(2)) traffic.stops = {{{dice.between(1, scenario.size() - 1)}, any_stay()}};
  if (dice.one_in(2)) {
    traffic.noise = Empirical{{0.5, 1.5}};
  } else if (dice.one_in(2)) {
    traffic.incidents = {0.1, Constant{20}};
  } else if (dice.one_in(2)) {
    traffic.day = Empirical{{1, 2}, {9, 1}};
  }
  if (dice.one_in(4)) traffic.start_delay = Empirical{{-4, 12}};
  if (dice.one_in(3)) traffic.travel_by_time = timed_travel_for(dice, scenario);
  if (dice.one_in(5)) traffic.speed = {{30, 60, dice.one_of({0, 0.5})}};
  return traffic;
}

}  // namespace tourloop::test
