#include "policies/solvers/planning/round.hpp"

#include <algorithm>
#include <numeric>

#include "sim/model/rules.hpp"
#include "sim/traffic/distribution.hpp"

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
      duration_cost(scenario.duration_cost),
      time(start.time.value_or(0)),
      leeway(leeway_of(scenario, start)),
      roads(std::make_shared<const Roads>(scenario, belief)) {
  const Stop& depot = scenario.stops.front();
  stops.push_back(for_planning({.name = depot.name, .due = depot.due, .weight = returns ? depot.weight : 0}));
  for (int number = 1; number < scenario.size(); ++number) {
    if (std::ranges::find(start.visited, number) != start.visited.end()) continue;
    places[number] = static_cast<int>(stops.size());
    numbers.push_back(number);
    stops.push_back(for_planning(scenario.stops[number]));
  }
  for (Stop& stop : stops) {
    for (int& earlier : stop.after) earlier = places[earlier];
    std::erase(stop.after, 0);
    has_after = has_after || !stop.after.empty();
  }
  if (roads->has_stay_factors()) scale_stays([&](int number) { return roads->mean_stay_factor(number); });
  works.reserve(stops.size() * stops.size());
  for (int from = 0; from <= size(); ++from) {
    for (int to = 0; to <= size(); ++to) {
      const bool exists = is_driven(to) && (from != to || size() == 0);
      works.push_back(exists ? roads->mean_work(origin_of(from), numbers[to]) : 0);
    }
  }
  if (roads->has_windows()) speeds = roads->speeds();
}

double Round::useful_leeway() const {
  if (leeway == 0) return 0;
  const auto has_ready = [](const Stop& stop) { return stop.ready != -never; };
  const bool spares_wages = duration_cost > 0 && (has_windows() || std::ranges::any_of(stops, has_ready));
  return spares_wages || !later_is_never_cheaper() ? leeway : 0;
}

void Round::scale_stays(const std::function<double(int)>& factor_of) {
  if (stays.empty()) {
    for (const Stop& stop : stops) stays.push_back({1, stop.stopover, stop.min_stopover, stop.stopover_cost});
  }
  for (int place = 1; place <= size(); ++place) {
    Stay& stay = stays[place];
    stay.factor = factor_of(numbers[place]);
    // A stay of next to nothing isn't cut: its price by the unit would be too large to reckon with.
    const bool can_be_cut = stay.factor > 1e-9;
    stops[place].stopover = stay.stopover * stay.factor;
    stops[place].min_stopover = (can_be_cut ? stay.min_stopover : stay.stopover) * stay.factor;
    stops[place].stopover_cost = can_be_cut ? stay.stopover_cost / stay.factor : 0;
  }
}

bool Round::has_cuts() const {
  return std::ranges::any_of(stops, [](const Stop& stop) { return stop.min_stopover < stop.stopover; });
}

double Round::cheapest_cut() const {
  double price = never;
  for (const Stop& stop : stops) {
    if (stop.min_stopover < stop.stopover) price = std::min(price, stop.stopover_cost);
  }
  return price;
}

bool Round::has_random_stay(int place) const {
  return roads->has_random_stays() && stops[place].stopover > 0 &&
         !is_constant(roads->stay_noises()[roads->stay_noise(numbers[place])]);
}

double Round::stopover_for(int place, double stay) const {
  if (stays.empty()) return stay;
  const Stay& given = stays[place];
  if (stay >= stops[place].stopover) return given.stopover;
  if (stay <= stops[place].min_stopover) return given.min_stopover;
  return std::clamp(stay / given.factor, given.min_stopover, given.stopover);
}

bool Round::is_allowed(int place, const std::vector<bool>& served) const {
  return std::ranges::all_of(stops[place].after, [&](int earlier) { return served[earlier]; });
}

bool Round::keeps_after(const Order& order) const { return !has_after || keeping_after(order) == order; }

Order Round::keeping_after(Order order) const {
  if (!has_after) return order;
  std::vector<bool> served(stops.size());
  Order waiting(order.rbegin(), order.rend());
  order.clear();
  while (!waiting.empty()) {
    const int place = waiting.back();
    const std::vector<int>& after = stops[place].after;
    const auto awaited = std::ranges::find_if(after, [&](int earlier) { return !served[earlier]; });
    if (awaited != after.end()) {
      waiting.push_back(*awaited);
      continue;
    }
    waiting.pop_back();
    if (!served[place]) order.push_back(place);
    served[place] = true;
  }
  return order;
}

bool Round::has_closures() const {
  constexpr double all_but_closed = 0.2;
  return std::ranges::any_of(speed_bounds(), [](const SpeedProfile& profile) {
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
  std::vector<bool> served(stops.size());
  int at = 0;
  const auto distance = [&](int to) { return !has_after || is_allowed(to, served) ? work(at, to) : never; };
  for (auto next = order.begin(); next != order.end(); at = *next++) {
    std::iter_swap(next, std::ranges::min_element(next, order.end(), {}, distance));
    served[*next] = true;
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
  for (const SpeedProfile& profile : speed_bounds()) top = std::max(top, profile.range_between(-never, never).fastest);
  return top;
}

double Round::latest_end(double departure) const {
  const double most_work = std::ranges::max(works);
  const double longest_stopover = std::ranges::max(stops, {}, &Stop::stopover).stopover;
  double end = std::max(departure, std::ranges::max(stops, {}, &Stop::ready).ready);
  for (int driven = 0; driven <= size(); ++driven) {
    double latest = end + most_work;
    for (const SpeedProfile& profile : speed_bounds()) latest = std::max(latest, profile.arrival(end, most_work));
    end = latest + longest_stopover;
  }
  return end;
}

void Round::keep_windows_for(double earliest_departure, double latest_departure) {
  if (!has_windows()) return;
  SpeedProfile::narrow(speeds, earliest_departure, latest_end(latest_departure + leeway));
  if (std::ranges::all_of(speed_bounds(), &SpeedProfile::constant)) speeds.clear();
}

void Round::average_windows() {
  const double span = rough_duration() + leeway;
  for (int from = 0; from <= size() && has_windows() && span > 0; ++from) {
    for (int to = 0; to <= size(); ++to) works[leg(from, to)] *= span / speed(from, to).work_between(time, time + span);
  }
  speeds.clear();
}

}  // namespace tourloop
