#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "scenarios/files/named_file.hpp"
#include "scenarios/files/travel/travel_file.hpp"
#include "scenarios/limits.hpp"
#include "scenarios/read/matrix.hpp"
#include "scenarios/read/sections.hpp"
#include "scenarios/read/travel_doubts.hpp"
#include "scenarios/text/strings.hpp"
#include "scenarios/time/clock_time.hpp"
#include "sim/clock.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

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

/// What `unit` beside the file says, or else the file itself.
std::optional<text::DurationForm> form_of_file(const Field& field, const TravelFile& file) {
  const auto name = [](text::DurationForm form) { return text::duration_form_names()[static_cast<std::size_t>(form)]; };
  if (const auto index = field["unit"].choice(text::duration_form_names())) {
    const auto stated = static_cast<text::DurationForm>(*index);
    if (file.unit && file.unit != stated) {
      field["unit"].fault(fmt::format("the file says that its times are in {}; remove this key", name(*file.unit)));
    } else if (file.caption.unit && file.caption.unit != stated) {
      field["unit"].warn(fmt::format("this is followed, though the file speaks of {}", name(*file.caption.unit)));
    }
    return stated;
  }
  const Field rows(file.rows, "travel", field.report());
  const auto form = file.unit ? file.unit : file.caption.unit;
  if (!form && file.caption.names_length) {
    rows.fault(
        "its heading says that these are distances, and travel times are needed; give those, or --set "
        "travel.unit=minutes to read each number as minutes");
  } else if (!form && !file.caption.other_quantity.empty()) {
    rows.warn(fmt::format(
        "its heading speaks of {}, but the numbers are read as times; confirm that with --set travel.unit=minutes",
        file.caption.other_quantity));
  } else if (!file.unit && form && file.caption.names_length) {
    rows.warn(fmt::format(
        "its heading names a length too, but the numbers are read as {0}; confirm that with --set travel.unit={0}",
        name(*form)));
  }
  return form;
}

/// A matrix without names follows the rows of the file of stops, wherever the depot stood there.
void move_depot_first(Matrix& travel, const StopsOrigin* origin) {
  if (origin == nullptr || origin->depot_row >= travel.size()) return;
  const auto rotate = [&](auto& items) {
    const auto depot = items.begin() + static_cast<std::ptrdiff_t>(origin->depot_row);
    std::rotate(items.begin(), depot, depot + 1);
  };
  rotate(travel);
  for (std::vector<double>& row : travel) rotate(row);
}

void mirror_missing_legs(Matrix& travel) {
  const bool zeros_are_missing = is_half_zeros(travel);
  const Matrix as_given = travel;
  for (std::size_t from = 0; from < travel.size(); ++from) {
    for (std::size_t to = 0; to < travel.size(); ++to) {
      if (as_given[from][to] == never || (zeros_are_missing && as_given[from][to] == 0))
        travel[from][to] = as_given[to][from];
    }
  }
}

std::optional<Matrix> times_from_file(const Field& field, const Scenario& scenario, const Document& document,
                                      const StopsOrigin* origin) {
  if (field.node().is_map() && !field.is_map_of({"file", "sheet", "columns", "unit", "decimal", "symmetric"}))
    return std::nullopt;
  const std::size_t faults_before = field.report().fault_count();
  const bool symmetric = field["symmetric"].truth().value_or(false);
  const TableFormat format = read_table_format(field);
  const auto data =
      document.travel_file ? document.travel_file : read_named_file(field, document.folder, limits::travel_file_bytes);
  if (!data) return std::nullopt;
  const StopNames names(scenario.stops, origin != nullptr ? origin->ids : std::vector<std::string>());
  const TravelFile file = read_travel_file(*data, {scenario.stops, names}, format, field.report());
  const auto form = form_of_file(field, file);
  if (field.report().fault_count() > faults_before) return std::nullopt;
  const Field rows(file.rows, "travel", field.report());
  auto travel = read_matrix(rows, scenario, form);
  if (!travel) return std::nullopt;
  if (symmetric) mirror_missing_legs(*travel);
  if (!file.matched) move_depot_first(*travel, origin);
  if (!form) warn_of_other_unit(*travel, rows, scenario);
  if (!file.matched) warn_of_other_order(*travel, rows, scenario, origin);
  warn_of_free_stop(*travel, rows, scenario);
  if (file.caption.to_first) {
    rows.warn(
        "its corner puts \"to\" first, but rows are read as the origins; transpose it if they are the "
        "destinations, or else write from/to there");
  }
  return travel;
}

std::optional<Matrix> read_times(const Field& field, const Scenario& scenario, const Document& document,
                                 const StopsOrigin* origin) {
  const Node& node = field.node();
  if (node.is_list()) {
    auto travel = read_matrix(field, scenario);
    if (travel) move_depot_first(*travel, origin);
    return travel;
  }
  if (node.is_null()) {
    field.expected("a matrix, the path of a file, or {speed_kmh: 30}");
    return std::nullopt;
  }
  if (!field["file"] && (field["speed_kmh"] || field["speed"] || field["detour"]))
    return times_from_coordinates(field, scenario);
  try {
    return times_from_file(field, scenario, document, origin);
  } catch (const InputError& error) {
    field.report().fault(error.what());
    return std::nullopt;
  }
}

}  // namespace

Matrix read_travel(const Field& field, const Scenario& scenario, const Document& document, const StopsOrigin* origin) {
  if (scenario.size() < 2) return {};
  auto travel = read_times(field, scenario, document, origin);
  if (!travel) return {};
  const std::size_t faults_before = field.report().fault_count();
  fill_missing_roads(*travel, field, scenario);
  if (field.report().fault_count() == faults_before) warn_of_odd_times(*travel, field, scenario);
  return std::move(*travel);
}

}  // namespace tourloop
