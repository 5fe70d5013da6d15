#include "scenarios/validate.hpp"

#include <fmt/core.h>

#include <cmath>

#include "scenarios/document.hpp"
#include "scenarios/limits.hpp"
#include "scenarios/text/strings.hpp"
#include "scenarios/time/clock_time.hpp"

namespace tourloop {
namespace {

/// Stop numbers, which a file has as names.
void check_stop_numbers(const Scenario& scenario, const Place& place, Report& report) {
  const auto check = [&](const std::vector<int>& stops, int least, const std::string& owner) {
    for (const int stop : stops) {
      if (stop >= least && stop < scenario.size()) continue;
      report.fault(place,
                   fmt::format("{}: stop number {} is not from {} to {}", owner, stop, least, scenario.size() - 1));
    }
  };
  for (const Schedule& schedule : scenario.schedules)
    check(schedule.order, 1, "schedule " + text::quote(schedule.name));
  for (const Traffic& traffic : scenario.traffics) {
    for (const LegTraffic& entry : traffic.legs) {
      check(entry.from, 0, "traffic " + text::quote(traffic.name));
      check(entry.to, 0, "traffic " + text::quote(traffic.name));
    }
  }
}

/// What reading a file would mend or ignore, but nothing mends here.
void check_unmended(const Scenario& scenario, const Place& place, Report& report) {
  for (const Stop& stop : scenario.stops) {
    if (stop.due != -never && stop.ready != never) continue;
    report.fault(place, fmt::format("stop {}: due can't be -never, nor ready never", text::quote(stop.name)));
  }
  for (std::size_t from = 0; from < scenario.travel.size(); ++from) {
    for (std::size_t to = 0; to < scenario.travel[from].size(); ++to) {
      const double time = scenario.travel[from][to];
      if (from == to && time != 0) report.fault(place, fmt::format("travel[{0}][{0}] is {1}; set it to 0", from, time));
      if (from != to && std::isfinite(time) && time >= limits::no_road) {
        report.fault(place, fmt::format("travel[{}][{}] is {}; give the time of the way round", from, to, time));
      }
    }
  }
}

}  // namespace

void validate(const Scenario& scenario) {
  Document document{.place = Place::in("scenario")};
  Report& report = document.report;
  if (scenario.stops.size() > limits::places) past_limit(document.place, limits::stops, "stops besides the depot");
  check_stop_numbers(scenario, document.place, report);
  if (scenario.start && !(*scenario.start >= 0 && *scenario.start < text::seconds_per_day)) {
    report.fault(document.place, "start: give the seconds after midnight, from 0 to below 86400");
  }
  report.throw_faults();
  check_unmended(scenario, document.place, report);
  document.root = scenario_node(scenario);
  read_scenario(document, report);
}

}  // namespace tourloop
