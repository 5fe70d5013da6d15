#include <fmt/format.h>

#include <algorithm>

#include "cli/arguments.hpp"
#include "cli/check_report.hpp"
#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "cli/policy_flags.hpp"
#include "cli/scenario_flags.hpp"
#include "policies/planner.hpp"
#include "scenarios/document.hpp"
#include "tourloop/error.hpp"

namespace tourloop::cli {
namespace {

Place place_of_policy(const Document& document, const std::string& policy) {
  const Node* const listed = document.root.find("policies");
  if (listed == nullptr) return document.place;
  const auto items = listed->items();
  const auto found = std::find_if(items.begin(), items.end(), [&](const Node& item) { return item.text() == policy; });
  return found != items.end() ? found->place() : listed->place();
}

/// Asks each policy, under each traffic, what it will need. Throws with all that would fail.
std::vector<PolicyNeeds> policy_needs(const Scenario& scenario, const Registry& registry, const Document& document) {
  const std::vector<Traffic> traffics = scenario.traffics.empty() ? std::vector{Traffic{}} : scenario.traffics;
  const std::int64_t days = scenario.replications * static_cast<std::int64_t>(traffics.size());
  const Planner planner(registry);
  std::vector<PolicyNeeds> all;
  std::vector<std::string> failures;
  bool only_limits = true;
  for (const std::string& policy : scenario.policies.empty() ? default_policies(scenario, days) : scenario.policies) {
    PolicyNeeds& needs = all.emplace_back(PolicyNeeds{policy, {}});
    try {
      for (const Traffic& traffic : traffics)
        needs.by_traffic.emplace_back(traffic.name, planner.check(scenario, traffic, policy));
    } catch (const InputError& error) {
      only_limits = false;
      failures.push_back(place_of_policy(document, policy).says(fmt::format("policies: {}", error.what())));
    } catch (const LimitError& error) {
      failures.push_back(place_of_policy(document, policy).says(fmt::format("policies: {}", error.what())));
    }
  }
  if (failures.empty()) return all;
  const std::string message = fmt::format("{}", fmt::join(failures, "\n"));
  if (only_limits) throw LimitError(message);
  throw InputError(message);
}

int run_check(const Arguments& arguments) {
  const bool as_json = arguments.has("--json");
  Report report;
  const auto show_failure = [&](const Error& error) {
    print_warnings(report.warnings());
    if (as_json) print(check_failure_json(error.what(), report.warnings()));
  };
  Scenario scenario;
  std::vector<PolicyNeeds> needs;
  try {
    const ScenarioSource source = scenario_source(arguments);
    report = source.document().report;
    scenario = read_scenario(source.document(), report);
    needs = policy_needs(scenario, registry_from(arguments), source.document());
  } catch (const Error& error) {
    show_failure(error);
    throw;
  }
  print_warnings(report.warnings());
  print(as_json ? check_json(scenario, needs, report.warnings())
                : check_text(scenario, needs, report.warnings().size()));
  return 0;
}

}  // namespace

Command check_command() {
  return {"check", "Show all faults of a scenario; else what it says, and what solving it will need.",
          join_flags({{scenario_flag(), set_flag(), json_flag()}, policy_flags()}), run_check};
}

}  // namespace tourloop::cli
