#include "policies/solvers/routing/trial_routes.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace tourloop {

TrialRoutes::TrialRoutes(RouteCosting& costing, const Routes& plan, std::vector<int> vehicles, PlanLimits limits)
    : costing_(costing),
      vehicles_(std::move(vehicles)),
      index_(plan.orders.size()),
      assignment_(costing.problem, limits),
      stopovers_(plan.stopovers),
      slopes_(plan.stopovers.size()) {
  for (const int vehicle : vehicles_) {
    index_[vehicle] = trial_.size();
    trial_.emplace_back(costing, vehicle).set_start(plan.starts[vehicle]);
    accepted_.emplace_back(costing, vehicle);
    assign(vehicle, plan.orders[vehicle]);
    trial_.back().recount();
    stops_.insert(stops_.end(), plan.orders[vehicle].begin(), plan.orders[vehicle].end());
  }
  accept();
}

double TrialRoutes::cost() const {
  double sum = 0;
  for (const SampledRoute& route : accepted_) sum += route.cost();
  return sum;
}

double TrialRoutes::objective() const {
  double sum = 0;
  for (const SampledRoute& route : accepted_) sum += route.objective();
  return sum;
}

SampledRoute& TrialRoutes::changing(int vehicle) {
  if (std::ranges::count(changed_, vehicle) == 0) changed_.push_back(vehicle);
  return trial_[index_[vehicle]];
}

void TrialRoutes::assign(int vehicle, const Order& order) {
  changing(vehicle).assign(order, stopovers_);
  assignment_.set(vehicle, order);
}

void TrialRoutes::insert(int vehicle, int position, int stop, double stopover) {
  SampledRoute& route = changing(vehicle);
  route.insert(position, stop, stopover);
  route.recount();
  assignment_.insert(vehicle, position, stop);
}

bool TrialRoutes::has_new_order() const {
  return std::ranges::any_of(changed_,
                             [&](int vehicle) { return route(vehicle).order() != accepted(vehicle).order(); });
}

double TrialRoutes::rise(double (SampledRoute::*figure)() const) const {
  double sum = 0;
  for (const int vehicle : changed_) sum += (route(vehicle).*figure)() - (accepted(vehicle).*figure)();
  return sum;
}

void TrialRoutes::accept() {
  for (const int vehicle : changed_) {
    SampledRoute& kept = accepted_[index_[vehicle]];
    trial_[index_[vehicle]].save_to(kept);
    for (int position = 0; position < kept.size(); ++position) {
      const SampledRoute::Call& call = kept.at(position);
      stopovers_[call.place] = call.stopover;
      slopes_[call.place] = call.slope;
    }
  }
  changed_.clear();
}

void TrialRoutes::reject() {
  for (const int vehicle : changed_) {
    trial_[index_[vehicle]].restore_from(accepted(vehicle));
    assignment_.set(vehicle, route(vehicle).order());
    costing_.effort += 0.2 * costing_.step_effort * route(vehicle).size();
  }
  changed_.clear();
}

void TrialRoutes::write_to(Routes& plan) const {
  for (const SampledRoute& route : accepted_) {
    plan.orders[route.vehicle()] = route.order();
    plan.starts[route.vehicle()] = route.start();
    for (const int stop : route.order()) plan.stopovers[stop] = stopovers_[stop];
  }
}

}  // namespace tourloop
