#include "policies/solvers/routing/assignment.hpp"

#include <algorithm>
#include <span>
#include <utility>

namespace tourloop {
namespace {

/// It forgives the rounding of sums, but less than OrderRules does.
bool load_fits(double load, double capacity) { return load <= capacity * (1 + 1e-13); }

}  // namespace

RouteAssignment::RouteAssignment(const RoutingProblem& problem, PlanLimits limits)
    : problem_(problem), limits_(limits), places_(problem.round().stops.size()), routes_(problem.vehicles().size()) {
  for (int vehicle = 0; vehicle < std::ssize(routes_); ++vehicle) count_loads(vehicle);
}

void RouteAssignment::set(int vehicle, const Order& order) {
  Route& route = routes_[vehicle];
  for (const int stop : route.order) {
    if (places_[stop].vehicle == vehicle) places_[stop].vehicle = nowhere;
  }
  used_.vehicles += (order.empty() ? 0 : 1) - (route.order.empty() ? 0 : 1);
  route.order = order;
  for (int position = 0; const int stop : order) places_[stop] = {vehicle, position++};
  if (limits_.moves != PlanLimits::none) {
    const auto is_moved = [&](int stop) { return problem_.given_vehicle(stop) != vehicle; };
    used_.moves -= std::exchange(route.moves, static_cast<int>(std::ranges::count_if(order, is_moved)));
    used_.moves += route.moves;
  }
  count_loads(vehicle);
}

void RouteAssignment::insert(int vehicle, int position, int stop) {
  Route& route = routes_[vehicle];
  used_.vehicles += route.order.empty() ? 1 : 0;
  route.order.insert(route.order.begin() + position, stop);
  for (const int later : std::span(route.order).subspan(position)) places_[later] = {vehicle, position++};
  if (limits_.moves != PlanLimits::none && problem_.given_vehicle(stop) != vehicle) {
    ++route.moves;
    ++used_.moves;
  }
  count_loads(vehicle);
}

void RouteAssignment::count_loads(int vehicle) {
  const std::size_t measures = problem_.vehicles()[vehicle].capacity.size();
  if (measures == 0) return;
  Route& route = routes_[vehicle];
  route.loads.assign((route.order.size() + 1) * measures, 0);
  const auto add = [&](std::size_t leg, double sign, const Amount& amount) {
    for (std::size_t measure = 0; measure < measures; ++measure)
      route.loads[leg * measures + measure] += sign * amount[measure];
  };
  for (const Shipment& shipment : problem_.shipments(0)) add(0, 1, shipment.amount);
  for (std::size_t position = 0; position < route.order.size(); ++position) {
    const int stop = route.order[position];
    for (const auto& [from, to, amount] : problem_.shipments(stop)) {
      const int other = from == stop ? to : from;
      if (other != 0 && vehicle_of(other) != vehicle) continue;
      add(position + 1, from == stop ? 1 : -1, amount);
      if (from == 0) add(0, 1, amount);
    }
  }
  route.peaks.resize(measures);
  for (std::size_t measure = 0; measure < measures; ++measure) {
    double load = 0;
    double peak = 0;
    for (std::size_t i = measure; i < route.loads.size(); i += measures)
      peak = std::max(peak, route.loads[i] = load += route.loads[i]);
    route.peaks[measure] = peak;
  }
}

bool RouteAssignment::may_join(int stop, int vehicle) const {
  if (!problem_.may_serve(vehicle, stop)) return false;
  if (std::ssize(routes_[vehicle].order) >= limits_.stops) return false;
  if (routes_[vehicle].order.empty() && used_.vehicles >= limits_.vehicles) return false;
  int missing = 0;
  for (const int other : problem_.linked(stop)) {
    if (vehicle_of(other) != nowhere && vehicle_of(other) != vehicle) return false;
    missing += vehicle_of(other) == nowhere ? 1 : 0;
  }
  return problem_.given_vehicle(stop) == vehicle || used_.moves + missing <= limits_.moves;
}

RouteAssignment::Gaps RouteAssignment::gaps_for(int stop, int vehicle) const {
  if (!may_join(stop, vehicle)) return {};
  Gaps gaps{0, static_cast<int>(routes_[vehicle].order.size())};
  for (const int other : problem_.earlier(stop)) {
    if (vehicle_of(other) == vehicle) gaps.first = std::max(gaps.first, position_of(other) + 1);
  }
  for (const int other : problem_.later(stop)) {
    if (vehicle_of(other) == vehicle) gaps.last = std::min(gaps.last, position_of(other));
  }
  keep_capacity(stop, vehicle, gaps);
  return gaps;
}

// What the stop unloads is on board up to its gap, and what it loads from there on. So the first ends the gaps at the
// first leg that it overloads, and the second begins them after the last.
void RouteAssignment::keep_capacity(int stop, int vehicle, Gaps& gaps) const {
  const Amount& capacity = problem_.vehicles()[vehicle].capacity;
  const std::vector<Shipment>& shipments = problem_.shipments(stop);
  const Route& route = routes_[vehicle];
  const auto overloads = [&](int leg, bool unloaded_here) {
    for (std::size_t measure = 0; measure < capacity.size(); ++measure) {
      double load = route.loads[leg * capacity.size() + measure];
      for (const auto& [from, to, amount] : shipments) {
        const int other = unloaded_here ? from : to;
        if (other == stop) continue;
        if (other == 0 || (vehicle_of(other) == vehicle && (position_of(other) < leg) == unloaded_here))
          load += amount[measure];
      }
      if (!load_fits(load, capacity[measure])) return true;
    }
    return false;
  };
  bool fits_on_every_leg = true;
  for (std::size_t measure = 0; measure < capacity.size(); ++measure) {
    double load = route.peaks[measure];
    for (const Shipment& shipment : shipments) load += shipment.amount[measure];
    fits_on_every_leg = fits_on_every_leg && load_fits(load, capacity[measure]);
  }
  if (fits_on_every_leg) return;
  if (std::ranges::count(shipments, stop, &Shipment::to) > 0) {
    for (int leg = 0; leg <= gaps.last; ++leg) gaps.last = overloads(leg, true) ? leg - 1 : gaps.last;
  }
  if (std::ranges::count(shipments, stop, &Shipment::from) > 0) {
    for (auto leg = static_cast<int>(route.order.size()); leg >= gaps.first; --leg)
      gaps.first = overloads(leg, false) ? leg + 1 : gaps.first;
  }
}

bool RouteAssignment::allows(int vehicle) const {
  if (used_.vehicles > limits_.vehicles || used_.moves > limits_.moves) return false;
  const Route& route = routes_[vehicle];
  if (std::ssize(route.order) > limits_.stops) return false;
  const Amount& capacity = problem_.vehicles()[vehicle].capacity;
  if (!std::ranges::equal(route.peaks, capacity, load_fits)) return false;
  return std::ranges::all_of(route.order, [&](int stop) {
    return problem_.may_serve(vehicle, stop) &&
           std::ranges::all_of(problem_.round().rules->predecessors(stop), [&](int other) {
             return vehicle_of(other) == vehicle && position_of(other) < position_of(stop);
           });
  });
}

}  // namespace tourloop
