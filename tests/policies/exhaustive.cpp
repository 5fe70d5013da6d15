#include "tests/policies/exhaustive.hpp"

#include <algorithm>
#include <utility>

namespace tourloop::test {
namespace {

std::vector<double> equally_likely_values(const Distribution& distribution) {
  if (const auto* constant = std::get_if<Constant>(&distribution)) return {constant->value};
  return std::get<Empirical>(distribution).values;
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

std::vector<Exhaustive::Outcome> Exhaustive::outcomes(int from, int to) const {
  const std::vector<double> factors = equally_likely_values(traffic_.noise);
  const std::vector<double> delays = equally_likely_values(traffic_.incidents.delay);
  const double incident = traffic_.incidents.probability;
  std::vector<Outcome> all;
  for (const double factor : factors) {
    const double work = scenario_.travel[from][to] * factor;
    all.push_back({work, (1 - incident) / factors.size()});
    if (incident == 0) continue;
    for (const double delay : delays) all.push_back({work + delay, incident / factors.size() / delays.size()});
  }
  return all;
}

double Exhaustive::arrival(int from, int to, double time, double work) const {
  std::vector<SpeedWindow> windows = traffic_.speed;
  for (const LegTraffic& entry : traffic_.legs) {
    const auto matches = [](const std::vector<int>& stops, int stop) {
      return stops.empty() || std::ranges::count(stops, stop) > 0;
    };
    if (matches(entry.from, from) && matches(entry.to, to))
      windows.insert(windows.end(), entry.speed.begin(), entry.speed.end());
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

double Exhaustive::way_home(int at, double time) const {
  if (!scenario_.returns) return 0;
  double cost = 0;
  for (const auto [work, chance] : outcomes(at, 0)) {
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

double Exhaustive::leaving(unsigned visited, int at, double time) {
  if (visited == everything_) return way_home(at, time);
  const auto known = known_.find({visited, at, time});
  if (known != known_.end()) return known->second;
  double best = never;
  for (int next = 1; next < scenario_.size(); ++next) {
    if (!may_visit(visited, next)) continue;
    double expected = 0;
    for (const auto [work, chance] : outcomes(at, next)) {
      const double there = arrival(at, next, time, work);
      const double begin = std::max(there, scenario_.stops[next].ready);
      double least = never;
      for (const double stay : stopovers(next)) {
        least = std::min(least, stop_cost(next, begin, stay) + leaving(visited | 1U << next, next, begin + stay));
      }
      expected += chance * (scenario_.travel_cost * (there - time) + least);
    }
    best = std::min(best, expected);
  }
  return known_[{visited, at, time}] = best;
}

double Exhaustive::closed_loop(const Start& start) {
  unsigned visited = 0;
  for (const int stop : start.visited) visited |= 1U << stop;
  return leaving(visited, start.visited.empty() ? 0 : start.visited.back(), start.time.value_or(0));
}

/// `times` holds the chance of each time of leaving.
double Exhaustive::frozen_from(unsigned visited, int at, const std::map<double, double>& times) {
  double best = visited == everything_ ? 0 : never;
  if (visited == everything_) {
    for (const auto& [time, chance] : times) best += chance * way_home(at, time);
  }
  for (int next = 1; next < scenario_.size(); ++next) {
    if (!may_visit(visited, next)) continue;
    for (const double stay : stopovers(next)) {
      double cost = 0;
      std::map<double, double> later;
      for (const auto [work, chance_of_work] : outcomes(at, next)) {
        for (const auto& [time, chance] : times) {
          const double there = arrival(at, next, time, work);
          const double begin = std::max(there, scenario_.stops[next].ready);
          cost += chance * chance_of_work * (scenario_.travel_cost * (there - time) + stop_cost(next, begin, stay));
          later[begin + stay] += chance * chance_of_work;
        }
      }
      if (cost < best) best = std::min(best, cost + frozen_from(visited | 1U << next, next, later));
    }
  }
  return best;
}

double Exhaustive::open_loop() { return frozen_from(0, 0, {{0, 1}}); }

}  // namespace tourloop::test
