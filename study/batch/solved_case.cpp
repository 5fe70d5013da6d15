#include "study/batch/solved_case.hpp"

#include "sim/engines/simgrid/docked_engine.hpp"

namespace tourloop {

SolvedCase::SolvedCase(const Experiment& experiment, std::size_t case_index)
    : experiment_(&experiment),
      case_(&experiment.cases.at(case_index)),
      rounds_(rounds_of(case_->scenario)),
      worlds_(worlds_of(scenario(), rounds_, case_->traffic, experiment.seed)) {
  for (const std::string& policy : experiment.policies) {
    if (experiment.on_step) experiment.on_step(case_index, strategies_.size());
    strategies_.push_back(experiment.solve(case_->scenario, rounds_, case_->traffic, policy));
  }
  if (experiment.on_step) experiment.on_step(case_index, strategies_.size());
}

FleetPlay SolvedCase::fleet_play(std::size_t policy, DayPurpose purpose) const {
  const bool in_clock_order = worlds_.size() > 1 && !experiment_->origin(policy).built_in;
  return {worlds_, strategies_[policy], experiment_->policies[policy], in_clock_order, purpose};
}

std::unique_ptr<Engine> SolvedCase::make_engine(std::size_t policy) const {
  const FleetPlay fleet = fleet_play(policy, DayPurpose::counted);
  if (!scenario().docks.empty()) return make_docked_engine(fleet);
  if (fleet.in_clock_order) return experiment_->engine.make_for_fleet(fleet);
  std::vector<std::unique_ptr<Engine>> engines;
  engines.reserve(worlds_.size());
  for (std::size_t vehicle = 0; vehicle < worlds_.size(); ++vehicle) {
    engines.push_back(experiment_->engine.make(worlds_[vehicle], strategy(policy, vehicle), fleet.policy));
  }
  return is_fleet() ? make_fleet_engine(worlds_, std::move(engines)) : std::move(engines.front());
}

void SolvedCase::replay(std::size_t policy, const std::function<DayRange()>& more, const OnTour& on_tour) const {
  const FleetPlay fleet = fleet_play(policy, DayPurpose::replay);
  if (!scenario().docks.empty()) {
    std::vector<Visit> visits;
    const auto take = [&](std::size_t vehicle, std::int64_t day, std::span<const DayTrace::Leg> legs) {
      visits.clear();
      for (const DayTrace::Leg& leg : legs) visits.push_back(leg.visit);
      on_tour(vehicle, day, legs.front().departure, visits, legs.back().so_far.cost());
    };
    for (DayRange days = more(); days.size() > 0; days = more()) {
      replay_docked_days(fleet, days.first, static_cast<int>(days.size()), take);
    }
    return;
  }
  FleetDay played(fleet);
  for (DayRange days = more(); days.size() > 0; days = more()) {
    for (std::int64_t day = days.first; day < days.end; ++day) {
      played.play(day);
      for (std::size_t vehicle = 0; vehicle < worlds_.size(); ++vehicle) {
        const Tour& tour = played.tours()[vehicle];
        on_tour(vehicle, day, tour.left_at(), tour.visits(), tour.outcome().cost());
      }
    }
  }
}

}  // namespace tourloop
