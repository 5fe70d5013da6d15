#include "study/check/check.hpp"

#include <algorithm>

#include "cli/commands/commands.hpp"
#include "cli/flags/arguments.hpp"
#include "cli/flags/policy_flags.hpp"
#include "cli/flags/scenario_flags.hpp"
#include "cli/output.hpp"

namespace tourloop::cli {
namespace {

int run_check(const Arguments& arguments) {
  const bool as_json = arguments.has("--json");
  std::vector<std::string> warnings;
  CheckedScenario checked;
  try {
    checked = check_scenario(source_from(arguments), user_policies_from(arguments), warnings);
  } catch (const Error& error) {
    std::ranges::for_each(warnings, print_warning);
    if (as_json) print(check_failure_json(error.what(), warnings));
    throw;
  }
  std::ranges::for_each(warnings, print_warning);
  print(as_json ? check_json(checked.scenario, checked.needs, warnings)
                : check_text(checked.scenario, checked.needs, warnings.size()));
  return 0;
}

}  // namespace

Command check_command() {
  return {"check", "Show all faults of a scenario; else what it says, and what solving it will need.",
          join_flags({{scenario_flag(), set_flag(), json_flag()}, policy_flags()}), run_check};
}

}  // namespace tourloop::cli
