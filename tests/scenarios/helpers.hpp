#pragma once

#include <string>
#include <utility>
#include <vector>

#include "scenarios/import.hpp"
#include "scenarios/load.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/temp_folder.hpp"
#include "tourloop/error.hpp"

namespace tourloop::testing {

using Catch::Contains;
using Times = std::vector<std::vector<double>>;

/// Two lines: a depot and the stops A and B, then their travel times.
inline const std::string small_round =
    "stops: [{name: Depot}, {name: A, due: 30}, {name: B}]\n"
    "travel: [[0, 10, 20], [11, 0, 5], [21, 6, 0]]\n";

/// The message of the InputError that `work` throws; the test fails if it throws none.
template <class Work>
std::string faults_from(Work work) {
  try {
    work();
  } catch (const InputError& error) {
    return error.what();
  }
  FAIL("the input was accepted");
  return {};
}

inline std::string faults_of(const std::string& yaml, const std::vector<std::string>& overrides = {}) {
  return faults_from([&] { return load_scenario_text(yaml, overrides); });
}

inline std::string joined(const std::vector<std::string>& lines) {
  std::string all;
  for (const std::string& line : lines) all += line + "\n";
  return all;
}

inline TextFile text_file(const std::string& name, const std::string& content) { return {Place::in(name), content}; }

/// Imports the text and loads what comes out. The warnings are those of the import.
inline LoadedScenario imported(const std::string& content, const ImportRequest& options = {}) {
  Report report;
  const std::string yaml =
      import_scenario(DataFile::of_bytes(content, Place::in("input.txt"), report), options, report).yaml;
  return {load_scenario_text(yaml).scenario, report.warnings()};
}

/// Each vehicle as `name: depot > stops > end`, on a line of its own. An end that isn't stated is left out.
inline std::string routes_of(const Scenario& scenario) {
  std::string all;
  for (const Vehicle& vehicle : scenario.vehicles) {
    all += vehicle.name + ": " + scenario.stops[vehicle.depot].name;
    for (const int stop : vehicle.route) all += " > " + scenario.stops[stop].name;
    all += (vehicle.end ? " > " + scenario.stops[*vehicle.end].name : "") + "\n";
  }
  return all;
}

/// The travel times along all routes, added up.
inline double driving_of(const Scenario& scenario) {
  double total = 0;
  for (const Vehicle& vehicle : scenario.vehicles) {
    int at = vehicle.depot;
    for (const int stop : vehicle.route) total += scenario.travel[std::exchange(at, stop)][stop];
    if (vehicle.end || scenario.returns) total += scenario.travel[at][vehicle.end.value_or(vehicle.depot)];
  }
  return total;
}

}  // namespace tourloop::testing
