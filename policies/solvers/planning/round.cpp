#include "policies/solvers/planning/round.hpp"

#include <algorithm>
#include <numeric>

namespace tourloop {
namespace {

/// Drops what can't matter, so that solvers need test only one of `due` and `weight`.
Stop for_planning(Stop stop) {
  if (stop.due == never || stop.weight == 0) {
    stop.due = never;
    stop.weight = 0;
  }
  return stop;
}

}  // namespace

Round::Round(const Scenario& scenario, const Traffic& belief, const Start& start)
    : numbers{0},
      places(scenario.stops.size()),
      origin(start.visited.empty() ? 0 : start.visited.back()),
      returns(scenario.returns && scenario.size() > 1),
      due_at(scenario.due_at),
      travel_cost(scenario.travel_cost),
      time(start.time.value_or(0)),
      roads(std::make_shared<const Roads>(scenario, belief)) {
  const Stop& depot = scenario.stops.front();
  stops.push_back(for_planning({.name = depot.name, .due = depot.due, .weight = returns ? depot.weight : 0}));
  for (int number = 1; number < scenario.size(); ++number) {
    if (std::ranges::find(start.visited, number) != start.visited.end()) continue;
    places[number] = static_cast<int>(stops.size());
    numbers.push_back(number);
    stops.push_back(for_planning(scenario.stops[number]));
  }
  works.reserve(stops.size() * stops.size());
  for (int from = 0; from <= size(); ++from) {
    for (int to = 0; to <= size(); ++to) {
      const bool exists = is_driven(to) && (from != to || size() == 0);
      works.push_back(exists ? roads->mean_work(origin_of(from), numbers[to]) : 0);
    }
  }
  if (roads->has_windows()) speeds = roads->speeds();
}

bool Round::has_closures() const {
  constexpr double all_but_closed = 0.2;
  return std::ranges::any_of(speeds, [](const SpeedProfile& profile) {
    return profile.range_between(-never, never).slowest < all_but_closed;
  });
}

Order Round::file_order() const {
  Order order(size());
  std::iota(order.begin(), order.end(), 1);
  return order;
}

Order Round::nearest_order() const {
  Order order = file_order();
  int at = 0;
  for (auto next = order.begin(); next != order.end(); at = *next++) {
    std::iter_swap(next, std::ranges::min_element(next, order.end(), {}, [&](int to) { return work(at, to); }));
  }
  return order;
}

double Round::rough_duration() const {
  double duration = 0;
  int at = 0;
  for (const int next : nearest_order()) {
    duration += work(at, next) + stops[next].stopover;
    at = next;
  }
  return duration + work(at, 0);
}

double Round::top_speed() const {
  double top = 1;
  for (const SpeedProfile& profile : speeds) top = std::max(top, profile.range_between(-never, never).fastest);
  return top;
}

double Round::latest_end(double departure) const {
  const double most_work = std::ranges::max(works);
  const double longest_stopover = std::ranges::max(stops, {}, &Stop::stopover).stopover;
  double end = std::max(departure, std::ranges::max(stops, {}, &Stop::ready).ready);
  for (int driven = 0; driven <= size(); ++driven) {
    double latest = end + most_work;
    for (const SpeedProfile& profile : speeds) latest = std::max(latest, profile.arrival(end, most_work));
    end = latest + longest_stopover;
  }
  return end;
}

void Round::keep_windows_for(double earliest_departure, double latest_departure) {
  if (!has_windows()) return;
  const double end = latest_end(latest_departure);
  for (SpeedProfile& profile : speeds) profile = profile.within(earliest_departure, end);
  if (std::ranges::all_of(speeds, &SpeedProfile::constant)) speeds.clear();
}

}  // namespace tourloop
