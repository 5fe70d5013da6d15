#include "cli/scenario_flags.hpp"

#include <utility>

#include "cli/output.hpp"

namespace tourloop::cli {

Flag scenario_flag() { return {.name = "SCENARIO", .value = "", .help = "A scenario file, or - for standard input."}; }

Flag set_flag() {
  return {.name = "--set",
          .value = "PATH=YAML",
          .help = "Override a key of the scenario, such as stops.Bakery.due=170 or stops.*.weight=2.",
          .repeatable = true};
}

ScenarioSource scenario_source(const Arguments& arguments) {
  return ScenarioSource::from_file(arguments.text("SCENARIO").value_or("-")).with(arguments.all("--set"));
}

Scenario load_scenario(const Arguments& arguments) {
  LoadedScenario loaded = scenario_source(arguments).build();
  print_warnings(loaded.warnings);
  return std::move(loaded.scenario);
}

void print_warnings(const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) print_warning(warning);
}

}  // namespace tourloop::cli
