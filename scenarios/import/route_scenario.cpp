#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <set>
#include <utility>

#include "scenarios/import/route_calls.hpp"
#include "scenarios/limits.hpp"
#include "scenarios/places.hpp"
#include "scenarios/source_ids.hpp"
#include "scenarios/text/strings.hpp"
#include "sim/model/planned_start.hpp"

namespace tourloop {
namespace {

std::vector<int> calls_of_lone_route(const Instance& instance, const Route& route, Report& report) {
  std::vector<int> calls = planned_calls(instance, route, stops_by_step(instance, route.naming), report);
  const std::size_t count = calls.size() - static_cast<std::size_t>(std::count(calls.begin(), calls.end(), 0));
  const std::size_t all = instance.scenario.stops.size() - 1;
  if (count == 0) report.fault(route.place, "this route has no stops; choose another with --route");
  if (route.naming == Route::Naming::by_node && !route.is_part_of_tour && count > 0 && count < all) {
    report.fault(route.place, fmt::format("this tour has {} of the instance's {} stops; give the tour of this instance",
                                          count, all));
  }
  report.throw_faults();
  return calls;
}

/// A round can leave at time 0, so that must be when its goods are there.
Scenario counted_from_release(Scenario scenario, double release, const Place& place, Report& report) {
  if (release == 0) return scenario;
  report.warn(
      place,
      fmt::format("the round's goods are released {} after the depot opens, so times are counted from there", release));
  count_times_from(release, scenario.stops);
  return scenario;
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
  for (const Route& route : solution.routes) {
    std::vector<int>& calls = routes.emplace_back(calls_of(route, stops, unknown));
    std::replace(calls.begin(), calls.end(), 0, route.depot);
  }
  if (unknown.fault_count() > 0) return;
  const auto length = [&](const Instance::LegFunction& time) {
    double total = 0;
    for (const std::vector<int>& calls : routes) {
      for (std::size_t at = 0; at + (instance.scenario.returns ? 0 : 1) < calls.size(); ++at) {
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
  if (route != nullptr) calls = calls_of_lone_route(instance, *route, report);
  if (calls.size() > limits::stops + 1)
    past_limit(place, limits::stops, "stops besides the depot",
               "--solution picks one route, and with --route all makes a fleet");
  const std::set<int> called(calls.begin(), calls.end());
  const std::vector<int> kept(called.begin(), called.end());
  Scenario scenario = kept_part(instance, kept);
  scenario.capacity = capacity_for(instance, route);
  if (scenario.capacity.empty()) note_unknown_capacity(instance, scenario, place, report);
  const std::vector<double> releases = trip_releases(instance, calls);
  if (route == nullptr) return counted_from_release(std::move(scenario), releases.front(), place, report);
  if (route->number) scenario.stops.front().source_id = SourceMark{.vehicle = std::to_string(*route->number)}.text();
  std::vector<int> order;
  std::transform(calls.begin() + 1, calls.end(), std::back_inserter(order),
                 [&](int stop) { return position_among(kept, stop); });
  std::vector<std::string> preceding;
  add_reloads(order, 0, 0, releases, scenario.stops, preceding);
  warn_of_reloads(preceding, "this route returns", route->place, report);
  if (instance.time) scenario.travel = picked_rows(scenario.travel, rows_of_stops(scenario.stops));
  scenario.schedules.push_back({planned_schedule, std::move(order), instance.planned_start});
  return counted_from_release(std::move(scenario), releases.front(), place, report);
}

}  // namespace tourloop
