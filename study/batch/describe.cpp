#include "study/batch/describe.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "base/parallel.hpp"
#include "policies/solvers/queues/docked_strategy.hpp"
#include "sim/model/order_links.hpp"
#include "sim/model/order_rules.hpp"
#include "study/batch/backtest.hpp"
#include "study/batch/exhibits.hpp"
#include "study/batch/fit_sensitivity.hpp"
#include "study/batch/frozen_plans.hpp"
#include "study/batch/importance_sampling.hpp"
#include "study/batch/timetable.hpp"
#include "study/batch/traffic_description.hpp"

namespace tourloop {
namespace {

/// A record keeps no loads, so their links become `after`.
Scenario recorded_round(const Scenario& scenario) {
  std::vector<Stop> stops = scenario.stops;
  for (int stop = 0; stop < scenario.size(); ++stop) stops[stop].after = predecessors_of(scenario, stop);
  return {.name = scenario.name,
          .unit = scenario.unit,
          .start = scenario.start,
          .returns = scenario.returns,
          .stops = std::move(stops),
          .duration_cost = scenario.duration_cost,
          .latest_start = latest_start_of(scenario),
          .docks = scenario.docks,
          .capacity = scenario.capacity,
          .cost_unit = scenario.cost_unit};
}

/// Whether two vehicles may serve some stop, together with all that are linked to it.
bool has_movable_stops(const Scenario& fleet) {
  std::vector<int> groups(fleet.stops.size());
  std::iota(groups.begin(), groups.end(), 0);
  for (int stop = 1; stop < fleet.size(); ++stop) {
    for (const OrderLink& link : order_links(fleet.stops, stop)) {
      std::ranges::replace(groups, int{groups[link.owner]}, int{groups[link.named]});
    }
  }
  for (int own = 0; own < std::ssize(fleet.vehicles); ++own) {
    const std::vector<int>& route = fleet.vehicles[own].route;
    for (int other = 0; other < std::ssize(fleet.vehicles); ++other) {
      const auto can_go = [&](int first) {
        return std::ranges::all_of(route, [&](int stop) {
          const std::vector<int>& only = fleet.stops[stop].only;
          return groups[stop] != groups[first] || only.empty() || std::ranges::count(only, other) > 0;
        });
      };
      if (other != own && std::ranges::any_of(route, can_go)) return true;
    }
  }
  return false;
}

/// A vehicle's record, with every stop that any policy gives it.
CaseRecord vehicle_record(const SolvedCase& solved, std::size_t index) {
  const auto usual = round_of(solved.shared_scenario(), static_cast<int>(index));
  const std::vector<int>& numbers = solved.recorded_stops()[index];
  CaseRecord record{.round = recorded_round(usual->shown()),
                    .vehicle = VehicleLabel{usual->round.stops.front(), usual->leave, numbers,
                                            solved.scenario().vehicles[index].label}};
  for (std::size_t policy = 0; policy < solved.policies(); ++policy) {
    const Sharing& sharing = solved.sharing(policy);
    const auto position = sharing.position_of(index);
    std::vector<int>& absent = record.absent.emplace_back();
    for (int stop = 1; stop < std::ssize(numbers); ++stop) {
      if (!position || sharing.rounds[*position]->own_number(numbers[stop]) < 0) absent.push_back(stop);
    }
    if (!position || sharing.schedule == nullptr) continue;
    const Scenario other = recorded_round(sharing.rounds[*position]->shown());
    const std::vector<int>& recorded = sharing.numbers[*position];
    record.round.returns = other.returns;
    for (int stop = 1; stop < other.size(); ++stop) {
      if (recorded[stop] < record.round.size()) continue;
      Stop& added = record.round.stops.emplace_back(other.stops[stop]);
      renumber_order_links(added, [&](int own) { return recorded[own]; });
      if (added.place) added.place = recorded[*added.place];
    }
  }
  return record;
}

/// Those of a vehicle that the policy doesn't use: it has the same part in the answer, and nothing to predict.
StrategyFacts idle_facts(const StrategyFacts& fleet, double leave) {
  return {.predicted_cost = fleet.predicted_cost ? std::optional(0.0) : std::nullopt,
          .bound = fleet.bound,
          .planned_start = leave,
          .frozen = fleet.frozen,
          .schedule = fleet.schedule,
          .belief = fleet.belief,
          .allows_for_delays = fleet.allows_for_delays,
          .description = fleet.description};
}

void add_vehicles(const SolvedCase& solved, CaseRecord& record) {
  const bool is_mended = std::ranges::count(solved.scenario().schedules, original_schedule, &Schedule::name) > 0;
  record.can_be_mended = !is_mended && has_movable_stops(solved.scenario());
  for (std::size_t vehicle = 0; vehicle < solved.vehicles(); ++vehicle) {
    record.vehicles.push_back(vehicle_record(solved, vehicle));
    record.vehicles.back().random = record.random;
  }
  for (std::size_t policy = 0; policy < solved.policies(); ++policy) {
    std::vector<StrategyFacts> all;
    const std::vector<std::vector<int>> contested = contested_docks(solved.sharing(policy).rounds);
    for (const World& world : solved.sharing(policy).worlds) {
      const bool can_queue = std::ranges::max(contested[all.size()]) != no_docks;
      const Strategy& strategy = *solved.strategy(policy, world.index());
      StrategyFacts& facts = all.emplace_back(strategy.facts());
      facts.planned_start += world.leave();
      if (!facts.predicted_cost || !can_queue || foresees_queues(strategy)) continue;
      facts.notes.emplace_back("It doesn't foresee the queues at the docks, which its predicted cost leaves out.");
      record.vehicles[world.index()].blind_to_queues.push_back(policy);
      if (std::ranges::count(record.blind_to_queues, policy) == 0) record.blind_to_queues.push_back(policy);
    }
    record.facts.push_back(fleet_facts(all));
    const bool shares_otherwise = solved.sharing(policy).schedule != nullptr;
    if (shares_otherwise) record.sharing_otherwise.push_back(policy);
    for (std::size_t vehicle = 0; vehicle < solved.vehicles(); ++vehicle) {
      const auto position = solved.sharing(policy).position_of(vehicle);
      CaseRecord& own = record.vehicles[vehicle];
      own.facts.push_back(position ? all[*position] : idle_facts(record.facts.back(), solved.leave(vehicle)));
      if (shares_otherwise) own.sharing_otherwise.push_back(policy);
    }
  }
}

/// Notes often hold a vehicle's own figures, so only the commonest are kept.
std::vector<std::string> fleet_notes(const std::vector<StrategyFacts>& vehicles) {
  constexpr std::size_t most_notes = 4;
  std::vector<std::pair<std::string, std::size_t>> counts;
  for (const StrategyFacts& facts : vehicles) {
    for (const std::string& note : facts.notes) {
      auto found = std::ranges::find(counts, note, &std::pair<std::string, std::size_t>::first);
      if (found == counts.end()) found = counts.emplace(found, note, 0);
      ++found->second;
    }
  }
  std::ranges::stable_sort(counts, std::greater(), &std::pair<std::string, std::size_t>::second);
  std::vector<std::string> notes;
  for (const auto& [note, count] : counts) {
    if (notes.size() == most_notes) {
      notes.emplace_back("The vehicles' own results have more notes.");
      break;
    }
    notes.push_back(count == vehicles.size() ? note
                                             : fmt::format("In {} of {} vehicles: {}", count, vehicles.size(), note));
  }
  return notes;
}

}  // namespace

bool has_exhibits(std::size_t case_index, std::size_t vehicles) {
  constexpr std::size_t most_cases = 24;
  constexpr std::size_t most_vehicles = 240;
  return case_index == 0 || (case_index < most_cases && (case_index + 1) * vehicles <= most_vehicles);
}

StrategyFacts fleet_facts(const std::vector<StrategyFacts>& vehicles) {
  StrategyFacts fleet = vehicles.front();
  fleet.predicted_cost = 0;
  fleet.notes = fleet_notes(vehicles);
  fleet.prediction_margin.reset();
  fleet.planned_start = start_as_planned;
  for (const StrategyFacts& facts : vehicles) {
    fleet.frozen = std::min(fleet.frozen, facts.frozen);
    if (facts.schedule != fleet.schedule) fleet.schedule.clear();
    if (fleet.description.empty()) fleet.description = facts.description;
    fleet.allows_for_delays = fleet.allows_for_delays && facts.allows_for_delays;
    if (!facts.exact.value_or(true)) fleet.exact = false;
    if (facts.window) fleet.window = std::min(fleet.window.value_or(*facts.window), *facts.window);
    fleet.grid_step = std::max(fleet.grid_step, facts.grid_step);
    fleet.bound = fleet.bound || facts.bound;
    fleet.predicted_cost = fleet.predicted_cost && facts.predicted_cost
                               ? std::optional(*fleet.predicted_cost + *facts.predicted_cost)
                               : std::nullopt;
    if (facts.prediction_margin)
      fleet.prediction_margin = fleet.prediction_margin.value_or(0) + *facts.prediction_margin;
  }
  return fleet;
}

CaseRecord describe_case(const SolvedCase& solved, std::size_t case_index, bool for_report) {
  const auto is_random = [](const World& world) { return world.is_random(); };
  CaseRecord record{.round = recorded_round(solved.scenario()), .random = false, .version = TOURLOOP_VERSION};
  for (std::size_t policy = 0; policy < solved.policies(); ++policy)
    record.random = record.random || std::ranges::any_of(solved.sharing(policy).worlds, is_random);
  if (solved.is_fleet()) add_vehicles(solved, record);
  while (record.facts.size() < solved.policies())
    record.facts.push_back(solved.strategy(record.facts.size(), 0)->facts());
  for (std::size_t policy = 0; policy < solved.policies(); ++policy)
    record.times.push_back({solved.seconds_to_solve(policy)});
  describe_given_days(solved, record);
  record.traffic_description =
      traffic_description(solved.scenario(), solved.scenario().traffic(solved.given().traffic));
  record.repeats = solved.given().repeats;
  add_frozen_plans(solved, record);
  const bool first_shard = solved.experiment().shard.index == 1;
  side_by_side(first_shard ? solved.vehicles() : 0,
               [&](std::size_t vehicle) { rounds_in(record)[vehicle].tails = sampled_tails(solved, vehicle); });
  if (first_shard) record.fit_sensitivity = fit_sensitivity(solved);
  if (!for_report) return record;
  replay_first_days(solved, first_shard && has_exhibits(case_index, solved.vehicles()), record);
  if (first_shard) add_planned_tours(solved, record);
  return record;
}

}  // namespace tourloop
