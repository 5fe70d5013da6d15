#include "policies/workshop.hpp"

#include <algorithm>
#include <utility>

namespace tourloop {

SolverInputs::SolverInputs(std::string what, const Scenario& scenario, Traffic believed, Start from)
    : solver(std::move(what)),
      round{.unit = scenario.unit,
            .due_at = scenario.due_at,
            .returns = scenario.returns,
            .travel_cost = scenario.travel_cost,
            .stops = scenario.stops,
            .travel = scenario.travel,
            .schedules = scenario.schedules,
            .duration_cost = scenario.duration_cost,
            .latest_start = scenario.latest_start},
      belief(std::move(believed)),
      start(std::move(from)) {}

Progress Workshop::progress_of(const PolicyRequest& request) {
  return request.workshop == nullptr ? Progress() : request.workshop->progress_;
}

const VehicleRound* Workshop::vehicle_of(const PolicyRequest& request) {
  return request.workshop == nullptr ? nullptr : request.workshop->vehicle_;
}

bool Workshop::is_followed(const PolicyRequest& request) {
  return request.workshop != nullptr && request.workshop->is_followed_;
}

void Workshop::note_need(const PolicyRequest& request, double bytes) {
  if (request.workshop != nullptr) request.workshop->bytes_needed_ = std::max(request.workshop->bytes_needed_, bytes);
}

void Workshop::note_learnt(const PolicyRequest& request, const Traffic& belief) {
  if (request.workshop != nullptr) request.workshop->learnt_ = belief;
}

Plan Workshop::shared_plan(const PolicyRequest& request, SolverInputs inputs, const std::function<Plan()>& make) {
  constexpr std::size_t most_plans = 16;
  if (request.workshop == nullptr) return make();
  auto& plans = request.workshop->plans_;
  const auto found = std::ranges::find(plans, inputs, &std::pair<SolverInputs, Plan>::first);
  Plan plan = found == plans.end() ? make() : found->second;
  std::erase_if(plans, [&](const auto& kept) { return kept.first == inputs; });
  plans.emplace_front(std::move(inputs), plan);
  if (plans.size() > most_plans) plans.pop_back();
  return plan;
}

}  // namespace tourloop
