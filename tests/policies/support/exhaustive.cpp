#include "tests/policies/support/exhaustive.hpp"

#include <algorithm>
#include <utility>

#include "sim/engines/driver.hpp"

namespace tourloop::test {
namespace {

/// Returns what they added up to.
double scale_to_one(std::map<double, double>& chances) {
  double total = 0;
  for (const auto& [value, chance] : chances) total += chance;
  for (auto& [value, chance] : chances) chance /= total;
  return total;
}

std::map<double, double> chances_by_value(const Distribution& distribution) {
  if (const auto* constant = std::get_if<Constant>(&distribution)) return {{constant->value, 1}};
  const auto& [values, weights] = std::get<Empirical>(distribution);
  std::map<double, double> chances;
  for (std::size_t i = 0; i < values.size(); ++i) chances[values[i]] += weights.empty() ? 1 : weights[i];
  scale_to_one(chances);
  return chances;
}

bool matches(const std::vector<int>& stops, int stop) { return stops.empty() || std::ranges::count(stops, stop) > 0; }

bool covers(const LegTraffic& entry, int from, int to) { return matches(entry.from, from) && matches(entry.to, to); }

}  // namespace

Exhaustive::Exhaustive(Scenario scenario, Traffic traffic, double stopover_step)
    : scenario_(std::move(scenario)),
      traffic_(std::move(traffic)),
      stopover_step_(stopover_step),
      everything_((1U << scenario_.size()) - 2) {}

void Exhaustive::keep_to(std::vector<int> order, int width) {
  order_ = std::move(order);
  width_ = width;
  known_.clear();
}

Exhaustive::Chances Exhaustive::works(int from, int to, double day) const {
  const Distribution* noise = &traffic_.noise;
  for (const LegTraffic& entry : traffic_.legs) {
    if (entry.noise && covers(entry, from, to)) noise = &*entry.noise;
  }
  const bool is_one_place = scenario_.stops[from].place.value_or(from) == scenario_.stops[to].place.value_or(to);
  const double incident = is_one_place ? 0 : traffic_.incidents.probability;
  Chances all;
  for (const auto& [factor, chance] : chances_by_value(*noise)) {
    const double work = scenario_.travel[from][to] * day * factor;
    all[work] += chance * (1 - incident);
    if (incident == 0) continue;
    for (const auto& [delay, share] : chances_by_value(traffic_.incidents.delay)) {
      all[work + delay] += chance * incident * share;
    }
  }
  return all;
}

std::map<double, Exhaustive::Chances> Exhaustive::outcomes(int from, int to, const Chances& days) const {
  std::map<double, Chances> all;
  for (const auto& [day, chance_of_day] : days) {
    for (const auto& [work, chance] : works(from, to, day)) all[work][day] = chance_of_day * chance;
  }
  return all;
}

double Exhaustive::arrival(int from, int to, double time, double work) const {
  std::vector<SpeedWindow> windows = traffic_.speed;
  for (const LegTraffic& entry : traffic_.legs) {
    if (covers(entry, from, to)) windows.insert(windows.end(), entry.speed.begin(), entry.speed.end());
  }
  for (const TimedTravel& part : traffic_.travel_by_time) {
    const double usual = scenario_.travel[from][to];
    if (usual > 0 && part.travel[from][to] > 0) windows.push_back({part.from, part.to, usual / part.travel[from][to]});
  }
  while (true) {
    double speed = 1;
    double change = never;
    for (const SpeedWindow& window : windows) {
      if (window.from <= time && time < window.to) speed *= window.factor;
      if (window.to > time) change = std::min(change, window.from > time ? window.from : window.to);
    }
    speed = std::max(speed, 1e-6);
    if (work <= speed * (change - time)) return time + work / speed;
    work -= speed * (change - time);
    time = change;
  }
}

std::vector<double> Exhaustive::stopovers(int stop) const {
  std::vector<double> all{scenario_.stops[stop].min_stopover};
  while (all.back() < scenario_.stops[stop].stopover) all.push_back(all.back() + stopover_step_);
  return all;
}

std::vector<double> Exhaustive::planned_starts() const {
  std::vector<double> all{0};
  while (all.back() < scenario_.latest_start)
    all.push_back(std::min(all.back() + stopover_step_, scenario_.latest_start));
  return all;
}

Exhaustive::Chances Exhaustive::stay_factors(int stop) const {
  const Distribution* noise = &traffic_.stopover_noise;
  for (const StopTraffic& entry : traffic_.stops) {
    if (matches(entry.at, stop)) noise = &entry.stopover_noise;
  }
  return chances_by_value(*noise);
}

double Exhaustive::visit_cost(int stop, double time, double there, double stopover, double factor) const {
  const Stop& at = scenario_.stops[stop];
  const double begin = stop == 0 ? there : std::max(there, at.ready);
  const double end = begin + stopover * factor;
  const double clock = scenario_.due_at == DueAt::arrival ? begin : end;
  return scenario_.travel_cost * (there - time) + scenario_.duration_cost * (end - time) +
         at.weight * std::max(clock - at.due, 0.0) + (clock > at.due + 1e-9 ? at.late_cost : 0) +
         at.stopover_cost * (at.stopover - stopover);
}

double Exhaustive::way_home(int at, double time, const Chances& days) const {
  if (!scenario_.returns) return 0;
  double cost = 0;
  for (auto& [work, days_after] : outcomes(at, 0, days)) {
    const double chance = scale_to_one(days_after);
    const double home = arrival(at, 0, time, work);
    cost += chance * visit_cost(0, time, home, 0, 1);
  }
  return cost;
}

bool Exhaustive::can_carry(unsigned visited) const {
  const auto is_served = [&](int stop) { return (visited >> stop & 1U) != 0; };
  Amount room = scenario_.capacity;
  for (int number = 1; number < scenario_.size(); ++number) {
    const Stop& stop = scenario_.stops[number];
    const bool is_loaded = !stop.loaded_at || is_served(*stop.loaded_at);
    const bool is_unloaded = stop.unloaded_at && is_served(*stop.unloaded_at);
    if (is_served(number) ? !is_loaded : is_unloaded) return false;
    const bool is_on_board = is_served(number) ? !is_unloaded : is_loaded;
    const Amount& amount = is_served(number) ? stop.collect : stop.deliver;
    for (std::size_t i = 0; is_on_board && i < std::min(amount.size(), room.size()); ++i) room[i] -= amount[i];
  }
  return std::ranges::all_of(room, [](double left) { return left >= 0; });
}

bool Exhaustive::may_visit(unsigned visited, int stop) const {
  if ((visited >> stop & 1U) != 0) return false;
  for (const int earlier : scenario_.stops[stop].after) {
    if ((visited >> earlier & 1U) == 0) return false;
  }
  if (!can_carry(visited | 1U << stop)) return false;
  if (width_ == 0) return true;
  const auto first_open = std::ranges::find_if(order_, [&](int other) { return (visited >> other & 1U) == 0; });
  return std::ranges::find(order_, stop) - first_open < width_;
}

double Exhaustive::leaving(unsigned visited, int at, double time, const Chances& days) {
  if (visited == everything_) return way_home(at, time, days);
  const auto known = known_.find({visited, at, time, days});
  if (known != known_.end()) return known->second;
  double best = never;
  for (int next = 1; next < scenario_.size(); ++next) {
    if (!may_visit(visited, next)) continue;
    double expected = 0;
    for (auto& [work, days_after] : outcomes(at, next, days)) {
      const double chance = scale_to_one(days_after);
      const double there = arrival(at, next, time, work);
      const double begin = std::max(there, scenario_.stops[next].ready);
      double least = never;
      for (const double stay : stopovers(next)) {
        double cost = 0;
        for (const auto& [factor, share] : stay_factors(next)) {
          cost += share * (visit_cost(next, time, there, stay, factor) +
                           leaving(visited | 1U << next, next, begin + stay * factor, days_after));
        }
        least = std::min(least, cost);
      }
      expected += chance * least;
    }
    best = std::min(best, expected);
  }
  return known_[{visited, at, time, days}] = best;
}

double Exhaustive::closed_loop(const Start& start) {
  unsigned visited = 0;
  for (const int stop : start.visited) visited |= 1U << stop;
  Chances days = chances_by_value(traffic_.day);
  for (std::size_t i = 0; i < start.travelled.size(); ++i) {
    days = outcomes(i == 0 ? 0 : start.visited[i - 1], start.visited[i], days).at(start.travelled[i]);
    scale_to_one(days);
  }
  if (start.time || visited != 0) {
    return leaving(visited, start.visited.empty() ? 0 : start.visited.back(), start.time.value_or(0), days);
  }
  double least = never;
  for (const double planned : planned_starts()) {
    double cost = 0;
    for (const auto& [delay, chance] : chances_by_value(traffic_.start_delay))
      cost += chance * leaving(0, 0, planned + delay, days);
    least = std::min(least, cost);
  }
  return least;
}

double Exhaustive::frozen_from(unsigned visited, int at, const Clocks& clocks) {
  double best = visited == everything_ ? 0 : never;
  if (visited == everything_) {
    for (const auto& [clock, chance] : clocks) best += chance * way_home(at, clock.second, {{clock.first, 1}});
  }
  for (int next = 1; next < scenario_.size(); ++next) {
    if (!may_visit(visited, next)) continue;
    for (const double stay : stopovers(next)) {
      double cost = 0;
      Clocks later;
      for (const auto& [clock, chance] : clocks) {
        const auto [day, time] = clock;
        for (const auto& [work, chance_of_work] : works(at, next, day)) {
          const double there = arrival(at, next, time, work);
          const double begin = std::max(there, scenario_.stops[next].ready);
          for (const auto& [factor, share] : stay_factors(next)) {
            cost += chance * chance_of_work * share * visit_cost(next, time, there, stay, factor);
            later[{day, begin + stay * factor}] += chance * chance_of_work * share;
          }
        }
      }
      if (cost < best) best = std::min(best, cost + frozen_from(visited | 1U << next, next, later));
    }
  }
  return best;
}

double Exhaustive::open_loop() {
  double least = never;
  for (const double planned : planned_starts()) {
    Clocks clocks;
    for (const auto& [day, chance] : chances_by_value(traffic_.day)) {
      for (const auto& [delay, share] : chances_by_value(traffic_.start_delay))
        clocks[{day, planned + delay}] = chance * share;
    }
    least = std::min(least, frozen_from(0, 0, clocks));
  }
  return least;
}

double Exhaustive::mean_cost_of(const Strategy& strategy) const {
  Driver driver(strategy, "under test");
  Tour tour(scenario_);
  double mean = 0;
  // An odometer: for each draw of the day, how many of its values are still to come.
  std::vector<std::size_t> to_come;
  do {
    double chance = 1;
    std::size_t drawn = 0;
    const auto draw = [&](const Chances& all) {
      if (drawn == to_come.size()) to_come.push_back(all.size() - 1);
      const auto value = std::next(all.begin(), static_cast<std::ptrdiff_t>(to_come[drawn++]));
      chance *= value->second;
      return value->first;
    };
    const double day = draw(chances_by_value(traffic_.day));
    driver.begin_day(tour,
                     Start{.time = draw(chances_by_value(traffic_.start_delay)), .leeway = scenario_.latest_start});
    const auto travel = [&](const Tour& now) {
      return arrival(now.at(), now.heading(), now.time(), draw(works(now.at(), now.heading(), day)));
    };
    drive(tour, driver, travel, [&](const Tour& now) { return draw(stay_factors(now.at())); });
    mean += chance * tour.outcome().cost();
    while (!to_come.empty() && to_come.back() == 0) to_come.pop_back();
    if (!to_come.empty()) --to_come.back();
  } while (!to_come.empty());
  return mean;
}

}  // namespace tourloop::test
