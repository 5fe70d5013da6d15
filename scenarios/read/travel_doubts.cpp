#include "scenarios/read/travel_doubts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "scenarios/text/strings.hpp"
#include "scenarios/time/clock_time.hpp"
#include "sim/model/clock.hpp"

namespace tourloop {
namespace {

/// In km/h along straight lines from the depot; empty without coordinates.
std::optional<double> speed_from_depot(const Matrix& travel, const Scenario& scenario) {
  double kilometres = 0;
  double hours = 0;
  for (int to = 1; to < scenario.size(); ++to) {
    if (!scenario.stops[0].lat || !scenario.stops[to].lat || travel[0][to] == never) continue;
    kilometres += kilometres_between(scenario.stops[0], scenario.stops[to]);
    hours += travel[0][to] * seconds_per(scenario.unit) / text::seconds_per_hour;
  }
  return kilometres > 0 && hours > 0 ? std::optional(kilometres / hours) : std::nullopt;
}

/// Whether the legs that are the longer half in a straight line take hardly longer than the shorter half.
bool ignores_distance(const Matrix& travel, const std::vector<Stop>& stops) {
  constexpr std::size_t fewest_places = 6;
  constexpr std::size_t most_places = 100;
  std::vector<std::pair<double, double>> legs;
  for (std::size_t from = 0; from < std::min(stops.size(), most_places); ++from) {
    for (std::size_t to = 0; to < from; ++to) {
      if (stops[from].lat && stops[to].lat && travel[from][to] != never)
        legs.emplace_back(kilometres_between(stops[from], stops[to]), travel[from][to]);
    }
  }
  if (legs.size() < fewest_places * (fewest_places - 1) / 2) return false;
  std::sort(legs.begin(), legs.end());
  std::pair<double, double> near;
  std::pair<double, double> far;
  for (std::size_t at = 0; at < legs.size() / 2; ++at) {
    near = {near.first + legs[at].first, near.second + legs[at].second};
    far = {far.first + legs[legs.size() - 1 - at].first, far.second + legs[legs.size() - 1 - at].second};
  }
  return far.first > 1.5 * near.first && far.second < 1.1 * near.second;
}

}  // namespace

void warn_of_other_unit(const Matrix& travel, const Field& rows, const Scenario& scenario) {
  const double typical = typical_leg(travel);
  if (typical == 0) return;
  const double minutes = typical * seconds_per(scenario.unit) / 60;
  const std::string_view example = rows.node().items()[0].text_at(1);
  if (!text::to_number(example)) return;
  const auto speed = speed_from_depot(travel, scenario);
  const bool too_slow = speed ? *speed < 1.5 && minutes > 30 : scenario.start && minutes > 300;
  const bool too_fast = speed ? *speed > 1000 : scenario.start && typical < 1;
  std::string_view unit;
  if (scenario.unit != Unit::hours && typical < 0.1 && (too_fast || example.size() > 6)) {
    unit = "days";
  } else if (scenario.unit != Unit::hours && too_fast && typical < 10) {
    unit = "hours";
  } else if (too_slow) {
    // A speed that is even below a walk in seconds is that of a vehicle in milliseconds.
    const bool shorter_than_seconds = speed ? *speed * seconds_per(scenario.unit) < 0.5 : typical > 30'000;
    unit = shorter_than_seconds ? "milliseconds" : scenario.unit != Unit::seconds ? "seconds" : "";
  }
  if (unit.empty()) return;
  rows.warn(fmt::format(
      "a typical leg is read as {0:g} {1}, but the numbers look like {2}; give --set travel.unit={3} to "
      "read them so, or {1} to keep them",
      typical, unit_name(scenario.unit), unit == "days" ? "a spreadsheet's fractions of a day" : unit, unit));
}

void warn_of_other_order(const Matrix& travel, const Field& rows, const Scenario& scenario, const StopsOrigin* origin) {
  if (origin != nullptr && origin->renumbered_by) {
    rows.warn(
        fmt::format("the matrix is read in the order of the stops' rows, but their column {} numbers them "
                    "otherwise; if it follows those numbers, sort the stops by them, or put them along its edges "
                    "and give --columns id=HEADING",
                    text::quote(*origin->renumbered_by)));
  } else if (ignores_distance(travel, scenario.stops)) {
    rows.warn(
        "legs between stops that lie far apart take no longer than others; check that the matrix is for these "
        "stops, in their order");
  }
}

void warn_of_free_stop(const Matrix& travel, const Field& rows, const Scenario& scenario) {
  constexpr std::size_t fewest_places = 4;
  if (travel.size() < fewest_places || typical_leg(travel) == 0 || is_half_zeros(travel)) return;
  std::vector<std::string> free;
  for (std::size_t stop = 1; stop < travel.size(); ++stop) {
    const bool leaves = std::all_of(travel[stop].begin(), travel[stop].end(), [](double time) { return time == 0; });
    if (leaves || std::all_of(travel.begin(), travel.end(), [&](const auto& row) { return row[stop] == 0; }))
      free.push_back(text::quote(scenario.stops[stop].name));
  }
  if (free.empty()) return;
  rows.warn(
      fmt::format("every time from or to {} is 0; if that stands for no route, check the place, and ask for its "
                  "times again",
                  text::some_of(free)));
}

}  // namespace tourloop
