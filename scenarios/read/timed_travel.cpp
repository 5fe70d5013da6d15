#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "scenarios/limits.hpp"
#include "scenarios/read/matrix.hpp"
#include "scenarios/read/sections.hpp"
#include "scenarios/text/strings.hpp"
#include "sim/model/clock.hpp"
#include "sim/traffic/speed_profile.hpp"

namespace tourloop {
namespace {

/// Whether two spans share more than rounding explains, on any of the days on which they repeat.
bool spans_overlap(SpeedWindow a, SpeedWindow b, double day) {
  a.factor = b.factor = 2;
  const SpeedProfile both(std::vector{a, b}, day);
  const auto changes = both.changes();
  for (std::size_t at = 1; at < changes.size(); ++at) {
    if (changes[at - 1].speed > 2 && changes[at].time - changes[at - 1].time > 1e-12 * day) return true;
  }
  return false;
}

/// Far quicker than `spans_overlap`, and true wherever that is.
bool spans_may_overlap(const SpeedWindow& a, const SpeedWindow& b, double day) {
  if (!a.daily && !b.daily) return a.from < b.to && b.from < a.to;
  const double shift = day * std::floor((b.from - a.from) / day);
  return b.from - shift < a.to || b.to - shift > a.from + day;
}

std::string span_words(const Field& entry) {
  return fmt::format("from {} to {}", text::plain_excerpt(entry["from"].node().text()),
                     text::plain_excerpt(entry["to"].node().text()));
}

/// A matrix acts through its ratios to the scenario's times, so those must make sense.
void hold_against_travel(const Matrix& timed, const Field& field, const Scenario& scenario) {
  constexpr double suspect_ratio = 8;
  if (timed.empty() || scenario.travel.empty()) return;
  const auto leg = [&](int from, int to) {
    return fmt::format("from {} to {}", text::quote(scenario.stops[from].name), text::quote(scenario.stops[to].name));
  };
  text::FirstFew unchanged;
  const std::vector<int> places = stops_with_rows(scenario.stops);
  for (const int from : places) {
    for (const int to : places) {
      const double usual = scenario.travel[from][to];
      const double time = timed[from][to];
      if ((usual == 0) != (time == 0)) unchanged.add([&] { return leg(from, to); });
      if (usual == 0 || time == 0 || (usual <= limits::speed * time && usual >= slowest_speed * time)) continue;
      return field.fault(fmt::format(
          "the leg {} takes {} here and {} in the scenario's travel; it can be at most {} times as fast, or a million "
          "times as slow, so check the units",
          leg(from, to), time, usual, limits::speed));
    }
  }
  if (unchanged.count() > 0) {
    field.warn(fmt::format("this matrix has no effect on {} with a time of 0 here or in the scenario's travel: {}",
                           text::counted(unchanged.count(), "leg"), unchanged.listed()));
  }
  const double usual = typical_leg(scenario.travel);
  const double typical = typical_leg(timed);
  if (std::min(usual, typical) > 0 && std::max(usual, typical) > suspect_ratio * std::min(usual, typical)) {
    field.warn(
        fmt::format("a typical leg takes {:g} {} here, and {:g} in the scenario's travel; check the units, as "
                    "each file needs its own: {{file: PATH, unit: seconds}}",
                    typical, unit_name(scenario.unit), usual));
  }
}

std::size_t most_stops_of_a_vehicle(const Scenario& scenario) {
  std::size_t most = scenario.vehicles.empty() && !scenario.stops.empty() ? scenario.stops.size() - 1 : 0;
  for (const Vehicle& vehicle : scenario.vehicles) most = std::max(most, vehicle.route.size());
  for (const Schedule& schedule : scenario.schedules) {
    for (const VehiclePlan& plan : schedule.routes) most = std::max(most, plan.order.size());
  }
  return most;
}

}  // namespace

std::string traffic_path(const std::string& name) {
  return "traffic." + (name.find_first_of(".=*") == std::string::npos ? name : '"' + name + '"');
}

void count_matrices(const Place& place, std::size_t count, const Scenario& scenario, TrafficLoad& load) {
  load.matrices += count;
  if ((load.matrices + 1) * scenario.stops.size() * scenario.stops.size() > limits::travel_times)
    past_limit_of_travel_times(place);
}

std::vector<TimedTravel> read_timed_travel(const Field& list, const std::string& traffic, const TrafficContext& context,
                                           TrafficLoad& load) {
  const Scenario& scenario = context.scenario;
  const std::size_t count = list.node().items().size();
  if (count > limits::timed_matrices) past_limit(list.place(), limits::timed_matrices, "matrices in one traffic");
  count_matrices(list.place(), count, scenario, load);
  load.timed_matrices += count;
  const std::size_t side = most_stops_of_a_vehicle(scenario) + 1;
  if ((load.timed_matrices + 1) * side * side > limits::vehicle_travel_times) {
    past_limit(list.place(), limits::vehicle_travel_times, "travel times among the stops of one vehicle",
               "give fewer matrices, or share the stops among more vehicles");
  }

  const double day = day_length(scenario.unit);
  const std::vector<Field> entries = list.items("entry");
  std::vector<std::optional<SpeedWindow>> spans(entries.size());
  std::vector<TimedTravel> parts;
  for (std::size_t at = 0; at < entries.size(); ++at) {
    const Field& entry = entries[at];
    if (!entry.is_map_of({"from", "to", "travel", "daily"})) continue;
    const Field travel = entry.required("travel", "morning.csv");
    const auto span = spans[at] = read_span(entry, context.times);
    if (!span || !travel) continue;
    for (std::size_t earlier = 0; earlier < at; ++earlier) {
      const auto& other = spans[earlier];
      if (!other || !spans_may_overlap(*other, *span, day) || !spans_overlap(*other, *span, day)) continue;
      const bool as_written = other->from < span->to && span->from < other->to;
      entry.fault(fmt::format("the matrix {} overlaps that of entry {}, {}{}; let one end where the other begins",
                              span_words(entry), earlier + 1, span_words(entries[earlier]),
                              as_written ? "" : ", once it repeats daily"));
      break;
    }
    if (context.travel == nullptr) continue;
    Matrix times =
        context.travel->read_timed(travel, fmt::format("{}.travel_by_time.{}.travel", traffic_path(traffic), at));
    hold_against_travel(times, travel, scenario);
    parts.push_back({.from = span->from, .to = span->to, .travel = std::move(times), .daily = span->daily});
  }
  return parts;
}

}  // namespace tourloop
