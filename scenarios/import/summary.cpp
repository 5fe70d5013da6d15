#include "scenarios/import/summary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "base/format.hpp"
#include "scenarios/places.hpp"
#include "scenarios/read/amounts.hpp"
#include "scenarios/read/matrix.hpp"
#include "scenarios/text/strings.hpp"
#include "sim/model/clock.hpp"
#include "sim/model/planned_start.hpp"

namespace tourloop {
namespace {

/// Of the stops but the depots and ends, in rising order.
std::vector<double> given_values(const Scenario& scenario, double Stop::*key, double absent) {
  const std::vector<bool> terminals = terminals_of(scenario);
  std::vector<double> values;
  for (int stop = 1; stop < scenario.size(); ++stop) {
    if (!terminals[stop] && scenario.stops[stop].*key != absent) values.push_back(scenario.stops[stop].*key);
  }
  std::sort(values.begin(), values.end());
  return values;
}

std::string duration_words(const Scenario& scenario, double time) {
  const double minutes = time * seconds_per(scenario.unit) / 60;
  const std::string words = fmt::format("{} {}", number_text(time), unit_name(scenario.unit));
  return scenario.unit == Unit::minutes ? words : fmt::format("{} ({} minutes)", words, number_text(minutes, 3));
}

std::string span_line(const Scenario& scenario, std::string_view label, const std::vector<double>& times,
                      std::string_view noun = "stop") {
  if (times.empty()) return fmt::format("  {}: none", label);
  const auto show = [&](double time) { return scenario.start ? clock_text(scenario, time) : number_text(time); };
  const std::string span =
      times.front() == times.back() ? show(times.front()) : show(times.front()) + " to " + show(times.back());
  return fmt::format("  {}: {}{}, {} {}", label, span,
                     scenario.start ? "" : fmt::format(" {} after the start", unit_name(scenario.unit)),
                     noun == "stop" ? "at" : "for", text::counted(times.size(), noun));
}

std::vector<std::string> fleet_lines(const Scenario& scenario) {
  std::vector<std::size_t> sizes;
  std::vector<double> leaves;
  std::vector<double> planned_starts;
  std::vector<std::string> depots;
  std::vector<std::string> ends;
  const auto note = [&](std::vector<std::string>& names, int stop) {
    std::string name = text::quote(scenario.stops[stop].name);
    if (std::find(names.begin(), names.end(), name) == names.end()) names.push_back(std::move(name));
  };
  for (const Vehicle& vehicle : scenario.vehicles) {
    sizes.push_back(vehicle.route.size());
    leaves.push_back(vehicle.leave);
    if (vehicle.planned_start) planned_starts.push_back(*vehicle.planned_start);
    note(depots, vehicle.depot);
    if (vehicle.end && vehicle.end != vehicle.depot) note(ends, *vehicle.end);
  }
  std::sort(sizes.begin(), sizes.end());
  std::sort(leaves.begin(), leaves.end());
  std::vector<std::string> lines = {
      fmt::format("understood: {} and {}{}", text::counted(sizes.size(), "vehicle"),
                  text::counted(std::accumulate(sizes.begin(), sizes.end(), std::size_t{0}), "stop"),
                  scenario.start ? ", from " + clock_text(scenario, 0) : ""),
      fmt::format("  a route: {}{}", sizes.front() == sizes.back() ? "" : fmt::format("{} to ", sizes.front()),
                  text::counted(sizes.back(), "stop")),
      fmt::format("  {}: {}", depots.size() == 1 ? "depot" : "depots", text::some_of(depots))};
  if (!ends.empty()) lines.push_back("  other ends: " + text::some_of(ends));
  if (leaves.back() > 0) lines.push_back(span_line(scenario, "leave", leaves, "vehicle"));
  std::ranges::sort(planned_starts);
  if (!planned_starts.empty()) lines.push_back(span_line(scenario, "planned start", planned_starts, "vehicle"));
  return lines;
}

std::string capacity_words(const Scenario& scenario) {
  const auto own = std::ranges::count_if(scenario.vehicles, [](const Vehicle& each) { return !each.capacity.empty(); });
  if (own > 0) return fmt::format("own capacities for {}", count_text(own, "vehicle"));
  return scenario.capacity.empty() ? "no capacity" : "a capacity of " + amount_text(scenario.capacity);
}

}  // namespace

std::vector<std::string> import_summary(const Scenario& scenario, std::string_view travel_source) {
  std::vector<std::string> lines = {fmt::format(
      "understood: the depot {} and {}{}", text::quote(scenario.stops[0].name),
      text::counted(scenario.stops.size() - 1, "stop"), scenario.start ? ", from " + clock_text(scenario, 0) : "")};
  if (!scenario.vehicles.empty()) lines = fleet_lines(scenario);
  if (const double start = own_start_of(scenario); start > 0) {
    lines.push_back("  planned start: " + (scenario.start ? clock_text(scenario, start)
                                                          : duration_words(scenario, start) + " after the start"));
  }
  if (const auto ready = given_values(scenario, &Stop::ready, -never); !ready.empty())
    lines.push_back(span_line(scenario, "ready", ready));
  lines.push_back(span_line(scenario, "due", given_values(scenario, &Stop::due, never)));
  lines.push_back(scenario.travel.empty()
                      ? "  a typical leg: not known"
                      : fmt::format("  a typical leg: {}{}", duration_words(scenario, typical_leg(scenario.travel)),
                                    travel_source));
  const std::vector<double> stopovers = given_values(scenario, &Stop::stopover, 0);
  lines.push_back("  a typical stopover: " +
                  (stopovers.empty() ? "none" : duration_words(scenario, stopovers[(stopovers.size() - 1) / 2])));
  const auto count = [&](auto has) {
    return static_cast<std::size_t>(std::count_if(scenario.stops.begin(), scenario.stops.end(), has));
  };
  if (const std::size_t later = count([](const Stop& stop) { return !stop.after.empty(); }); later > 0)
    lines.push_back("  after another stop: " + text::counted(later, "stop"));
  if (const std::size_t placed = count([](const Stop& stop) { return stop.place.has_value(); }); placed > 0)
    lines.push_back("  at another stop's place: " + text::counted(placed, "stop"));
  if (const std::size_t priced = count([](const Stop& stop) { return stop.late_cost > 0; }); priced > 0)
    lines.push_back("  a price for being late at all: " + text::counted(priced, "stop"));
  const std::size_t deliveries = count([](const Stop& stop) { return has_goods(stop.deliver); });
  const std::size_t collections = count([](const Stop& stop) { return has_goods(stop.collect); });
  if (deliveries + collections > 0) {
    lines.push_back(fmt::format("  loads: deliver at {}, collect at {}; {}", text::counted(deliveries, "stop"),
                                collections, capacity_words(scenario)));
  }
  return lines;
}

}  // namespace tourloop
