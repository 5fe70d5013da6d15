#include "cli/run_study.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "analysis/bytes.hpp"
#include "analysis/format.hpp"
#include "cli/arguments.hpp"
#include "cli/cv_flag.hpp"
#include "cli/policy_flags.hpp"
#include "cli/run_sweep.hpp"
#include "cli/scenario_flags.hpp"
#include "policies/policy_spec.hpp"
#include "scenarios/write.hpp"
#include "sim/simgrid/simgrid_engine.hpp"
#include "tourloop/error.hpp"

namespace tourloop::cli {
namespace {

constexpr std::int64_t default_precision_cap = 10'000'000;

void add_once(std::vector<std::string>& list, const std::vector<std::string>& items) {
  for (const std::string& item : items) {
    if (std::ranges::find(list, item) == list.end()) list.push_back(item);
  }
}

/// Reads a number off the front of `text`, which must go on with `then`.
template <class Number>
bool take_number(std::string_view& text, Number& number, std::string_view then) {
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  text.remove_prefix(end - text.data());
  if (error != std::errc{} || !text.starts_with(then)) return false;
  text.remove_prefix(then.size());
  return true;
}

std::optional<double> precision_argument(const Arguments& arguments) {
  const auto written = arguments.text("--precision");
  if (!written) return std::nullopt;
  std::string_view rest = *written;
  double percent = 0;
  if (take_number(rest, percent, "%") && rest.empty() && percent > 0 && percent <= 100) return percent / 100;
  throw InputError(
      fmt::format("--precision takes a percentage above 0 and up to 100, such as 0.5%, not \"{}\"", *written));
}

Shard shard_argument(const Arguments& arguments) {
  const std::string written = arguments.text("--shard").value_or("1/1");
  std::string_view rest = written;
  Shard shard;
  const bool read = take_number(rest, shard.index, "/") && take_number(rest, shard.count, "") && rest.empty();
  if (read && shard.index >= 1 && shard.index <= shard.count) return shard;
  throw InputError(fmt::format("--shard takes I/N with I from 1 to N, such as 2/8, not \"{}\"", written));
}

EngineKind engine_argument(const Arguments& arguments) {
  if (choice_argument(arguments, "--engine", {"direct", "simgrid"}) != "simgrid") return {};
  return {.name = "simgrid", .make = make_simgrid_engine, .chunk_factor = 5};
}

std::vector<std::string> default_traffics(const Scenario& scenario) {
  std::vector<std::string> names;
  for (const Case& one : cases_of(std::make_shared<Scenario>(Scenario{.traffics = scenario.traffics}))) {
    names.push_back(one.traffic);
  }
  return names;
}

}  // namespace

Study::Study(const Arguments& arguments, const Progress& progress)
    : arguments_(arguments), registry_(registry_from(arguments)), planner_(registry_, progress) {
  apply_threads_argument(arguments);
  experiment_.precision = precision_argument(arguments);
  experiment_.shard = shard_argument(arguments);
  experiment_.engine = engine_argument(arguments);
  experiment_.baseline = arguments.text("--baseline").value_or("");
  experiment_.progress = progress;
  experiment_.solve = [this](const auto& scenario, const Traffic& simulated, const std::string& policy) {
    return planner_.solve(scenario, simulated, policy);
  };
  load_cases();
  choose_days();
  choose_policies();
  check_policies();
}

void Study::load_cases() {
  const std::vector<SweepPoint> grid = sweep_grid(arguments_.all("--sweep"));
  const ScenarioSource source = with_cv(scenario_source(arguments_), arguments_);
  add_once(traffics_, arguments_.all("--traffic"));
  if (arguments_.has("--cv")) add_once(traffics_, {"cv"});
  for (const SweepPoint& point : grid) {
    LoadedScenario loaded = scenario_at(source, point);
    add_once(warnings_, loaded.warnings);
    const auto scenario = std::make_shared<const Scenario>(std::move(loaded.scenario));
    if (traffics_.empty()) traffics_ = default_traffics(*scenario);
    for (const std::string& name : traffics_)
      experiment_.cases.push_back({scenario, scenario->traffic(name).name, point});
  }
}

void Study::choose_days() {
  const Scenario& scenario = *experiment_.cases.front().scenario;
  const std::int64_t usual = std::max(scenario.replications, experiment_.precision ? default_precision_cap : 0);
  experiment_.days = integer_argument(arguments_, "--replications", 1, most_days).value_or(usual);
  experiment_.seed = seed_argument(arguments_).value_or(scenario.seed);
}

void Study::choose_policies() {
  std::vector<std::string>& policies = experiment_.policies;
  add_once(policies, arguments_.all("--policy"));
  if (!policies.empty()) return;
  const Scenario& scenario = *experiment_.cases.front().scenario;
  add_once(policies, scenario.policies);
  if (policies.empty()) policies = default_policies(scenario, experiment_.days * std::ssize(experiment_.cases));
  for (const std::string& name : user_policy_names(registry_)) {
    const auto names_it = [&](const std::string& policy) { return parse_policy(policy).name == name; };
    if (std::ranges::none_of(policies, names_it)) policies.push_back(name);
  }
  if (!experiment_.baseline.empty()) add_once(policies, {experiment_.baseline});
}

void Study::check_policies() const {
  std::vector<std::string> faults;
  for (const Case& one : experiment_.cases) {
    for (const std::string& policy : experiment_.policies) {
      try {
        static_cast<void>(planner_.check(*one.scenario, one.scenario->traffic(one.traffic), policy));
      } catch (const InputError& fault) {
        add_once(faults, {fault.what()});
      }
    }
  }
  if (!faults.empty()) throw InputError(fmt::format("{}", fmt::join(faults, "\n")));
}

Scenario Study::trimmed(Scenario scenario) const {
  std::vector<std::string> used = traffics_;
  for (const std::string& policy : experiment_.policies) {
    for (const auto& [option, value] : parse_policy(policy).options) used.push_back(value);
  }
  std::erase_if(scenario.traffics, [&](const Traffic& one) { return std::ranges::find(used, one.name) == used.end(); });
  // In the order of the run, which running the file then has too.
  std::ranges::stable_sort(scenario.traffics, {},
                           [&](const Traffic& one) { return std::ranges::find(used, one.name); });
  scenario.policies.clear();
  scenario.replications = Scenario{}.replications;
  scenario.seed = Scenario{}.seed;
  return scenario;
}

std::uint64_t Study::scenario_checksum() const {
  std::vector<std::uint64_t> checksums;
  for (std::size_t index = 0; index < experiment_.cases.size(); index += traffics_.size()) {
    checksums.push_back(checksum(scenario_yaml(trimmed(*experiment_.cases[index].scenario))));
  }
  return checksum(to_bytes(checksums));
}

void Study::describe_repeat(RunPlan& plan) const {
  const Scenario& first = *experiment_.cases.front().scenario;
  Scenario scenario = trimmed(first);
  if (arguments_.has("--sweep")) scenario.traffics = first.traffics;  // A swept path may lead into any of them.
  scenario.policies = experiment_.policies;
  scenario.replications = experiment_.days;
  scenario.seed = experiment_.seed;

  std::vector<std::string> words{"run", "scenario.yaml"};
  const auto pass_on = [&](const std::string& flag, const std::vector<std::string>& values) {
    for (const std::string& value : values) words.insert(words.end(), {flag, value});
  };
  if (default_traffics(scenario) != traffics_) pass_on("--traffic", traffics_);
  if (experiment_.precision) pass_on("-n", {std::to_string(experiment_.days)});
  for (const auto* flag : {"--engine", "--baseline", "--precision", "--sweep"}) pass_on(flag, arguments_.all(flag));
  for (const Flag& flag : policy_flags()) pass_on(flag.name, arguments_.all(flag.name));

  plan.command = arguments_.command_line;
  const std::string yaml = scenario_yaml(scenario);
  if (arguments_.has("--sweep") && !sweeps_alike(yaml)) {
    plan.scenario_yaml = "# The first point of a sweep whose other points need the original file.\n" + yaml;
    return;
  }
  plan.repeat_command = words;
  plan.scenario_yaml = fmt::format("# To repeat the run: {}\n{}", printable(command_text(words)), yaml);
}

bool Study::sweeps_alike(const std::string& yaml) const {
  try {
    const ScenarioSource source = ScenarioSource::from_text(yaml);
    for (std::size_t index = 0; index < experiment_.cases.size(); index += traffics_.size()) {
      const Case& one = experiment_.cases[index];
      if (trimmed(scenario_at(source, one.sweep).scenario) != trimmed(*one.scenario)) return false;
    }
    return true;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace tourloop::cli
