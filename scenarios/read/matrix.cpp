#include "scenarios/read/matrix.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "scenarios/limits.hpp"
#include "scenarios/read/shortest_ways.hpp"
#include "scenarios/text/strings.hpp"
#include "sim/model/clock.hpp"

namespace tourloop {
namespace {

std::string leg_words(const std::vector<Stop>& stops, std::size_t from, std::size_t to) {
  return fmt::format("from {} to {}", text::quote(stops[from].name), text::quote(stops[to].name));
}

bool has_size_of_stops(const Field& rows, std::size_t size) {
  const std::size_t count = rows.node().size();
  const auto items = rows.node().is_packed() ? std::span<const Node>() : rows.node().items();
  const bool even = std::ranges::all_of(items, [&](const Node& row) { return row.size() == items[0].size(); });
  const Node first = count > 0 ? rows.node().at(0) : Node();
  if (count != size || (even && first.is_list() && first.size() != size)) {
    const std::string columns = even && count > 0 ? " and " + text::counted(first.size(), "column") : "";
    rows.fault(fmt::format("the matrix has {}{}, but the depot and {} need {}; give one row and one column for each",
                           text::counted(count, "row"), columns, text::counted(size - 1, "stop"), size));
    return false;
  }
  return true;
}

/// Where no form is stated, cells such as 1:05 are hours and minutes if the others suggest that.
std::optional<text::DurationForm> suggested_form(const Field& rows) {
  text::ColonEvidence colons;
  for (const Node& row : rows.node().items()) {
    for (std::size_t to = 0; to < row.size(); ++to) colons.observe(row.text_at(to));
  }
  if (!colons.suggests_hours()) return std::nullopt;
  rows.warn(
      "times such as 1:05 are read as hours and minutes; for a file, confirm that with --set travel.unit=h:mm, or give "
      "mm:ss");
  return text::DurationForm::h_mm;
}

std::optional<double> cell_time(std::string_view cell, Unit unit, std::optional<text::DurationForm> form) {
  const auto number = text::to_number(cell);
  if (number >= limits::no_road) return never;
  const double each = text::seconds_in(form).value_or(seconds_per(unit));
  if (number && each == seconds_per(unit)) return number;
  const auto seconds = number ? *number * each : text::to_duration(cell, form);
  return seconds ? std::optional(text::rounded(*seconds / seconds_per(unit), 12)) : std::nullopt;
}

void read_row(const Field& row, std::size_t from, const Scenario& scenario, std::optional<text::DurationForm> form,
              std::vector<double>& times) {
  const std::vector<Stop>& stops = scenario.stops;
  const Node& cells = row.node();
  if (!row.node().is_list()) return row.expected("a list of times");
  if (cells.size() != stops.size()) {
    return row.fault(fmt::format("it has {}, but the depot and {} need {}; give one time for each",
                                 text::counted(cells.size(), "cell"), text::counted(stops.size() - 1, "stop"),
                                 stops.size()));
  }
  for (std::size_t to = 0; to < cells.size(); ++to) {
    if (to == from) continue;
    const std::string_view written = cells.text_at(to);
    const auto time = cells.is_null_at(to) ? never : cell_time(written, scenario.unit, form);
    times[to] = time && *time < limits::no_road ? *time : never;
    if (time && *time >= 0) continue;
    const std::string label =
        fmt::format("travel {} (row {}, column {})", leg_words(stops, from, to), from + 1, to + 1);
    const Node faulty = cells.at(to);
    const Field cell(faulty, label, row.report());
    if (text::has_open_parts(written)) {
      return cell.fault(
          fmt::format("{} could be hours and minutes, or minutes and seconds; write all three parts, or for a "
                      "file give --set travel.unit=h:mm or mm:ss",
                      written));
    }
    cell.expected("a time of 0 or more, or null for no direct road");
  }
}

/// Whether every stop can be reached from the depot and left again.
bool check_connected(const Matrix& ways, const Field& field, const Scenario& scenario) {
  std::vector<std::string> unreached;
  std::vector<std::string> dead_ends;
  for (std::size_t stop = 1; stop < ways.size(); ++stop) {
    if (ways[0][stop] == never) unreached.push_back(text::quote(scenario.stops[stop].name));
    if (ways[stop][0] == never && scenario.returns) dead_ends.push_back(text::quote(scenario.stops[stop].name));
  }
  const std::string depot = text::quote(scenario.stops[0].name);
  if (!unreached.empty()) {
    field.fault(fmt::format("{} can't be reached from the depot {}; give a time for a road there, or remove the stop",
                            text::some_of(unreached), depot));
  }
  if (!dead_ends.empty()) {
    field.fault(
        fmt::format("{} can't be left for the depot {}; give a time for a road back, or remove the stop "
                    "(for a file with one direction only, add symmetric: true)",
                    text::some_of(dead_ends), depot));
  }
  return unreached.empty() && dead_ends.empty();
}

/// The latest due date, where at least half of the stops have one; else 0.
double latest_due_of_most(const std::vector<Stop>& stops) {
  double latest = 0;
  std::size_t count = 0;
  for (std::size_t stop = 1; stop < stops.size(); ++stop) {
    if (stops[stop].due == never) continue;
    latest = std::max(latest, stops[stop].due);
    ++count;
  }
  return 2 * count + 1 >= stops.size() ? latest : 0;
}

/// No tour takes less than the shortest leg into each stop.
double least_driving(const Matrix& travel) {
  std::vector<double> shortest(travel.size(), never);
  for (std::size_t from = 0; from < travel.size(); ++from) {
    for (std::size_t to = 0; to < travel.size(); ++to) {
      if (from != to) shortest[to] = std::min(shortest[to], travel[from][to]);
    }
  }
  return std::accumulate(shortest.begin() + 1, shortest.end(), 0.0);
}

}  // namespace

std::optional<Matrix> read_matrix(const Field& rows, const Scenario& scenario, std::optional<text::DurationForm> form) {
  const std::vector<Stop>& stops = scenario.stops;
  const std::size_t faults_before = rows.report().fault_count();
  if (!has_size_of_stops(rows, stops.size())) return std::nullopt;
  if (!form) form = suggested_form(rows);
  Matrix travel(stops.size(), std::vector<double>(stops.size()));
  const std::vector<Field> items = rows.items("row");
  for (std::size_t from = 0; from < items.size(); ++from) read_row(items[from], from, scenario, form, travel[from]);
  if (rows.report().fault_count() > faults_before) return std::nullopt;
  return travel;
}

void fill_missing_roads(Matrix& travel, const Field& field, const Scenario& scenario) {
  const auto has_gap = [](const std::vector<double>& row) {
    return std::find(row.begin(), row.end(), never) != row.end();
  };
  if (std::none_of(travel.begin(), travel.end(), has_gap)) return;
  const Matrix ways = shortest_ways(travel);
  if (!check_connected(ways, field, scenario)) return;

  text::FirstFew filled;
  for (std::size_t from = 0; from < travel.size(); ++from) {
    for (std::size_t to = 0; to < travel.size(); ++to) {
      if (travel[from][to] != never) continue;
      // A tour that doesn't return never drives to the depot.
      const bool driven = to != 0 || scenario.returns;
      travel[from][to] = driven || ways[from][to] != never ? ways[from][to] : ways[to][from];
      if (travel[from][to] >= limits::no_road) {
        return field.fault(
            fmt::format("no way leads {}; give a time for that leg", leg_words(scenario.stops, from, to)));
      }
      if (driven)
        filled.add([&] { return fmt::format("{} ({:g})", leg_words(scenario.stops, from, to), travel[from][to]); });
    }
  }
  if (filled.count() == 0) return;
  field.warn(fmt::format("no direct road for {}, so the shortest way past other stops is used: {}",
                         text::counted(filled.count(), "leg"), filled.listed()));
}

double kilometres_between(const Stop& a, const Stop& b) {
  constexpr double earth_radius = 6371.0088;
  const auto radians = [](std::optional<double> degrees) { return degrees.value_or(0) * std::numbers::pi / 180; };
  const auto haversine = [](double angle) { return std::pow(std::sin(angle / 2), 2); };
  const double central = haversine(radians(b.lat) - radians(a.lat)) + std::cos(radians(a.lat)) *
                                                                          std::cos(radians(b.lat)) *
                                                                          haversine(radians(b.lon) - radians(a.lon));
  return 2 * earth_radius * std::asin(std::sqrt(std::clamp(central, 0.0, 1.0)));
}

double typical_leg(const Matrix& travel) {
  constexpr std::size_t most_times = 1U << 17U;
  const std::size_t stride = (travel.size() * travel.size() / most_times) | 1U;
  std::vector<double> times;
  std::size_t to_skip = 0;
  for (const auto& row : travel) {
    for (const double time : row) {
      if (!(time > 0 && time != never) || to_skip-- > 0) continue;
      times.push_back(time);
      to_skip = stride - 1;
    }
  }
  if (times.empty()) return 0;
  const auto middle = times.begin() + static_cast<std::ptrdiff_t>((times.size() - 1) / 2);
  std::nth_element(times.begin(), middle, times.end());
  return *middle;
}

bool is_half_zeros(const Matrix& travel) {
  const auto is_zero_half = [&](bool lower) {
    std::size_t filled = 0;
    for (std::size_t from = 0; from < travel.size(); ++from) {
      for (std::size_t to = 0; to < from; ++to) {
        if ((lower ? travel[from][to] : travel[to][from]) != 0) return false;
        filled += (lower ? travel[to][from] : travel[from][to]) > 0 ? 1 : 0;
      }
    }
    return filled > 1;
  };
  return is_zero_half(true) || is_zero_half(false);
}

void warn_of_odd_times(const Matrix& travel, const Field& field) {
  const double typical = typical_leg(travel);
  if (typical == 0) {
    return field.warn(
        "every travel time is 0; if they come from a routing engine, it may have been given lat and lon swapped");
  }
  if (is_half_zeros(travel)) {
    field.warn(
        "every time on one side of the diagonal is 0, so those legs take no time; for a file with one triangle "
        "only, add --set travel.symmetric=true");
  }
  double longest = 0;
  for (const auto& row : travel) longest = std::max(longest, *std::max_element(row.begin(), row.end()));
  const bool all_nines = longest >= 999 && fmt::format("{}", longest).find_first_not_of('9') == std::string::npos;
  if (const int times = all_nines ? 20 : 1000; longest > times * typical) {
    field.warn(
        fmt::format("the longest time, {}, is over {} times the typical one; if it stands for no road, write null",
                    longest, times));
  }
}

void warn_of_early_dues(const Matrix& travel, const Field& field, const Scenario& scenario, int vehicles,
                        bool from_coordinates) {
  const double typical = typical_leg(travel);
  const double latest = latest_due_of_most(scenario.stops);
  if (latest <= 0 || (latest >= typical && 3 * latest * vehicles >= least_driving(travel))) return;
  field.warn(
      fmt::format("a typical leg takes {:g} {}, but the last stop is due at {:g}; {}, and an hour of the day is "
                  "written \"09:00\"",
                  typical, unit_name(scenario.unit), latest,
                  from_coordinates ? "the speed from which the times were guessed may be too low"
                                   : "check the units: a file in seconds needs --set travel.unit=seconds"));
}

}  // namespace tourloop
