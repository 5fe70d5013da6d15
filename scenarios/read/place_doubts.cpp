#include "scenarios/read/place_doubts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "scenarios/text/strings.hpp"
#include "scenarios/time/clock_time.hpp"
#include "sim/model/clock.hpp"

namespace tourloop {
namespace {

/// No customer of a round lies this far from all others by chance. A depot may.
constexpr double stray_km = 100;
constexpr double stray_depot_km = 300;

/// The stop from which the others are the least far in all, out of a few that are tried.
const Stop& central_stop(const std::vector<const Stop*>& stops) {
  constexpr std::size_t most_tried = 16;
  std::pair<double, std::size_t> best = {never, 0};
  for (std::size_t tried = 0; tried < stops.size(); tried += stops.size() / most_tried + 1) {
    double total = 0;
    for (const Stop* other : stops) total += kilometres_between(*stops[tried], *other);
    best = std::min(best, {total, tried});
  }
  return *stops[best.second];
}

/// With their distances: the few that are ten times as far from the centre as any other.
std::vector<std::string> far_stops(const std::vector<const Stop*>& stops, const Stop& centre, const Stop& depot) {
  std::vector<std::pair<double, const Stop*>> by_distance;
  for (const Stop* stop : stops) {
    const double distance = kilometres_between(centre, *stop);
    if (stop != &depot || distance < stray_km / 10 || distance > stray_depot_km)
      by_distance.emplace_back(distance, stop);
  }
  std::sort(by_distance.begin(), by_distance.end());
  const std::size_t count = by_distance.size();
  std::vector<std::string> far;
  if (count < 3) return far;
  for (std::size_t at = std::max(count / 2 + 1, count - std::max<std::size_t>(2, count / 5)); at < count; ++at) {
    const auto [distance, stop] = by_distance[at];
    if (!far.empty() || distance > std::max(stray_km, 10 * by_distance[at - 1].first))
      far.push_back(fmt::format("{} ({:.0f} km)", text::quote(stop->name), distance));
  }
  return far;
}

}  // namespace

void warn_of_stray_stops(const std::vector<Stop>& stops, bool far_ones, const Place& place, Report& report) {
  std::vector<const Stop*> placed;
  std::vector<std::string> at_zero;
  for (const Stop& stop : stops) {
    if (stop.lat == 0 && stop.lon == 0) {
      at_zero.push_back(text::quote(stop.name));
    } else if (stop.lat && stop.lon) {
      placed.push_back(&stop);
    }
  }
  if (placed.empty()) return;
  const Stop& centre = central_stop(placed);
  // Made-up rounds are often drawn around 0, 0. No land lies within 500 km of it.
  if (!at_zero.empty() && kilometres_between(centre, {.name = {}, .lat = 0, .lon = 0}) > 500) {
    report.warn(place, fmt::format("lat and lon are 0, 0 at {}, as where an address was not found; mend them, and any "
                                   "travel times that came from them",
                                   text::some_of(at_zero)));
  }
  if (const auto far = far_ones ? far_stops(placed, centre, stops.front()) : std::vector<std::string>(); !far.empty()) {
    report.warn(place, fmt::format("the other stops lie far from {}; check those coordinates, and that lat and lon "
                                   "aren't swapped",
                                   text::some_of(far)));
  }
}

void warn_of_instant_legs(const Matrix& travel, const Field& field, const Scenario& scenario) {
  constexpr double least_km = 2;
  constexpr double impossible_kmh = 500;
  const std::vector<Stop>& stops = scenario.stops;
  const auto is_placed = [](const Stop& stop) { return stop.lat && stop.lon; };
  if (std::none_of(stops.begin(), stops.end(), is_placed) || is_half_zeros(travel)) return;
  // Whole rows and columns of zeros stand for an open end, or have a warning of their own.
  std::vector<bool> left_in_time(stops.size());
  std::vector<bool> reached_in_time(stops.size());
  for (std::size_t from = 0; from < stops.size(); ++from) {
    for (std::size_t to = 0; to < stops.size(); ++to) {
      if (travel[from][to] > 0) left_in_time[from] = reached_in_time[to] = true;
    }
  }
  const double next_to_none = typical_leg(travel) / 10;
  text::FirstFew legs;
  for (std::size_t from = 0; from < stops.size(); ++from) {
    for (std::size_t to = 0; to < stops.size(); ++to) {
      if (travel[from][to] > next_to_none || !left_in_time[from] || !reached_in_time[to]) continue;
      if (!is_placed(stops[from]) || !is_placed(stops[to])) continue;
      const double distance = kilometres_between(stops[from], stops[to]);
      const double hours = travel[from][to] * seconds_per(scenario.unit) / text::seconds_per_hour;
      if (distance < std::max(least_km, impossible_kmh * hours)) continue;
      legs.add([&] {
        return fmt::format("from {} to {} ({:.0f} km)", text::quote(stops[from].name), text::quote(stops[to].name),
                           distance);
      });
    }
  }
  if (legs.count() == 0) return;
  field.warn(fmt::format("it takes next to no time {}; check those coordinates and times, and write null for no road",
                         legs.listed()));
}

}  // namespace tourloop
