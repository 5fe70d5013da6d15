#include "policies/solvers/search/frozen_costs.hpp"

#include <utility>

namespace tourloop {

void FrozenCosts::freeze(const Plan& plan) {
  for (const int place : plan.order) freeze(place, plan.stopovers[place]);
}

double FrozenCosts::mean_cost(const Plan& plan) {
  freeze(plan);
  rewind(0);
  int at = 0;
  for (const int next : plan.order) {
    step(at, next);
    at = next;
  }
  return step(at, 0).cost + price_of_cuts(round_, plan);
}

double price_of_cuts(const Round& round, const Plan& plan) {
  double price = 0;
  for (const int place : plan.order) {
    price += round.stops[place].stopover_cost * (round.stops[place].stopover - plan.stopovers[place]);
  }
  return price;
}

Plan hurried_plan(const Round& round, Order order) {
  Plan plan{std::move(order), {}};
  for (const Stop& stop : round.stops) plan.stopovers.push_back(stop.min_stopover);
  return plan;
}

}  // namespace tourloop
