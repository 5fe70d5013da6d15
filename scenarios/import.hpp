#pragma once

#include <optional>
#include <string>
#include <vector>

#include "scenarios/text/text_file.hpp"

namespace tourloop {

struct ImportRequest {
  std::optional<std::string> travel = {};  ///< The path of a file of travel times, in place of the format's own.
  std::optional<TextFile> solution = {};   ///< A .sol file, or VROOM's output.
  std::optional<int> route = {};           ///< From 1; not needed for a solution with one route.
  std::vector<std::string> overrides = {};
};

/// A self-contained scenario file from a CSV file of stops, or a TSPTW, TSPLIB, VRPLIB, Solomon or VROOM file,
/// recognised by content. What it can't carry over, it names in a warning. Throws InputError or LimitError.
std::string import_scenario(const TextFile& file, const ImportRequest& options, Report& report);

}  // namespace tourloop
