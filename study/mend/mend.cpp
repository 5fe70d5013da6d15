#include "tourloop/mend.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/format.hpp"
#include "scenarios/days/stored_days.hpp"
#include "scenarios/document.hpp"
#include "scenarios/limits.hpp"
#include "scenarios/text/strings.hpp"
#include "scenarios/validate.hpp"
#include "scenarios/write.hpp"
#include "sim/model/planned_start.hpp"
#include "study/defaults.hpp"
#include "study/inputs.hpp"
#include "study/mend/mend_summary.hpp"

namespace tourloop {
namespace {

/// What is kept of a source. Its document is not, as that may hold a second copy of each matrix.
struct PlanToMend {
  ReadDocument read;
  std::string preamble;
  std::vector<std::string> warnings;
};

PlanToMend read_plan(const Source& source, std::optional<double> cv) {
  const ScenarioSource opened = open_source(source, cv);
  Report report = opened.document().report;
  ReadDocument read = read_document(opened.document(), report, TravelNeed::required);
  return {std::move(read), opened.document().preamble, report.warnings()};
}

void check_mend_options(const Scenario& scenario, const MendOptions& options) {
  if (options.traffic && options.cv && *options.traffic != cv_traffic)
    throw InputError("--traffic and --cv each give the traffic to mend for; keep one");
  if (!(options.effort >= 0.001 && options.effort <= 1000)) throw InputError("--effort must be from 0.001 to 1000");
  if (options.max_moves.value_or(0) < 0) throw InputError("--max-moves can't be negative");
  if (options.vehicles.value_or(1) < 1) throw InputError("--vehicles must be at least 1");
  if (scenario.vehicles.empty() && options.vehicles.value_or(1) > 1) {
    throw InputError(
        "--vehicles: this scenario is a single round; list its vehicle under `vehicles` to make it a fleet");
  }
}

/// The most that the mended file may give one vehicle. Throws LimitError where so many `vehicles` can't serve all.
int most_stops_of_a_route(const Scenario& scenario, int vehicles) {
  std::size_t matrices = 1;
  for (const Traffic& traffic : scenario.traffics) matrices += traffic.travel_by_time.size();
  const auto side = static_cast<std::size_t>(std::sqrt(limits::vehicle_travel_times / matrices));
  const std::size_t most = std::min(limits::stops, side - 1);
  std::size_t stops = 0;
  for (const Vehicle& vehicle : scenario.vehicles) stops += vehicle.route.size();
  if (stops > most * vehicles) {
    throw LimitError(fmt::format("--vehicles: one vehicle may have {} stops{}, so {} need at least {}", most,
                                 most < limits::stops ? " under so many matrices" : "", stops, (stops - 1) / most + 1));
  }
  return static_cast<int>(most);
}

std::string traffic_to_mend_for(const Scenario& scenario, const MendOptions& options,
                                std::vector<std::string>& warnings) {
  if (options.traffic) return scenario.traffic(*options.traffic).name;
  if (options.cv) return cv_traffic;
  const std::vector<std::string> names = default_traffics(scenario);
  if (scenario.traffics.empty()) {
    warnings.emplace_back("the scenario has no traffic, so the plan is mended for days without delays; try --cv 0.3");
  } else if (names.size() > 1) {
    warnings.push_back(fmt::format("the plan is mended for the first traffic, {}; --traffic names another",
                                   text::quote(names.front())));
  }
  return names.front();
}

void add_mend_warnings(const Scenario& scenario, const MendOptions& options, std::vector<std::string>& warnings) {
  for (const std::string& limit : scenario.not_modelled)
    warnings.push_back("mend can't honour this from the source file: " + printable(limit));
  if (scenario.vehicles.empty() && scenario.schedules.size() != 1 &&
      std::ranges::count(scenario.schedules, planned_schedule, &Schedule::name) == 0) {
    warnings.push_back(
        "the round has no schedule `planned`, so the plan as it was is " +
        (scenario.schedules.empty() ? "the order of its stops" : text::quote(scenario.schedules.front().name)));
  }
  const auto is_tied = [](const Stop& stop) { return !stop.only.empty(); };
  if (options.vehicles > std::ssize(scenario.vehicles) && std::ranges::any_of(scenario.stops, is_tied))
    warnings.emplace_back("a further vehicle serves no stop that has `only`; list it under `vehicles` and there");
}

/// Copies the last vehicle until the fleet has `count`.
void add_vehicles(Scenario& fleet, std::size_t count) {
  const Vehicle last = fleet.vehicles.back();
  for (int number = 2; fleet.vehicles.size() < count; ++number) {
    const std::string name = fmt::format("{} ({})", last.name, number);
    if (std::ranges::count(fleet.vehicles, name, &Vehicle::name) > 0) continue;
    fleet.vehicles.push_back(
        {name, {}, last.depot, last.end, last.leave, last.due, last.planned_start, {}, last.capacity});
  }
  for (Schedule& schedule : fleet.schedules) schedule.routes.resize(fleet.vehicles.size());
}

/// Drops the vehicles past the first `listed` that the present plan doesn't use.
void drop_unused_copies(Scenario& fleet, std::size_t listed) {
  for (std::size_t vehicle = fleet.vehicles.size(); vehicle-- > listed;) {
    if (!fleet.vehicles[vehicle].route.empty()) continue;
    fleet.vehicles.erase(fleet.vehicles.begin() + static_cast<std::ptrdiff_t>(vehicle));
  }
  for (Schedule& schedule : fleet.schedules) schedule.routes.resize(fleet.vehicles.size());
}

/// `plan` as a file should have it: without what goes without saying, and with times rounded down to about a second.
WholePlan for_the_file(const Scenario& scenario, WholePlan plan) {
  const double steps = scenario.unit == Unit::hours ? 1e4 : scenario.unit == Unit::minutes ? 100 : 10;
  const auto rounded = [&](double time, double least) {
    return std::max(std::floor(time * steps + 1e-6) / steps, least);
  };
  for (std::size_t vehicle = 0; vehicle < plan.size(); ++vehicle) {
    VehiclePlan& own = plan[vehicle];
    const double leave = scenario.vehicles.empty() ? 0 : scenario.vehicles[vehicle].leave;
    const double start = std::min(rounded(own.planned_start.value_or(leave), leave), own.planned_start.value_or(leave));
    own.planned_start = start > leave ? std::optional(start) : std::nullopt;
    for (auto& [number, stopover] : own.stopovers) {
      const Stop& stop = scenario.stops[number];
      if (stopover < stop.stopover) stopover = std::min(rounded(stopover, stop.min_stopover), stop.stopover);
    }
    std::erase_if(own.stopovers, [&](const auto& given) {
      return scenario.stops[given.first].min_stopover == scenario.stops[given.first].stopover;
    });
  }
  return plan;
}

/// Whether the traffic has recorded days, and the search has learnt from any of them.
bool knows_its_days(const Traffic& traffic) {
  const StoredDays* const days = StoredDays::of(traffic);
  return days != nullptr && days->days_known_to(traffic, days->count().value_or(0)) > 0;
}

/// Plays the plans on the same days of the scenario's seed, which no planner sees.
CaseResult judged_plans(Scenario scenario, const std::string& traffic, const Mending& mending, bool stops_move) {
  constexpr std::int64_t visits = 4'000'000;  // A second or so for each plan.
  RunOptions options{.traffics = {traffic},
                     .days = std::clamp<std::int64_t>(visits / scenario.size() / 1000 * 1000, 2000, 20'000),
                     .for_report = false};
  const WholePlan present = present_plan(scenario);
  scenario.schedules = {as_schedule(scenario, original_schedule, present)};
  if (stops_move && mending.replanned)
    scenario.schedules.push_back(as_schedule(scenario, "replanned", *mending.replanned));
  for (const Schedule& schedule : scenario.schedules) options.policies.push_back("fixed:schedule=" + schedule.name);
  options.policies.push_back(std::string("fixed:schedule=") + planned_schedule);
  set_present_plan(scenario, mending.best);
  scenario.policies.clear();
  if (knows_its_days(scenario.traffic(traffic))) scenario = without_days(std::move(scenario));
  return run({.scenario = std::move(scenario)}, options).results().cases.front();
}

}  // namespace

MendedScenario mend(const Source& source, const MendOptions& options) {
  PlanToMend given = read_plan(source, options.cv);
  Scenario& scenario = given.read.scenario;
  check_mend_options(scenario, options);
  MendedScenario made;
  made.warnings = given.warnings;
  const std::string traffic = traffic_to_mend_for(scenario, options, made.warnings);
  add_mend_warnings(scenario, options, made.warnings);
  if (knows_its_days(scenario.traffic(traffic))) {
    made.warnings.emplace_back(
        "the search learns from the traffic's days, so the saving is measured on days that are drawn from its "
        "statistics; to test the plan on real ones, run it on other days");
  }
  tell_warnings(options.listener, made.warnings);

  const std::size_t listed = scenario.vehicles.size();
  const int vehicles = options.vehicles.value_or(std::max(vehicles_in_use(present_plan(scenario)), 1));
  const MendLimits limits{vehicles, options.max_moves, options.effort, most_stops_of_a_route(scenario, vehicles)};
  if (listed > 0)
    add_vehicles(scenario, std::min<std::size_t>(
                               {static_cast<std::size_t>(limits.vehicles), scenario.stops.size(), limits::vehicles}));
  Mending mending = mend_plan(scenario, traffic, limits, options.listener.progress);
  if (mending.replanned) {
    mending.best = for_the_file(scenario, mending.best);
    mending.replanned = for_the_file(scenario, *mending.replanned);
  }
  made.finished = mending.finished;
  made.moves = moved_stops(scenario, mending.best);
  const CaseResult judged = judged_plans(scenario, traffic, mending, !made.moves.empty());
  made.saving = judged.pairs.front().back().difference;
  made.summary = mend_summary(scenario, mending, made.moves, judged);
  for (const CaseResult::Doubt& doubt : judged.doubts) {
    made.warnings.push_back(doubt.message);
    tell_warnings(options.listener, {doubt.message});
  }

  if (std::ranges::count(scenario.schedules, original_schedule, &Schedule::name) == 0)
    scenario.schedules.push_back(as_schedule(scenario, original_schedule, present_plan(scenario)));
  set_present_plan(scenario, mending.best);
  if (listed > 0) drop_unused_copies(scenario, listed);
  validate(scenario);
  made.yaml = fmt::format("{}# Mended for the traffic {}.\n{}{}", given.preamble, text::quote(traffic),
                          scenario_yaml(scenario), given.read.travel_guessed ? "travel_guessed: true\n" : "");
  return made;
}

}  // namespace tourloop
