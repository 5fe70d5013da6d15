#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "scenarios/limits.hpp"
#include "scenarios/read/sections.hpp"
#include "scenarios/text/strings.hpp"
#include "sim/model/clock.hpp"
#include "sim/traffic/speed_profile.hpp"

namespace tourloop {
namespace {

/// The windows that some legs share, and one of those legs.
struct WindowSet {
  std::vector<SpeedWindow> windows;
  int from = -1;
  int to = -1;
};

std::vector<int> listed_or_all(const std::vector<int>& listed, int size) {
  if (!listed.empty()) return listed;
  std::vector<int> all(size);
  std::iota(all.begin(), all.end(), 0);
  return all;
}

void count_windows(const Place& place, std::size_t on_the_leg, TrafficLoad& load) {
  if (on_the_leg > limits::windows_on_a_leg) past_limit(place, limits::windows_on_a_leg, "speed windows on one leg");
  load.windows += on_the_leg;
  if (load.windows > limits::windows) past_limit(place, limits::windows, "speed windows over all legs that differ");
}

std::vector<WindowSet> window_sets(const Place& place, const Traffic& traffic, int size, TrafficLoad& load) {
  std::vector<WindowSet> sets = {{traffic.speed}};
  count_windows(place, traffic.speed.size(), load);
  std::vector<std::size_t> set_of_leg;
  for (const LegTraffic& entry : traffic.legs) {
    const std::vector<int> origins = listed_or_all(entry.from, size);
    const std::vector<int> ends = listed_or_all(entry.to, size);
    load.matched_legs += origins.size() * ends.size();
    if (load.matched_legs > limits::matched_legs) past_limit(place, limits::matched_legs, "legs matched by entries");
    if (entry.speed.empty()) continue;

    set_of_leg.resize(static_cast<std::size_t>(size) * size);
    std::map<std::size_t, std::size_t> extended;
    for (const int from : origins) {
      for (const int to : ends) {
        if (from == to) continue;
        std::size_t& set = set_of_leg[static_cast<std::size_t>(from) * size + to];
        const auto [known, fresh] = extended.emplace(set, sets.size());
        if (fresh) {
          WindowSet grown = {sets[set].windows, from, to};
          grown.windows.insert(grown.windows.end(), entry.speed.begin(), entry.speed.end());
          count_windows(place, grown.windows.size(), load);
          sets.push_back(std::move(grown));
        }
        set = known->second;
      }
    }
  }
  return sets;
}

bool closed_all_day(std::vector<SpeedWindow> windows, double day) {
  std::erase_if(windows, [](const SpeedWindow& window) { return !window.daily || window.factor >= 1; });
  if (windows.empty()) return false;
  // A day well inside the span over which the windows repeat.
  return SpeedProfile(windows, day).work_between(5 * day, 6 * day) <= 2 * slowest_speed * day;
}

bool too_fast(std::vector<SpeedWindow> windows, double day) {
  std::erase_if(windows, [](const SpeedWindow& window) { return window.factor <= 1; });
  if (windows.size() < 2) return false;
  const SpeedProfile profile(windows, day);
  const auto changes = profile.changes();
  return std::any_of(changes.begin(), changes.end(),
                     [](const auto& change) { return !(change.speed <= limits::speed); });
}

}  // namespace

void check_legs(const Field& field, const Traffic& traffic, const Scenario& scenario, TrafficLoad& load) {
  const double day = day_length(scenario.unit);
  const std::vector<WindowSet> sets = window_sets(field.place(), traffic, scenario.size(), load);
  load.timed_window_sets += sets.size() * traffic.travel_by_time.size();
  if (load.timed_window_sets > limits::timed_window_sets)
    past_limit(field.place(), limits::timed_window_sets, "pairs of a matrix and legs with speed windows of their own");
  for (const WindowSet& set : sets) {
    const auto road = [&] {
      if (set.from < 0) return std::string("every road");
      return fmt::format("the road from {} to {}", text::quote(scenario.stops[set.from].name),
                         text::quote(scenario.stops[set.to].name));
    };
    if (closed_all_day(set.windows, day)) {
      return field.fault(
          fmt::format("speed: {} is closed all day; leave it open for a while, or make its travel time null", road()));
    }
    if (too_fast(set.windows, day)) {
      return field.fault(
          fmt::format("speed: windows overlap on {} to a factor above {}; lower them", road(), limits::speed));
    }
  }
}

}  // namespace tourloop
