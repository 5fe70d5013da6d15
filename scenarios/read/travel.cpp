#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "scenarios/files/named_file.hpp"
#include "scenarios/files/travel_file.hpp"
#include "scenarios/limits.hpp"
#include "scenarios/read/matrix.hpp"
#include "scenarios/read/sections.hpp"
#include "scenarios/text/clock_time.hpp"
#include "scenarios/text/strings.hpp"
#include "sim/clock.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

/// The great circle on a sphere of the Earth's mean radius, by the haversine formula.
double kilometres_between(const Stop& a, const Stop& b) {
  constexpr double earth_radius = 6371.0088;
  const auto radians = [](std::optional<double> degrees) { return degrees.value_or(0) * std::numbers::pi / 180; };
  const auto haversine = [](double angle) { return std::pow(std::sin(angle / 2), 2); };
  const double central = haversine(radians(b.lat) - radians(a.lat)) + std::cos(radians(a.lat)) *
                                                                          std::cos(radians(b.lat)) *
                                                                          haversine(radians(b.lon) - radians(a.lon));
  return 2 * earth_radius * std::asin(std::sqrt(std::clamp(central, 0.0, 1.0)));
}

std::optional<Matrix> times_from_coordinates(const Field& field, const Scenario& scenario) {
  if (!field.is_map_of({"speed_kmh", "detour", "end"})) return std::nullopt;
  const auto speed = field.required("speed_kmh", "30").number({1, 10'000});
  const double detour = field["detour"].number({1, 10}).value_or(1);
  Stop end = scenario.stops.front();
  if (field["end"].is_map_of({"lat", "lon"})) {
    end.lat = field["end"].required("lat", "45.07").number({-90, 90});
    end.lon = field["end"].required("lon", "7.69").number({-180, 180});
  }
  std::vector<std::string> unplaced;
  for (const Stop& stop : scenario.stops) {
    if (!stop.lat || !stop.lon) unplaced.push_back(text::quote(stop.name));
  }
  if (!unplaced.empty())
    field.fault(fmt::format("times from coordinates need lat and lon on {}", text::some_of(unplaced)));
  if (!speed || !unplaced.empty()) return std::nullopt;

  const double time_per_kilometre = detour / *speed * text::seconds_per_hour / seconds_per(scenario.unit);
  Matrix travel(scenario.stops.size());
  for (int from = 0; from < scenario.size(); ++from) {
    for (int to = 0; to < scenario.size(); ++to) {
      const double distance =
          from == to ? 0 : kilometres_between(scenario.stops[from], to == 0 ? end : scenario.stops[to]);
      // More digits would only clutter a written scenario, and tie it to one maths library.
      travel[from].push_back(text::rounded(distance * time_per_kilometre, 5));
    }
  }
  return travel;
}

std::optional<Matrix> times_from_file(const Field& field, const Scenario& scenario, const std::string& folder) {
  if (field.node().is_map() && !field.is_map_of({"file", "unit", "decimal", "symmetric"})) return std::nullopt;
  const auto stated_unit = read_unit(field["unit"]);
  const bool symmetric = field["symmetric"].truth().value_or(false);
  const auto named = read_named_file(field, folder, limits::travel_file_bytes);
  if (!named) return std::nullopt;
  const std::size_t faults_before = field.report().fault_count();
  const TravelFile file = read_travel_file(named->file, StopNames(scenario.stops), named->decimal, field.report());
  if (field.report().fault_count() > faults_before) return std::nullopt;
  if (file.unit && stated_unit && file.unit != stated_unit) {
    field["unit"].fault(fmt::format("the file says that its times are in {}; remove this key", unit_name(*file.unit)));
  }
  auto travel = read_matrix(Field(file.rows, "travel", field.report()), scenario.stops);
  if (!travel) return std::nullopt;

  const Unit unit = file.unit.value_or(stated_unit.value_or(scenario.unit));
  const Matrix as_given = *travel;
  for (int from = 0; from < scenario.size(); ++from) {
    for (int to = 0; to < scenario.size(); ++to) {
      double time = symmetric && as_given[from][to] == never ? as_given[to][from] : as_given[from][to];
      if (unit != scenario.unit) time = text::rounded(time * seconds_per(unit) / seconds_per(scenario.unit), 12);
      (*travel)[from][to] = time < limits::no_road ? time : never;
    }
  }
  return travel;
}

std::optional<Matrix> read_times(const Field& field, const Scenario& scenario, const std::string& folder) {
  const Node& node = field.node();
  if (node.is_list()) return read_matrix(field, scenario.stops);
  if (node.is_null()) {
    field.expected("a matrix, the path of a file, or {speed_kmh: 30}");
    return std::nullopt;
  }
  if (!field["file"] && (field["speed_kmh"] || field["speed"] || field["detour"]))
    return times_from_coordinates(field, scenario);
  try {
    return times_from_file(field, scenario, folder);
  } catch (const InputError& error) {
    field.report().fault(error.what());
    return std::nullopt;
  }
}

}  // namespace

Matrix read_travel(const Field& field, const Scenario& scenario, const std::string& folder) {
  if (scenario.size() < 2) return {};
  auto travel = read_times(field, scenario, folder);
  if (!travel) return {};
  const std::size_t faults_before = field.report().fault_count();
  fill_missing_roads(*travel, field, scenario);
  if (field.report().fault_count() == faults_before) warn_of_odd_times(*travel, field, scenario);
  return std::move(*travel);
}

}  // namespace tourloop
