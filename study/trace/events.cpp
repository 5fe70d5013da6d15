#include "study/trace/events.hpp"

#include <algorithm>
#include <map>

#include "sim/model/tour.hpp"

namespace tourloop {
namespace {

std::string place_name(const World& world, int stop) {
  const std::vector<Stop>& stops = world.fleet().stops;
  const int number = world.fleet_stop(stop);
  return stops[stops[number].place.value_or(number)].name;
}

TracedTour record_tour(const World& world, std::size_t vehicle, const Day& day, const DayTrace& played,
                       std::vector<TraceEvent>& events) {
  const double leave = world.leave();
  const auto add = [&](double time, auto what) { events.push_back({time + leave, std::move(what), vehicle}); };
  TracedTour traced{day.start_delay, leave};
  Tour tour(world.scenario());
  Start so_far;
  auto change = played.speed_changes.begin();
  for (const DayTrace::Leg& leg : played.legs) {
    const Visit& visit = leg.visit;
    std::vector shown{visit};
    delay(shown, leave);
    const double speed = world.roads(day).speed(leg.from, visit.stop).speed_at(leg.departure);
    add(leg.departure, TraceEvent::Depart{leg.from, visit.stop, tour.unvisited(), tour.allowed(), speed});
    if (visit.stop != 0) so_far.visited.push_back(visit.stop);
    tour.begin(so_far);
    if (const double delay = world.incident_delay(day, leg.from, visit.stop); delay > 0) {
      add(leg.departure, TraceEvent::Incident{delay});
    }
    for (std::size_t met = 0; met < leg.speed_changes; ++met, ++change) {
      add(change->time, TraceEvent::SpeedChange{change->speed});
    }
    add(visit.arrival, TraceEvent::Arrive{shown.front(), leg.from, leg.queue > 0,
                                          world.has_recorded_days() ? std::optional(leg.is_recorded) : std::nullopt});
    if (leg.queue > 0) {
      const double join = std::max(visit.arrival, world.scenario().stops[visit.stop].ready);
      add(join, TraceEvent::Queue{visit.stop, place_name(world, visit.stop)});
      add(join + leg.queue, TraceEvent::Dock{shown.front(), leg.queue});
    }
    add(visit.departure,
        TraceEvent::Complete{shown.front(), leg.so_far.cost() - traced.outcome.cost(), leg.so_far.cost(), leg.queue});
    traced.outcome = leg.so_far;
    traced.queue += leg.queue;
  }
  return traced;
}

/// Puts the vehicles' events into one timeline, and counts along it.
void interleave(std::vector<TraceEvent>& events, std::size_t vehicles) {
  // Rounding must not turn a vehicle's own events round.
  for (std::size_t index = 1; index < events.size(); ++index) {
    const TraceEvent& before = events[index - 1];
    if (before.vehicle == events[index].vehicle) events[index].time = std::max(events[index].time, before.time);
  }
  // At one instant, a dock is freed before it is taken.
  std::vector<std::tuple<double, bool, std::size_t>> order;
  for (const TraceEvent& event : events) {
    const bool goes_on = !order.empty() && std::get<1>(order.back()) && std::get<0>(order.back()) == event.time &&
                         events[order.size() - 1].vehicle == event.vehicle;
    order.emplace_back(event.time, goes_on || std::holds_alternative<TraceEvent::Dock>(event.what), order.size());
  }
  std::ranges::sort(order);
  std::vector<TraceEvent> sorted;
  std::map<std::string, int> queueing;
  std::vector<std::string> queues_at(vehicles);
  double total = 0;
  for (const auto& [time, docks, index] : order) {
    TraceEvent& event = sorted.emplace_back(std::move(events[index]));
    if (auto* complete = std::get_if<TraceEvent::Complete>(&event.what)) complete->total = total += complete->cost;
    if (auto* queue = std::get_if<TraceEvent::Queue>(&event.what))
      queue->ahead = queueing[queues_at[event.vehicle] = queue->place]++;
    if (std::holds_alternative<TraceEvent::Dock>(event.what)) --queueing[queues_at[event.vehicle]];
  }
  events = std::move(sorted);
}

}  // namespace

void record_events(std::span<const World> worlds, std::int64_t day, std::span<const DayTrace> played,
                   PolicyTrace& trace) {
  for (std::size_t vehicle = 0; vehicle < worlds.size(); ++vehicle) {
    trace.tours.push_back(
        record_tour(worlds[vehicle], vehicle, worlds[vehicle].day(day), played[vehicle], trace.events));
    trace.outcome += trace.tours.back().outcome;
  }
  if (worlds.size() > 1) interleave(trace.events, worlds.size());
}

}  // namespace tourloop
