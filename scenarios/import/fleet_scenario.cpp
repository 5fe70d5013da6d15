#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>
#include <utility>

#include "base/format.hpp"
#include "scenarios/import/fleet_notes.hpp"
#include "scenarios/import/route_calls.hpp"
#include "scenarios/limits.hpp"
#include "scenarios/places.hpp"
#include "scenarios/text/strings.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

/// By the file's numbers where those tell the routes apart, and else by position.
std::vector<std::string> route_numbers(const std::vector<Route>& routes) {
  std::set<int> numbers;
  for (const Route& route : routes) {
    if (route.number) numbers.insert(*route.number);
  }
  std::vector<std::string> names;
  for (const Route& route : routes) {
    const int position = static_cast<int>(names.size()) + 1;
    names.push_back(std::to_string(numbers.size() == routes.size() ? route.number.value_or(0) : position));
  }
  return names;
}

/// With the instance's numbers of stops, and a 0 in a route for each reload.
std::vector<Vehicle> solution_vehicles(const Instance& instance, const SolutionFile& solution, FleetNotes& notes,
                                       Report& report) {
  const std::vector<Stop>& stops = instance.scenario.stops;
  const auto steps = stops_by_step(instance, solution.routes.front().naming);
  const std::vector<std::string> numbers = route_numbers(solution.routes);
  std::vector<std::string> names(numbers.size());
  std::ranges::transform(numbers, names.begin(), [](const std::string& number) { return "route-" + number; });
  std::vector<const std::string*> owners(stops.size());
  std::vector<Vehicle> vehicles;
  for (std::size_t at = 0; at < names.size(); ++at) {
    const Route& route = solution.routes[at];
    const std::vector<int> calls = route.steps.empty() ? std::vector{0} : planned_calls(instance, route, steps, report);
    if (calls.size() == 1) {
      notes.idle.push_back(text::quote(names[at]));
      continue;
    }
    if (vehicles.size() == limits::vehicles)
      past_limit(route.place, limits::vehicles, "vehicles", "--route N picks one route");
    for (const int stop : calls) {
      if (stop == 0) continue;
      if (const std::string* const owner = std::exchange(owners[stop], &names[at])) {
        report.fault(route.place,
                     fmt::format("stop {} is in {} too; keep it in one route", text::quote(stops[stop].name), *owner));
      }
    }
    vehicles.push_back({.name = names[at],
                        .route = {calls.begin() + 1, calls.end()},
                        .depot = route.depot,
                        .leave = std::max(stops[route.depot].ready, 0.0),
                        .capacity = capacity_for(instance, &route),
                        .source_id = numbers[at]});
  }
  if (vehicles.empty()) report.fault(solution.place, "no route here has a stop; give a solution that serves some");
  report.throw_faults();
  return vehicles;
}

/// Gives the instance's stops `only`, by the stops that each vehicle may serve. The vehicles have its stop numbers.
void add_allowed_vehicles(Instance& instance, const SolutionFile& solution, const std::vector<Vehicle>& vehicles,
                          Report& report) {
  if (instance.allowed_stops.empty()) return;
  const std::vector<std::string> numbers = route_numbers(solution.routes);
  std::vector<const std::set<int>*> allowed;
  for (const Vehicle& vehicle : vehicles) {
    const auto number =
        vehicle_number_of(solution.routes[std::ranges::find(numbers, vehicle.source_id) - numbers.begin()]);
    if (!number) {
      report.warn(solution.place,
                  "only some vehicles may serve each stop, but this solution doesn't number its routes by their "
                  "vehicles, so that is left out; give lines such as \"Route #2: 5 3 7\" for vehicle 2");
      instance.fleet_limits.emplace_back(
          "Only some vehicles may serve each stop, but the solution doesn't say which drives a route.");
      return;
    }
    const auto found = instance.allowed_stops.find(*number);
    allowed.push_back(found != instance.allowed_stops.end() ? &found->second : nullptr);
  }
  std::vector<std::string> forbidden;
  const int count = static_cast<int>(vehicles.size());
  for (int owner = 0; owner < count; ++owner) {
    for (const int number : vehicles[owner].route) {
      if (number == 0) continue;
      Stop& stop = instance.scenario.stops[number];
      for (int other = 0; other < count; ++other) {
        const bool may_serve = allowed[other] == nullptr || allowed[other]->contains(number);
        if (!may_serve && other == owner) forbidden.push_back(text::quote(stop.name));
        if (may_serve || other == owner) stop.only.push_back(other);
      }
      if (std::ssize(stop.only) == count) stop.only.clear();
    }
  }
  warn_of_forbidden_owners(forbidden, solution.place, report);
}

}  // namespace

void FleetNotes::tell(const Place& solution, std::vector<std::string>& remarks, Report& report) const {
  if (!unassigned.empty()) {
    report.warn(solution, fmt::format("{} unassigned, and so left out: {}; the scenario's opening comment lists all",
                                      text::counted(unassigned.size(), "stop"), text::some_of(unassigned)));
    const std::string lines = wrapped(fmt::format("Unassigned, and left out: {}.", fmt::join(unassigned, ", ")));
    for (std::string_view rest = lines; !rest.empty();) remarks.emplace_back(text::take_line(rest));
  }
  if (!idle.empty()) report.warn(solution, "vehicles without stops are left out: " + text::some_of(idle));
}

void assign_depots(const Instance& instance, SolutionFile& solution, Report& report) {
  if (instance.other_depots.empty()) return;
  const auto steps = stops_by_step(instance, solution.routes.front().naming);
  std::size_t at_first_depot = 0;
  for (Route& route : solution.routes) {
    if (route.steps.empty()) continue;
    std::set<int> depots;
    // PyVRP prints only the routes that it uses, so their numbers aren't those of the vehicles.
    for (const auto& [vehicle, depot] : instance.depots_of_vehicles) {
      if (route.naming == Route::Naming::by_kind || vehicle == route.number) depots.insert(depot);
    }
    if (depots.size() > 1) {
      throw InputError(
          route.place.says("a solution as PyVRP prints it doesn't say which depot a route has; give the file "
                           "that its command writes with --sol_dir"));
    }
    for (const Route::Step& step : route.steps) {
      const auto stop = steps.find(step.name);
      if (stop == steps.end() || !is_instance_depot(instance, stop->second)) continue;
      // A call on the way doesn't say where the vehicle set out.
      if (!depots.empty() || &step == &route.steps.front()) depots.insert(stop->second);
    }
    if (depots.size() == 1) {
      route.depot = *depots.begin();
    } else if (depots.empty() && instance.depots_of_vehicles.empty()) {
      ++at_first_depot;
    } else {
      report.fault(route.place, depots.empty()
                                    ? "the instance has several depots, and nothing says which is this route's; begin "
                                      "the route with it, or add its vehicle to VEHICLES_DEPOT_SECTION"
                                    : "this route calls at a depot that is not its own, which can't be imported; "
                                      "remove the call, and add it to the scenario as a stop with place");
    }
  }
  report.throw_faults();
  if (at_first_depot == 0) return;
  report.warn(
      solution.place,
      fmt::format(
          "the instance has several depots, and nothing says which is a route's, so the first is taken for {}, as "
          "in PyVRP; for another, begin the route with it, or give the instance a VEHICLES_DEPOT_SECTION",
          text::counted(at_first_depot, "route")));
}

// A vehicle is route-N, and ends at its depot, whose time window gives its `leave` and `due`. Depots besides the first
// are depot-NODE.
Scenario fleet_scenario(Instance& instance, const SolutionFile& solution, const Place& place, Report& report) {
  FleetNotes notes;
  std::vector<Vehicle> vehicles = solution_vehicles(instance, solution, notes, report);
  std::set<int> used = {0};
  for (const Vehicle& vehicle : vehicles) used.insert(vehicle.route.begin(), vehicle.route.end());
  if (used.size() > limits::fleet_stops + 1)
    past_limit(place, limits::fleet_stops, "stops in routes", "--route N picks one route");
  for (const Vehicle& vehicle : vehicles) used.insert(vehicle.depot);
  for (int stop = 1; stop < instance.scenario.size(); ++stop) {
    if (!used.contains(stop) && !is_instance_depot(instance, stop))
      notes.unassigned.push_back(text::quote(instance.scenario.stops[stop].name));
  }

  const std::vector<int> kept(used.begin(), used.end());
  add_allowed_vehicles(instance, solution, vehicles, report);
  Scenario scenario = kept_part(instance, kept);
  scenario.not_modelled.insert(scenario.not_modelled.end(), instance.fleet_limits.begin(), instance.fleet_limits.end());
  if (std::ranges::any_of(vehicles, [](const Vehicle& vehicle) { return vehicle.capacity.empty(); }))
    note_unknown_capacity(instance, scenario, solution.place, report);
  std::vector<std::string> preceding;
  for (Vehicle& vehicle : vehicles) {
    std::vector<int> calls{0};
    calls.insert(calls.end(), vehicle.route.begin(), vehicle.route.end());
    const std::vector<double> releases = trip_releases(instance, calls);
    vehicle.leave = std::max(vehicle.leave, releases.front());
    for (int& stop : vehicle.route) stop = position_among(kept, stop);
    const int depot_number = std::exchange(vehicle.depot, position_among(kept, vehicle.depot));
    const int first_reload = scenario.size();
    add_reloads(vehicle.route, vehicle.depot, depot_number, releases, scenario.stops, preceding);
    for (int reload = first_reload; reload < scenario.size(); ++reload)
      scenario.stops[reload].only = {static_cast<int>(&vehicle - vehicles.data())};
  }
  scenario.vehicles = std::move(vehicles);
  const std::vector<bool> terminals = terminals_of(scenario);
  for (int stop = 0; stop < scenario.size(); ++stop) {
    Stop& each = scenario.stops[stop];
    if (terminals[stop])
      each = {.name = each.name,
              .due = each.due,
              .lat = each.lat,
              .lon = each.lon,
              .label = each.label,
              .source_id = each.source_id};
  }
  if (instance.time) scenario.travel = picked_rows(scenario.travel, rows_of_stops(scenario.stops));
  if (!preceding.empty())
    scenario.not_modelled.emplace_back("A route that reloads keeps its reloads, and each of its stops keeps its trip.");
  warn_of_reloads(preceding, "routes return", solution.place, report);
  notes.tell(solution.place, instance.remarks, report);
  return scenario;
}

}  // namespace tourloop
