#include "study/batch/solved_case.hpp"

#include <algorithm>

#include "policies/solvers/shortcuts.hpp"
#include "sim/engines/simgrid/docked_engine.hpp"
#include "study/batch/seconds.hpp"

namespace tourloop {

SolvedCase::SolvedCase(const Experiment& experiment, std::size_t case_index)
    : experiment_(&experiment), case_(&experiment.cases.at(case_index)), scenario_(case_->scenario.get()) {
  for (const Vehicle& vehicle : scenario().vehicles) recorded_.push_back({vehicle.depot});
  if (!is_fleet()) recorded_.emplace_back();
  sharings_.emplace_back(scenario_, nullptr, case_->traffic, experiment.seed).enter(recorded_);
  for (const std::string& policy : experiment.policies) {
    if (experiment.on_step) experiment.on_step(case_index, strategies_.size());
    const Schedule* const schedule = sharing_of(scenario(), policy);
    sharing_of_policy_.push_back(std::ranges::find(sharings_, schedule, &Sharing::schedule) - sharings_.begin());
    if (sharing_of_policy_.back() == sharings_.size())
      sharings_.emplace_back(scenario_, schedule, case_->traffic, experiment.seed).enter(recorded_);
    const auto began = std::chrono::steady_clock::now();
    strategies_.push_back(experiment.solve(scenario_, sharing(policies()).rounds, case_->traffic, policy));
    seconds_to_solve_.push_back(seconds_since(began));
  }
  if (experiment.on_step) experiment.on_step(case_index, strategies_.size());
}

const World* SolvedCase::world(std::size_t policy, std::size_t vehicle) const {
  const auto position = sharing(policy).position_of(vehicle);
  return position ? &sharing(policy).worlds[*position] : nullptr;
}

const Strategy* SolvedCase::strategy(std::size_t policy, std::size_t vehicle) const {
  const auto position = sharing(policy).position_of(vehicle);
  return position ? strategies_[policy][*position].get() : nullptr;
}

std::vector<Visit> SolvedCase::renumbered(std::size_t policy, std::size_t position, std::vector<Visit> visits) const {
  const std::vector<int>& numbers = sharing(policy).numbers[position];
  for (Visit& visit : visits) visit.stop = numbers[visit.stop];
  return visits;
}

FleetPlay SolvedCase::fleet_play(std::size_t policy, DayPurpose purpose) const {
  const std::vector<World>& worlds = sharing(policy).worlds;
  const bool in_clock_order = worlds.size() > 1 && !experiment_->origin(policy).built_in;
  KnownQueues* const known = takes(Shortcut::known_queues) ? known_queues_.get() : nullptr;
  return {worlds, strategies_[policy], experiment_->policies[policy], in_clock_order, purpose, known};
}

std::unique_ptr<Engine> SolvedCase::make_engine(std::size_t policy, const FleetPlay& fleet) const {
  std::unique_ptr<Engine> engine = make_engine_for_rounds(fleet);
  if (sharings_.size() == 1 && sharings_.front().worlds.size() == vehicles()) return engine;
  return in_record_shape(std::move(engine), sharing(policy), recorded_);
}

std::unique_ptr<Engine> SolvedCase::make_engine_for_rounds(const FleetPlay& fleet) const {
  if (!scenario().docks.empty()) return make_docked_engine(fleet);
  if (fleet.in_clock_order) return experiment_->engine.make_for_fleet(fleet);
  std::vector<std::unique_ptr<Engine>> engines;
  engines.reserve(fleet.worlds.size());
  for (std::size_t position = 0; position < fleet.worlds.size(); ++position) {
    engines.push_back(experiment_->engine.make(fleet.worlds[position], *fleet.strategies[position], fleet.policy));
  }
  return is_fleet() ? make_fleet_engine(fleet.worlds, std::move(engines)) : std::move(engines.front());
}

void SolvedCase::replay(std::size_t policy, const std::function<DayRange()>& more, const OnTour& on_tour) const {
  const FleetPlay fleet = fleet_play(policy, DayPurpose::replay);
  play_tours(fleet, more, [&](const PlayedTour& tour) {
    on_tour(fleet.worlds[tour.position].index(), tour.day, tour.start,
            renumbered(policy, tour.position, {tour.visits.begin(), tour.visits.end()}), tour.cost);
  });
}

void play_tours(const FleetPlay& fleet, const std::function<DayRange()>& more,
                const std::function<void(const PlayedTour&)>& take) {
  std::vector<double> queues;
  if (!fleet.scenario().docks.empty()) {
    std::vector<Visit> visits;
    const auto take_legs = [&](std::size_t position, std::int64_t day, std::span<const DayTrace::Leg> legs) {
      visits.resize(legs.size());
      queues.resize(legs.size());
      std::ranges::transform(legs, visits.begin(), &DayTrace::Leg::visit);
      std::ranges::transform(legs, queues.begin(), &DayTrace::Leg::queue);
      take({position, day, legs.front().departure, visits, queues, legs.back().so_far.cost()});
    };
    for (DayRange days = more(); days.size() > 0; days = more()) {
      replay_docked_days(fleet, days.first, static_cast<int>(days.size()), take_legs);
    }
    return;
  }
  FleetDay played(fleet);
  for (DayRange days = more(); days.size() > 0; days = more()) {
    for (std::int64_t day = days.first; day < days.end; ++day) {
      played.play(day);
      for (std::size_t position = 0; position < fleet.worlds.size(); ++position) {
        const Tour& tour = played.tours()[position];
        queues.resize(tour.visits().size());
        take({position, day, tour.left_at(), tour.visits(), queues, tour.outcome().cost()});
      }
    }
  }
}

}  // namespace tourloop
