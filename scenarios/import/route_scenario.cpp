#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>
#include <utility>

#include "scenarios/import/instance.hpp"
#include "scenarios/limits.hpp"
#include "scenarios/places.hpp"
#include "scenarios/text/strings.hpp"

namespace tourloop {
namespace {

/// From a step's name in a solution to its stop.
std::map<std::string, int> stops_by_step(const Instance& instance, Route::Naming naming) {
  std::map<std::string, int> stops;
  for (int stop = 0; stop < instance.scenario.size(); ++stop) {
    const int node = stop == 0 ? instance.depot_node : stop - (stop <= instance.depot_node ? 1 : 0);
    stops.emplace(naming == Route::Naming::by_id ? instance.scenario.stops[stop].name
                                                 : std::to_string(naming == Route::Naming::by_node ? node + 1 : stop),
                  stop);
  }
  return stops;
}

/// The route from the depot, with a 0 wherever it calls there again.
std::vector<int> calls_of(const Route& route, const std::map<std::string, int>& stops, Report& report) {
  std::vector<int> calls;
  for (const Route::Step& step : route.steps) {
    if (const auto found = stops.find(step.name); found != stops.end()) {
      calls.push_back(found->second);
    } else {
      report.fault(step.place, fmt::format("the instance has no stop {}; give the solution of this instance",
                                           text::quote(step.name)));
    }
  }
  // A tour is a circle, and may be written from any of its nodes.
  if (route.naming == Route::Naming::by_node)
    std::rotate(calls.begin(), std::find(calls.begin(), calls.end(), 0), calls.end());
  calls.insert(calls.begin(), 0);
  calls.erase(std::unique(calls.begin(), calls.end(), [](int a, int b) { return a == 0 && b == 0; }), calls.end());
  if (calls.size() > 1 && calls.back() == 0) calls.pop_back();
  return calls;
}

/// As `calls_of`, for a route that suits the instance.
std::vector<int> planned_calls(const Instance& instance, const Route& route, Report& report) {
  const std::vector<Stop>& stops = instance.scenario.stops;
  std::vector<int> calls = calls_of(route, stops_by_step(instance, route.naming), report);
  std::vector<bool> visited(stops.size());
  std::size_t count = 0;
  for (const int stop : calls) {
    if (stop == 0) continue;
    if (visited[stop])
      report.fault(route.place,
                   fmt::format("stop {} comes twice in this route; keep one", text::quote(stops[stop].name)));
    visited[stop] = true;
    ++count;
  }
  report.throw_faults();
  if (count == 0) report.fault(route.place, "this route has no stops; choose another with --route");
  if (route.naming == Route::Naming::by_node && count > 0 && count + 1 < stops.size()) {
    report.fault(route.place, fmt::format("this tour has {} of the instance's {} stops; give the tour of this instance",
                                          count, stops.size() - 1));
  }
  report.throw_faults();
  for (std::size_t stop = 1; stop < stops.size(); ++stop) {
    for (const int pickup : stops[stop].after) {
      if (visited[stop] == visited[pickup]) continue;
      report.fault(
          route.place,
          fmt::format(
              "this route has only one of the pick-up {} and its delivery {}; give the solution of this instance",
              text::quote(stops[pickup].name), text::quote(stops[stop].name)));
    }
  }
  report.throw_faults();
  return calls;
}

/// Turns each 0 in `order` into a stop at the depot. Stops keep their side of it, since their goods are loaded there.
void add_reloads(std::vector<int>& order, std::vector<Stop>& stops, const Place& place, Report& report) {
  std::vector<std::string> preceding;
  std::vector<int> since_reload;
  std::optional<int> reload;
  for (int& stop : order) {
    if (stop != 0) {
      if (reload) stops[stop].after.push_back(*reload);
      since_reload.push_back(stop);
      continue;
    }
    preceding.push_back(text::quote(stops[since_reload.back()].name));
    reload = stop = static_cast<int>(stops.size());
    stops.push_back({.name = fmt::format("reload-{}", preceding.size()),
                     .lat = stops[0].lat,
                     .lon = stops[0].lon,
                     .after = std::exchange(since_reload, {}),
                     .place = 0});
  }
  if (preceding.empty()) return;
  report.warn(
      place,
      fmt::format(
          "this route returns to the depot after {}; each return is a stop, which no other is moved past. It takes "
          "no time unless you give one, as in --set stops.reload-1.stopover=15",
          text::some_of(preceding)));
}

struct Rounding {
  const char* words;
  double (*apply)(double);
};

/// As solvers and collections of instances have them.
constexpr std::array<Rounding, 6> roundings = {
    {{"not rounded", [](double each) { return each; }},
     {"rounded to whole numbers", [](double each) { return std::floor(each + 0.5); }},
     {"cut to one decimal", [](double each) { return std::floor(10 * each) / 10; }},
     {"cut to whole numbers", [](double each) { return std::floor(each); }},
     {"rounded to two decimals", [](double each) { return std::round(100 * each) / 100; }},
     {"rounded to three decimals", [](double each) { return std::round(1000 * each) / 1000; }}}};

}  // namespace

void hold_against_cost(Instance& instance, const SolutionFile& solution, Report& report) {
  if (!solution.cost || !instance.time) return;
  const auto stops = stops_by_step(instance, solution.routes.front().naming);
  std::vector<std::vector<int>> routes;
  routes.reserve(solution.routes.size());
  Report unknown;
  for (const Route& route : solution.routes) routes.push_back(calls_of(route, stops, unknown));
  if (unknown.fault_count() > 0) return;
  const auto length = [&](const Instance::LegFunction& time) {
    double total = 0;
    for (const std::vector<int>& calls : routes) {
      for (std::size_t at = 0; at < calls.size(); ++at) {
        const int next = calls[(at + 1) % calls.size()];
        total += calls[at] == next ? 0 : time(calls[at], next);
      }
    }
    return total;
  };
  const auto agrees = [&](const Instance::LegFunction& time, double scale) {
    return std::abs(length(time) * scale - solution.cost->value) <= solution.cost->precision;
  };
  // Solvers that work in whole numbers state a multiple of the cost.
  for (const double scale : {1, 10, 100, 1000}) {
    if (agrees(instance.time, scale)) return;
    for (const Rounding& rounding : roundings) {
      if (!instance.straight_line) break;
      const auto time = [line = instance.straight_line, rounding](int from, int to) {
        return rounding.apply(line(from, to));
      };
      if (!agrees(time, scale)) continue;
      report.warn(solution.cost->place,
                  fmt::format("the cost {} comes out only where distances are {}, so they are taken that way",
                              solution.cost->value, rounding.words));
      instance.time = time;
      instance.remarks.push_back(
          fmt::format("To agree with the solution's cost, distances here are {}.", rounding.words));
      return;
    }
  }
  report.warn(solution.cost->place,
              fmt::format("the stated cost is {}, but the routes' travel times add up to {:.10g}; check that "
                          "this is the solution of this instance, and that it counts travel alone",
                          solution.cost->value, length(instance.time)));
}

Scenario route_scenario(const Instance& instance, const Route* route, const Place& place, Report& report) {
  std::vector<int> calls(instance.scenario.stops.size());
  std::iota(calls.begin(), calls.end(), 0);
  if (route != nullptr) calls = planned_calls(instance, *route, report);
  if (calls.size() > limits::stops + 1)
    past_limit(place, limits::stops, "stops besides the depot (--solution picks one route)");
  warn_of_overload(instance.loads, calls, place, report);
  const std::set<int> kept(calls.begin(), calls.end());
  const auto renumbered = [&](int stop) { return static_cast<int>(std::distance(kept.begin(), kept.find(stop))); };

  Scenario scenario = instance.scenario;
  scenario.stops.clear();
  for (const int from : kept) {
    Stop& stop = scenario.stops.emplace_back(instance.scenario.stops[from]);
    for (int& earlier : stop.after) earlier = renumbered(earlier);
    if (stop.place) stop.place = renumbered(*stop.place);
    if (!instance.time || stop.place) continue;
    std::vector<double>& row = scenario.travel.emplace_back();
    for (const int to : kept) {
      if (!instance.scenario.stops[to].place)
        row.push_back(from == to ? 0 : std::min(instance.time(from, to), limits::no_road));
    }
  }
  if (route == nullptr) return scenario;
  std::vector<int> order;
  std::transform(calls.begin() + 1, calls.end(), std::back_inserter(order), renumbered);
  add_reloads(order, scenario.stops, route->place, report);
  if (instance.time) scenario.travel = picked_rows(scenario.travel, rows_of_stops(scenario.stops));
  scenario.schedules.push_back({"planned", std::move(order)});
  return scenario;
}

}  // namespace tourloop
