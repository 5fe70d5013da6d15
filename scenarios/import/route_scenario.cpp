#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "scenarios/import/instance.hpp"
#include "scenarios/limits.hpp"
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

/// The depot, and the stops of `route` in its order.
std::vector<int> planned_order(const Instance& instance, const Route& route, Report& report) {
  const std::vector<Stop>& stops = instance.scenario.stops;
  std::vector<int> order;
  std::vector<bool> visited(stops.size());
  std::vector<std::string> reloads;
  for (const int stop : calls_of(route, stops_by_step(instance, route.naming), report)) {
    if (stop == 0 && !order.empty()) {
      reloads.push_back(text::quote(stops[order.back()].name));
      continue;
    }
    if (visited[stop])
      report.fault(route.place,
                   fmt::format("stop {} comes twice in this route; keep one", text::quote(stops[stop].name)));
    visited[stop] = true;
    order.push_back(stop);
  }
  report.throw_faults();
  if (order.size() < 2) report.fault(route.place, "this route has no stops; choose another with --route");
  if (route.naming == Route::Naming::by_node && order.size() > 1 && order.size() < stops.size()) {
    report.fault(route.place, fmt::format("this tour has {} of the instance's {} stops; give the tour of this instance",
                                          order.size() - 1, stops.size() - 1));
  }
  report.throw_faults();
  if (!reloads.empty()) {
    report.warn(route.place,
                fmt::format("this route returns to the depot after {}; the schedule goes straight on, so it is "
                            "shorter than the solution. To keep that, import each trip as a route",
                            text::some_of(reloads)));
  }
  return order;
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
  std::vector<int> planned(instance.scenario.stops.size());
  std::iota(planned.begin(), planned.end(), 0);
  if (route != nullptr) planned = planned_order(instance, *route, report);
  if (planned.size() > limits::places)
    past_limit(place, limits::stops, "stops besides the depot (--solution picks one route)");
  std::vector<int> kept = planned;
  std::sort(kept.begin(), kept.end());

  Scenario scenario = instance.scenario;
  scenario.stops.clear();
  for (const int from : kept) {
    scenario.stops.push_back(instance.scenario.stops[from]);
    if (!instance.time) continue;
    std::vector<double>& row = scenario.travel.emplace_back();
    for (const int to : kept) row.push_back(from == to ? 0 : std::min(instance.time(from, to), limits::no_road));
  }
  if (route == nullptr) return scenario;
  Schedule& schedule = scenario.schedules.emplace_back(Schedule{"planned", {}});
  for (std::size_t i = 1; i < planned.size(); ++i) {
    schedule.order.push_back(static_cast<int>(std::lower_bound(kept.begin(), kept.end(), planned[i]) - kept.begin()));
  }
  return scenario;
}

}  // namespace tourloop
