#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"
#include "scenarios/load.hpp"

namespace tourloop::cli {

/// The positional argument SCENARIO.
Flag scenario_flag();
/// `--set PATH=YAML`.
Flag set_flag();

/// SCENARIO, read once, with every `--set` applied.
ScenarioSource scenario_source(const Arguments& arguments);
/// Builds `scenario_source` and prints its warnings.
Scenario load_scenario(const Arguments& arguments);
/// To standard error, each after "warning: ".
void print_warnings(const std::vector<std::string>& warnings);

}  // namespace tourloop::cli
