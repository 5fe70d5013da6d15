#include "scenarios/read/matrix.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "scenarios/limits.hpp"
#include "scenarios/text/strings.hpp"
#include "sim/clock.hpp"

namespace tourloop {
namespace {

std::string leg_words(const std::vector<Stop>& stops, std::size_t from, std::size_t to) {
  return fmt::format("from {} to {}", text::quote(stops[from].name), text::quote(stops[to].name));
}

bool has_size_of_stops(const Field& rows, std::size_t size) {
  const auto items = rows.node().items();
  const auto width = [](const Node& row) { return row.items().size(); };
  const bool even =
      std::all_of(items.begin(), items.end(), [&](const Node& row) { return width(row) == width(items[0]); });
  if (items.size() != size || (even && items[0].is_list() && width(items[0]) != size)) {
    const std::string columns = even && !items.empty() ? " and " + text::counted(width(items[0]), "column") : "";
    rows.fault(
        fmt::format("the matrix has {}{}, but there are {} stops with the depot; give one row and one column for each",
                    text::counted(items.size(), "row"), columns, size));
    return false;
  }
  return true;
}

void read_row(const Field& row, std::size_t from, const std::vector<Stop>& stops, std::vector<double>& times) {
  const auto cells = row.node().items();
  if (!row.node().is_list()) return row.expected("a list of times");
  if (cells.size() != stops.size()) {
    return row.fault(fmt::format("it has {}, but there are {} stops with the depot; give one time for each",
                                 text::counted(cells.size(), "cell"), stops.size()));
  }
  for (std::size_t to = 0; to < cells.size(); ++to) {
    if (to == from) continue;
    const auto time = cells[to].is_null() ? never : text::to_number(cells[to].text());
    times[to] = time && *time < limits::no_road ? *time : never;
    if (time && *time >= 0) continue;
    const std::string label =
        fmt::format("travel {} (row {}, column {})", leg_words(stops, from, to), from + 1, to + 1);
    Field(cells[to], label, row.report()).expected("a time of 0 or more, or null for no direct road");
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
  double total = 0;
  for (std::size_t to = 1; to < travel.size(); ++to) {
    double shortest = never;
    for (std::size_t from = 0; from < travel.size(); ++from)
      shortest = from == to ? shortest : std::min(shortest, travel[from][to]);
    total += shortest;
  }
  return total;
}

}  // namespace

std::optional<Matrix> read_matrix(const Field& rows, const std::vector<Stop>& stops) {
  const std::size_t faults_before = rows.report().fault_count();
  if (!has_size_of_stops(rows, stops.size())) return std::nullopt;
  Matrix travel(stops.size(), std::vector<double>(stops.size()));
  const std::vector<Field> items = rows.items("row");
  for (std::size_t from = 0; from < items.size(); ++from) read_row(items[from], from, stops, travel[from]);
  if (rows.report().fault_count() > faults_before) return std::nullopt;
  return travel;
}

Matrix shortest_ways(Matrix ways) {
  for (std::size_t via = 0; via < ways.size(); ++via) {
    const std::vector<double> onward = ways[via];
    for (std::vector<double>& row : ways) {
      const double first_part = row[via];
      if (first_part == never) continue;
      for (std::size_t to = 0; to < row.size(); ++to) row[to] = std::min(row[to], first_part + onward[to]);
    }
  }
  return ways;
}

void fill_missing_roads(Matrix& travel, const Field& field, const Scenario& scenario) {
  const auto has_gap = [](const std::vector<double>& row) {
    return std::find(row.begin(), row.end(), never) != row.end();
  };
  if (std::none_of(travel.begin(), travel.end(), has_gap)) return;
  const Matrix ways = shortest_ways(travel);
  if (!check_connected(ways, field, scenario)) return;

  std::vector<std::string> filled;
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
        filled.push_back(
            filled.size() < 8 ? fmt::format("{} ({:g})", leg_words(scenario.stops, from, to), travel[from][to]) : "");
    }
  }
  if (filled.empty()) return;
  field.warn(fmt::format("no direct road for {}, so the shortest way past other stops is used: {}",
                         text::counted(filled.size(), "leg"), text::some_of(filled)));
}

void warn_of_odd_times(const Matrix& travel, const Field& field, const Scenario& scenario) {
  std::vector<double> times;
  for (const auto& row : travel)
    std::copy_if(row.begin(), row.end(), std::back_inserter(times), [](double time) { return time > 0; });
  if (times.empty()) {
    return field.warn(
        "every travel time is 0; if they come from a routing engine, it may have been given lat and lon swapped");
  }
  const auto middle = times.begin() + static_cast<std::ptrdiff_t>((times.size() - 1) / 2);
  std::nth_element(times.begin(), middle, times.end());
  const double typical = *middle;
  if (const double longest = *std::max_element(middle, times.end()); longest > 1000 * typical) {
    field.warn(fmt::format(
        "the longest time, {}, is over 1000 times the typical one; if it stands for no road, write null", longest));
  }

  if (const double latest = latest_due_of_most(scenario.stops);
      latest > 0 && (latest < typical || 3 * latest < least_driving(travel))) {
    field.warn(
        fmt::format("a typical leg takes {:g} {}, but the last stop is due at {:g}; check the units: a file in "
                    "seconds needs --set travel.unit=seconds, and an hour of the day is written \"09:00\"",
                    typical, unit_name(scenario.unit), latest));
  }
}

}  // namespace tourloop
