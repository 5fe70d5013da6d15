#include "policies/solver_context.hpp"

#include <algorithm>
#include <utility>

namespace tourloop {
namespace {

SolverContext* context_of(const PolicyRequest& request) { return static_cast<SolverContext*>(request.workshop); }

}  // namespace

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
            .latest_start = scenario.latest_start,
            .capacity = scenario.capacity},
      belief(std::move(believed)),
      start(std::move(from)) {}

Progress SolverContext::progress_of(const PolicyRequest& request) {
  return context_of(request) == nullptr ? Progress() : context_of(request)->progress_;
}

const VehicleRound* SolverContext::vehicle_of(const PolicyRequest& request) {
  return context_of(request) == nullptr ? nullptr : context_of(request)->vehicle_;
}

bool SolverContext::is_followed(const PolicyRequest& request) {
  return context_of(request) != nullptr && context_of(request)->is_followed_;
}

const SavedPlan* SolverContext::saved_plan_of(const PolicyRequest& request) {
  const SolverContext* const context = context_of(request);
  return context != nullptr && context->saved_ ? &*context->saved_ : nullptr;
}

void SolverContext::note_need(const PolicyRequest& request, double bytes) {
  if (context_of(request) != nullptr)
    context_of(request)->bytes_needed_ = std::max(context_of(request)->bytes_needed_, bytes);
}

void SolverContext::note_learnt(const PolicyRequest& request, const Traffic& belief) {
  if (context_of(request) != nullptr) context_of(request)->learnt_ = belief;
}

Plan SolverContext::shared_plan(const PolicyRequest& request, SolverInputs inputs, const std::function<Plan()>& make) {
  const std::size_t most_plans = request.scenario.size() > 300 ? 4 : 16;  // Each holds the matrices of its round.
  if (context_of(request) == nullptr) return make();
  auto& plans = context_of(request)->plans_;
  const auto found = std::ranges::find(plans, inputs, &std::pair<SolverInputs, Plan>::first);
  Plan plan = found == plans.end() ? make() : found->second;
  std::erase_if(plans, [&](const auto& kept) { return kept.first == inputs; });
  plans.emplace_front(std::move(inputs), plan);
  if (plans.size() > most_plans) plans.pop_back();
  return plan;
}

}  // namespace tourloop
