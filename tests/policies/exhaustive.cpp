#include "tests/policies/exhaustive.hpp"

#include <algorithm>
#include <utility>

#include "sim/driver.hpp"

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

bool covers(const LegTraffic& entry, int from, int to) {
  const auto matches = [](const std::vector<int>& stops, int stop) {
    return stops.empty() || std::ranges::count(stops, stop) > 0;
  };
  return matches(entry.from, from) && matches(entry.to, to);
}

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
  const double incident = traffic_.incidents.probability;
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

double Exhaustive::stop_cost(int stop, double begin, double stopover) const {
  const Stop& at = scenario_.stops[stop];
  const double clock = scenario_.due_at == DueAt::arrival ? begin : begin + stopover;
  return at.weight * std::max(clock - at.due, 0.0) + at.stopover_cost * (at.stopover - stopover);
}

double Exhaustive::way_home(int at, double time, const Chances& days) const {
  if (!scenario_.returns) return 0;
  double cost = 0;
  for (auto& [work, days_after] : outcomes(at, 0, days)) {
    const double chance = scale_to_one(days_after);
    const double home = arrival(at, 0, time, work);
    cost += chance * (scenario_.travel_cost * (home - time) + stop_cost(0, home, 0));
  }
  return cost;
}

bool Exhaustive::may_visit(unsigned visited, int stop) const {
  if ((visited >> stop & 1U) != 0) return false;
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
        least = std::min(least,
                         stop_cost(next, begin, stay) + leaving(visited | 1U << next, next, begin + stay, days_after));
      }
      expected += chance * (scenario_.travel_cost * (there - time) + least);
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
  return leaving(visited, start.visited.empty() ? 0 : start.visited.back(), start.time.value_or(0), days);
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
          cost += chance * chance_of_work * (scenario_.travel_cost * (there - time) + stop_cost(next, begin, stay));
          later[{day, begin + stay}] += chance * chance_of_work;
        }
      }
      if (cost < best) best = std::min(best, cost + frozen_from(visited | 1U << next, next, later));
    }
  }
  return best;
}

double Exhaustive::open_loop() {
  Clocks clocks;
  for (const auto& [day, chance] : chances_by_value(traffic_.day)) clocks[{day, 0}] = chance;
  return frozen_from(0, 0, clocks);
}

double Exhaustive::mean_cost_of(const Strategy& strategy) const {
  const auto policy = strategy.make_policy();
  Driver driver(*policy, "under test");
  Tour tour(scenario_);
  double mean = 0;
  for (const auto& day : chances_by_value(traffic_.day)) {
    // An odometer: for each leg of the day, how many of its amounts of work are still to come.
    std::vector<std::size_t> to_come;
    do {
      double chance = day.second;
      std::size_t leg = 0;
      driver.begin_day(tour, Start{});
      drive(tour, driver, [&](const Tour& now) {
        const Chances all = works(now.at(), now.heading(), day.first);
        if (leg == to_come.size()) to_come.push_back(all.size() - 1);
        const auto work = std::next(all.begin(), static_cast<std::ptrdiff_t>(to_come[leg++]));
        chance *= work->second;
        return arrival(now.at(), now.heading(), now.time(), work->first);
      });
      mean += chance * tour.outcome().cost();
      while (!to_come.empty() && to_come.back() == 0) to_come.pop_back();
      if (!to_come.empty()) --to_come.back();
    } while (!to_come.empty());
  }
  return mean;
}

}  // namespace tourloop::test
