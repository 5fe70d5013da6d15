#include "study/trace/trace.hpp"

#include "policies/planner.hpp"
#include "sim/simgrid/simgrid_engine.hpp"
#include "sim/tour.hpp"
#include "study/defaults.hpp"
#include "study/inputs.hpp"

namespace tourloop {
namespace {

void record_events(const World& world, const DayTrace& played, PolicyTrace& trace) {
  Tour tour(world.scenario());
  Start so_far;
  if (!played.legs.empty() && world.scenario().latest_start > 0) {
    trace.planned_start =
        trace.facts.bound ? played.legs.front().departure - trace.day.start_delay : trace.facts.planned_start;
  }
  auto change = played.speed_changes.begin();
  for (const DayTrace::Leg& leg : played.legs) {
    const Visit& visit = leg.visit;
    const double speed = world.roads().speed(leg.from, visit.stop).speed_at(leg.departure);
    trace.events.push_back(
        {leg.departure, TraceEvent::Depart{leg.from, visit.stop, tour.unvisited(), tour.allowed(), speed}});
    so_far.visited.push_back(visit.stop);
    tour.begin(so_far);
    if (const double delay = world.incident_delay(trace.day, leg.from, visit.stop); delay > 0) {
      trace.events.push_back({leg.departure, TraceEvent::Incident{delay}});
    }
    for (std::size_t met = 0; met < leg.speed_changes; ++met, ++change) {
      trace.events.push_back({change->time, TraceEvent::SpeedChange{change->speed}});
    }
    trace.events.push_back({visit.arrival, TraceEvent::Arrive{visit, leg.from}});
    const double total = leg.so_far.cost();
    trace.events.push_back({visit.departure, TraceEvent::Complete{visit, total - trace.outcome.cost(), total}});
    trace.outcome = leg.so_far;
  }
}

}  // namespace

Traces trace(const Source& source, const RunOptions& options, std::int64_t day) {
  LoadedScenario loaded = load_source(source, options.cv);
  tell_warnings(options.listener, loaded.warnings);
  const auto scenario = std::make_shared<const Scenario>(std::move(loaded.scenario));
  std::vector<std::string> traffics = options.traffics;
  if (options.cv) add_once(traffics, {cv_traffic});
  if (traffics.empty()) traffics.push_back(default_traffics(*scenario).front());

  const Registry registry = with_user_policies({}, options.user_policies);
  std::vector<std::string> policies = options.policies;
  if (policies.empty()) {
    policies = default_policies(*scenario, 1);
    add_user_policies(policies, names_added({}, registry));
    add_own_schedules(policies, *scenario);
  }
  Traces result{.scenario = scenario, .seed = options.seed.value_or(scenario->seed), .day = day};
  Planner planner(registry, options.listener.progress);
  for (const std::string& name : traffics) {
    for (const std::string& policy : policies) (void)planner.check(*scenario, scenario->traffic(name), policy);
  }
  for (const std::string& name : traffics) {
    const Traffic& traffic = scenario->traffic(name);
    const World world(*scenario, traffic, result.seed);
    for (const std::string& policy : policies) {
      const auto strategy = planner.solve(scenario, traffic, policy);
      result.traces.push_back({traffic.name, policy, strategy->facts(), world.day(result.day)});
      record_events(world, trace_day(world, *strategy, policy, result.day), result.traces.back());
    }
  }
  return result;
}

}  // namespace tourloop
