#include <algorithm>
#include <cmath>
#include <map>

#include "scenarios/import/instance.hpp"
#include "scenarios/text/strings.hpp"
#include "sim/model/clock.hpp"

namespace tourloop {
namespace {

/// By the places at its ends.
using DrivenLegs = std::map<std::pair<int, int>, double>;

void add_driven_legs(const Scenario& scenario, const Route& route, DrivenLegs& legs) {
  Vehicle vehicle;
  if (!scenario.vehicles.empty()) {
    const auto found =
        std::ranges::find(scenario.vehicles, vroom_vehicle_name(route.vehicle.value_or("")), &Vehicle::name);
    if (found == scenario.vehicles.end()) return;
    vehicle = *found;
  }
  int at = vehicle.depot;
  std::optional<double> driven = 0;
  const auto drive_to = [&](int stop, std::optional<double> total) {
    const std::pair ends{scenario.stops[at].place.value_or(at), scenario.stops[stop].place.value_or(stop)};
    if (ends.first != ends.second && driven && total && *total >= *driven) {
      legs[ends] = (*total - *driven) / seconds_per(scenario.unit);
    }
    at = stop;
    driven = total;
  };
  for (const Route::Step& step : route.steps) {
    const auto stop = std::ranges::find(scenario.stops, step.name, &Stop::name);
    if (!step.is_break && stop != scenario.stops.end())
      drive_to(static_cast<int>(stop - scenario.stops.begin()), step.driven);
  }
  if (scenario.returns || vehicle.end) drive_to(vehicle.end.value_or(vehicle.depot), route.driven);
}

}  // namespace

bool take_driven_times(const std::vector<Route>& routes, Scenario& scenario) {
  DrivenLegs legs;
  for (const Route& route : routes) add_driven_legs(scenario, route, legs);
  double guessed = 0;
  double driven = 0;
  for (const auto& [ends, time] : legs) {
    guessed += scenario.travel[ends.first][ends.second];
    driven += time;
  }
  if (guessed == 0 || driven == 0) return false;
  for (int from = 0; from < scenario.size(); ++from) {
    for (int to = 0; to < scenario.size(); ++to) {
      const auto leg = legs.find({scenario.stops[from].place.value_or(from), scenario.stops[to].place.value_or(to)});
      double& time = scenario.travel[from][to];
      time = leg != legs.end() ? text::rounded(leg->second, 12) : text::rounded(time * driven / guessed, 5);
    }
  }
  return true;
}

}  // namespace tourloop
