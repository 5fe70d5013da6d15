#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "scenarios/files/data_file.hpp"

namespace tourloop {

struct ImportRequest {
  std::optional<std::string> travel = {};  ///< The path of a file of travel times, in place of the format's own.
  std::optional<TextFile> solution = {};   ///< A .sol file, a TSPLIB tour, or VROOM's output.
  std::optional<int> route = {};           ///< From 1; not needed for a solution with one route.
  std::vector<std::string> overrides = {};
  std::map<std::string, std::string> columns = {};  ///< For a file of stops: from a stop's key to its heading.
  std::optional<std::string> sheet = {};            ///< Of the stops, in a workbook.
  bool all_routes = false;                          ///< A fleet, with a vehicle for each route of the solution.
};

struct Imported {
  std::string yaml;                  ///< Self-contained.
  std::vector<std::string> summary;  ///< A few lines on what was understood.
};

/// A scenario from stops in a table, GeoJSON or GPX, or from a TSPTW, TSPLIB, VRPLIB, Solomon or VROOM file,
/// recognised by content. What it can't carry over, it names in a warning. Throws InputError or LimitError.
Imported import_scenario(DataFile file, const ImportRequest& options, Report& report);

}  // namespace tourloop
