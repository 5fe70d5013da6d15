#include "cli/solve.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cli/arguments.hpp"
#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "cli/policy_flags.hpp"
#include "cli/progress_line.hpp"
#include "cli/scenario_flags.hpp"
#include "policies/planner.hpp"
#include "policies/policy_spec.hpp"
#include "scenarios/option_text.hpp"
#include "sim/tour.hpp"
#include "tourloop/error.hpp"

namespace tourloop::cli {
namespace {

Start start_from(const Arguments& arguments, const Scenario& scenario) {
  Start start{.time = 0.0};
  if (const auto time = arguments.text("--time")) start.time = parse_time(scenario, *time, "--time");
  const std::string visited = arguments.text("--visited").value_or("");
  if (visited.empty()) return start;
  for (const std::string& name : split_names(visited, "--visited")) {
    const int stop = scenario.stop_index(name);
    if (stop == 0) throw InputError(fmt::format("--visited: \"{}\" is the depot; list only the stops after it", name));
    if (std::ranges::count(start.visited, stop) > 0) {
      throw InputError(fmt::format("--visited: \"{}\" is listed twice", name));
    }
    start.visited.push_back(stop);
  }
  return start;
}

/// `policy` with the option `assume=traffic`, where it has such an option.
std::string policy_assuming(const Registry& registry, const std::string& policy, const std::string& traffic) {
  const PolicySpec spec = parse_policy(policy);
  if (const auto given = spec.options.find("assume"); given != spec.options.end()) {
    if (given->second == traffic) return policy;
    throw InputError(fmt::format("--traffic {} is short for assume={}, but the policy says assume={}; give only one",
                                 traffic, traffic, given->second));
  }
  if (std::ranges::count(registry.find(spec.name).options, "assume", &PolicyOption::name) == 0) return policy;
  const char* quote = traffic.find(',') == std::string::npos ? "" : "\"";
  return fmt::format("{}{}assume={}{}{}", policy, spec.options.empty() ? ':' : ',', quote, traffic, quote);
}

void follow_mean_day(const Scenario& scenario, const Traffic& belief, const Strategy& strategy, const Start& start,
                     Solution& solution) {
  const std::unique_ptr<Policy> policy = strategy.make_policy();
  const Roads roads(scenario, belief);
  Tour tour(scenario, *policy, solution.policy);
  tour.begin(start);
  solution.at = tour.at();
  solution.time = tour.time();
  while (const auto next = tour.depart()) {
    tour.arrive(roads.speed(tour.at(), *next).arrival(tour.time(), roads.mean_work(tour.at(), *next)));
  }
  solution.plan = tour.visits();
  solution.plan_outcome = tour.outcome();
}

int run_solve(const Arguments& arguments) {
  apply_threads_argument(arguments);
  const auto scenario = std::make_shared<const Scenario>(load_scenario(arguments));
  const Registry registry = registry_from(arguments);
  const Start start = start_from(arguments, *scenario);
  const Traffic& traffic = scenario->traffic(arguments.text("--traffic").value_or("nominal"));
  const std::string written = arguments.text("--policy").value_or("dp");
  const std::string policy = arguments.has("--traffic") ? policy_assuming(registry, written, traffic.name) : written;

  ProgressLine progress;
  Planner planner(registry, progress.progress());
  const auto strategy = planner.solve(scenario, traffic, policy, start);
  const Traffic& belief = arguments.has("--traffic") ? traffic : planner.belief(*scenario, traffic, policy);
  Solution solution{.policy = written, .belief = belief.name, .facts = strategy->facts()};
  follow_mean_day(*scenario, belief, *strategy, start, solution);
  if (!solution.plan.empty()) solution.decisions = strategy->decisions();
  progress.clear();

  print(arguments.has("--json") ? solution_json(*scenario, solution) : solution_text(*scenario, solution));
  return 0;
}

}  // namespace

Command solve_command() {
  const std::vector<Flag> own{
      scenario_flag(),
      {"--policy", "P", "The policy, as NAME or NAME:KEY=VALUE. Default: dp."},
      {"--traffic", "T", "The traffic to plan for; short for the policy's assume=T. Default: nominal."},
      {"--visited", "A,B", "The stops served so far, in order. The vehicle stands at the last."},
      {"--time", "T", "When the vehicle leaves, as a number or a clock time. Default: 0."},
      set_flag(),
      threads_flag(),
      json_flag(),
  };
  return {"solve", "Show one policy's plan, its cost, and its next stop for each time of leaving.",
          join_flags({own, policy_flags()}), run_solve};
}

}  // namespace tourloop::cli
