#include "study/run/setup.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <functional>
#include <utility>

#include "base/bytes.hpp"
#include "base/format.hpp"
#include "base/policy_text.hpp"
#include "policies/built_in.hpp"
#include "scenarios/write.hpp"
#include "sim/engines/simgrid/docked_engine.hpp"
#include "sim/engines/simgrid/simgrid_engine.hpp"
#include "study/batch/repeated_cases.hpp"
#include "study/defaults.hpp"
#include "study/inputs.hpp"
#include "study/run/out_folder.hpp"
#include "study/run/sweep.hpp"
#include "study/user_traffic/user_traffic.hpp"

namespace tourloop {
namespace {

EngineKind engine_of(std::optional<EngineChoice> choice, const std::vector<Case>& cases) {
  const bool has_docks = std::ranges::any_of(cases, [](const Case& one) { return one.scenario.has_docks(); });
  if (has_docks && choice == EngineChoice::direct) {
    throw InputError(
        "the direct engine plays each vehicle alone, so it can't queue them at `docks`; leave out --engine, or give "
        "--engine simgrid");
  }
  if (!has_docks && choice != EngineChoice::simgrid) return {};
  return {.name = "simgrid", .make = make_simgrid_engine, .chunk_factor = 5, .make_for_fleet = make_docked_engine};
}

}  // namespace

RunSetup::RunSetup(const Source& source, RunOptions options, const Registry& registry, Purpose purpose)
    : purpose_(purpose),
      options_(std::move(options)),
      registry_(with_user_policies(registry, options_.user_policies)),
      progress_(options_.listener, experiment_),
      planner_(registry_, progress_.progress()) {
  experiment_.precision = options_.precision;
  experiment_.shard = options_.shard;
  experiment_.baseline = options_.baseline;
  experiment_.promise = options_.promise.value_or(default_promise);
  experiment_.progress = progress_.progress();
  experiment_.on_step = [this](std::size_t case_index, std::size_t step) { progress_.begin_step(case_index, step); };
  experiment_.belief = [this](const Scenario& scenario, const Traffic& simulated,
                              const std::string& policy) -> const Traffic& {
    return Planner(registry_).belief(scenario, simulated, policy);
  };
  experiment_.solve = std::bind_front(&FleetPlanner::solve, &planner_);
  add_points(source, names_added(registry, registry_));
  for (const std::string& policy : experiment_.policies) {
    const PolicyEntry& entry = registry_.find(parse_policy(policy).name);
    experiment_.origins.push_back({entry.revision, is_built_in(registry_, entry)});
  }
}

CaseScenario::Shared RunSetup::with_user_traffics(Scenario scenario) const {
  std::vector<std::string> policies = options_.policies.empty() ? scenario.policies : options_.policies;
  if (!options_.baseline.empty()) policies.push_back(options_.baseline);
  add_user_traffics(scenario, registry_, traffics_.empty() ? user_traffic_names(registry_) : traffics_, policies,
                    experiment_.progress);
  return std::make_shared<const Scenario>(std::move(scenario));
}

void RunSetup::add_points(const Source& source, const std::vector<std::string>& user_policies) {
  constexpr double most_bytes_held = 32e6;
  traffics_ = options_.traffics;
  if (options_.cv) add_once(traffics_, {cv_traffic});
  const std::vector<SweepPoint> grid = sweep_grid(options_.sweeps);
  const auto opened = options_.sweeps.empty() ? std::nullopt : std::optional(open_source(source, options_.cv));
  const auto latest = std::make_shared<CaseScenario::Shared>();
  RepeatFinder repeats;
  std::vector<std::string> faults;
  for (const SweepPoint& point : grid) {
    LoadedScenario loaded = opened ? scenario_at(*opened, point) : load_source(source, options_.cv);
    add_once(warnings_, loaded.warnings);
    const CaseScenario::Shared scenario = with_user_traffics(std::move(loaded.scenario));
    if (experiment_.cases.empty()) {
      if (traffics_.empty()) traffics_ = default_traffics(*scenario);
      choose_days(*scenario);
      choose_policies(*scenario, grid.size(), user_policies);
    }
    const auto load = [this, opened, point] { return with_user_traffics(scenario_at(*opened, point).scenario); };
    const bool is_held =
        grid.size() == 1 || bytes_held_by(*scenario) * static_cast<double>(grid.size()) <= most_bytes_held;
    const CaseScenario of_point = is_held ? CaseScenario(scenario) : CaseScenario(scenario, load, latest);
    for (const std::string& name : traffics_) {
      Case one{of_point, scenario->traffic(name).name, point, given_days(*scenario, name)};
      one.repeats = repeats.origin_of(one, *scenario, experiment_);
      if (!one.repeats) add_once(faults, policy_faults(scenario, one.traffic));
      experiment_.cases.push_back(std::move(one));
    }
  }
  experiment_.engine = engine_of(options_.engine, experiment_.cases);
  if (!faults.empty()) throw InputError(fmt::format("{}", fmt::join(faults, "\n")));
}

std::optional<std::int64_t> RunSetup::given_days(const Scenario& scenario, const std::string& traffic) const {
  return given_days_to_play(scenario, traffic, experiment_.days, options_.days.has_value());
}

void RunSetup::choose_days(const Scenario& scenario) {
  const std::int64_t usual = std::max(scenario.replications, experiment_.precision ? default_precision_cap : 0);
  experiment_.days = options_.days.value_or(usual);
  experiment_.seed = options_.seed.value_or(scenario.seed);
}

void RunSetup::choose_policies(const Scenario& scenario, std::size_t points,
                               const std::vector<std::string>& user_policies) {
  std::vector<std::string>& policies = experiment_.policies;
  policies = options_.policies;
  if (!policies.empty()) return;
  const auto& out = options_.out;
  // The default set may have changed since the run began.
  if (scenario.policies.empty() && out && out->if_used == IfUsed::resume) policies = saved_policies(out->path);
  const bool as_saved = !policies.empty();
  if (!as_saved) {
    std::int64_t days = 0;
    for (const std::string& traffic : traffics_)
      days += std::clamp<std::int64_t>(given_days(scenario, traffic).value_or(experiment_.days), 1, most_days);
    policies = default_policies(scenario, std::min(days, most_days) * static_cast<std::int64_t>(points));
    if (purpose_ == Purpose::stress) std::erase(policies, "hindsight");  // It is solved for each day, and not once.
  }
  add_user_policies(policies, user_policies);
  if (!experiment_.baseline.empty()) add_once(policies, {experiment_.baseline});
  if (!as_saved) add_last_policies(policies, scenario);
}

std::vector<std::string> RunSetup::policy_faults(const CaseScenario::Shared& scenario,
                                                 const std::string& traffic) const {
  std::vector<std::string> faults;
  const VehicleRounds usual = rounds_of(scenario);
  for (const std::string& policy : experiment_.policies) {
    try {
      const Schedule* const sharing = sharing_of(*scenario, policy);
      static_cast<void>(
          planner_.check(*scenario, sharing == nullptr ? usual : rounds_of(scenario, sharing), traffic, policy));
    } catch (const InputError& fault) {
      faults.emplace_back(fault.what());
    }
  }
  return faults;
}

Scenario RunSetup::trimmed(Scenario scenario) const {
  std::vector<std::string> used = traffics_;
  for (const std::string& policy : experiment_.policies) {
    for (const auto& [option, value] : parse_policy(policy).options) used.push_back(value);
  }
  std::erase_if(scenario.traffics, [&](const Traffic& one) {
    return std::ranges::find(used, one.name) == used.end() || is_user_traffic(one);
  });
  // In the order of the run, which running the file then has too.
  std::ranges::stable_sort(scenario.traffics, {},
                           [&](const Traffic& one) { return std::ranges::find(used, one.name); });
  scenario.policies.clear();
  scenario.replications = Scenario{}.replications;
  scenario.seed = Scenario{}.seed;
  return scenario;
}

std::uint64_t RunSetup::scenario_checksum() const {
  std::vector<std::uint64_t> checksums;
  for (std::size_t index = 0; index < experiment_.cases.size(); index += traffics_.size()) {
    const auto scenario = experiment_.cases[index].scenario.get();
    checksums.push_back(checksum(scenario_identity(trimmed(*scenario))));
    for (const Traffic& traffic : scenario->traffics) {
      if (is_user_traffic(traffic)) checksums.push_back(traffic.days.checksum);
    }
  }
  for (const Case& one : experiment_.cases) {
    if (one.days) checksums.push_back(static_cast<std::uint64_t>(*one.days));
  }
  return checksum(to_bytes(checksums));
}

std::vector<std::string> RunSetup::repeat_command(const Scenario& scenario) const {
  std::vector<std::string> words{purpose_ == Purpose::stress ? "stress" : "run", "scenario.yaml"};
  const auto pass_on = [&](const std::string& flag, const std::vector<std::string>& values) {
    for (const std::string& value : values) words.insert(words.end(), {flag, value});
  };
  if (default_traffics(scenario) != traffics_ || !registry_.traffics().empty()) pass_on("--traffic", traffics_);
  const bool is_capped = options_.days && std::ranges::count(experiment_.cases, options_.days, &Case::days) > 0;
  if (options_.precision || is_capped || purpose_ == Purpose::stress) pass_on("-n", {std::to_string(experiment_.days)});
  if (options_.engine) pass_on("--engine", {experiment_.engine.name});
  if (!options_.baseline.empty()) pass_on("--baseline", {options_.baseline});
  if (options_.precision) pass_on("--precision", {fmt::format("{:.15g}%", 100 * *options_.precision)});
  if (options_.promise) pass_on("--promise", {fmt::format("{:.15g}%", 100 * *options_.promise)});
  pass_on("--sweep", options_.sweeps);
  const UserPolicies& user = options_.user_policies;
  pass_on("--plugin", user.plugins);
  pass_on("--external", user.externals);
  if (user.timeout) pass_on("--policy-timeout", {fmt::format("{}", *user.timeout)});
  return words;
}

void RunSetup::describe_repeat(RunPlan& plan, const std::vector<std::string>& more_flags) const {
  const auto first = experiment_.cases.front().scenario.get();
  const bool swept = !options_.sweeps.empty();
  Scenario scenario = trimmed(*first);
  if (swept) scenario.traffics = first->traffics;  // A swept path may lead into any of them.
  std::erase_if(scenario.traffics, is_user_traffic);
  scenario.policies = experiment_.policies;
  scenario.replications = experiment_.days;
  scenario.seed = experiment_.seed;

  plan.command = options_.command;
  const Source written = scenario_source(scenario);
  const std::string& yaml = written.yaml.value();
  plan.days_files = written.days_files;
  if (swept && !sweeps_alike(written)) {
    plan.scenario_yaml = "# The first point of a sweep whose other points need the original file.\n" + yaml;
    return;
  }
  plan.repeat_command = repeat_command(scenario);
  plan.repeat_command.insert(plan.repeat_command.end(), more_flags.begin(), more_flags.end());
  plan.scenario_yaml = fmt::format("# To repeat the run: {}\n{}", printable(command_text(plan.repeat_command)), yaml);
}

bool RunSetup::sweeps_alike(const Source& written) const {
  try {
    const ScenarioSource source = open_source(written);
    for (std::size_t index = 0; index < experiment_.cases.size(); index += traffics_.size()) {
      const Case& one = experiment_.cases[index];
      if (trimmed(scenario_at(source, one.sweep).scenario) != trimmed(*one.scenario.get())) return false;
    }
    return true;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace tourloop
