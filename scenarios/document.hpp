#pragma once

#include <string>
#include <string_view>

#include "scenarios/report.hpp"
#include "scenarios/tree/node.hpp"
#include "tourloop/scenario.hpp"

namespace tourloop {

/// A scenario as it was written, before it is checked.
struct Document {
  Place place;
  Node root = {};
  std::string folder = {};    ///< What its paths are relative to; empty for the working folder.
  std::string preamble = {};  ///< The comment lines that it opens with.
  Report report = {};         ///< What reading and overriding it have found so far.
};

/// Applies `PATH=YAML`. A null value removes the key. Faults go to the document's report.
void apply_override(Document& document, std::string_view assignment, std::string_view flag);

/// With `optional`, a document without `travel` gives a scenario whose matrix is empty.
enum class TravelNeed { required, optional };

/// Throws InputError with the faults in `report` and its own, or LimitError. Adds its warnings to `report`.
Scenario read_scenario(const Document& document, Report& report, TravelNeed need = TravelNeed::required);

/// The scenario as a file would have it, without the keys that are at their defaults.
Node scenario_node(const Scenario& scenario);
/// The scenario as `scenario_json` describes it.
Node resolved_scenario_node(const Scenario& scenario);

}  // namespace tourloop
