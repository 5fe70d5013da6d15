#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "scenarios/days/read_days.hpp"
#include "scenarios/fitted_to.hpp"
#include "scenarios/limits.hpp"
#include "scenarios/read/sections.hpp"
#include "scenarios/time/clock_time.hpp"
#include "sim/model/clock.hpp"
#include "sim/traffic/distribution.hpp"
#include "sim/traffic/speed_profile.hpp"

namespace tourloop {
namespace {

/// The window without its factor.
std::optional<SpeedWindow> read_window_times(const Field& field, const TimeReader& times) {
  const Field from = field.required("from", "\"07:30\"");
  const Field to = field.required("to", "\"09:30\"");
  const auto from_clock = times.clock(from);
  const auto to_clock = times.clock(to);
  const bool daily = field["daily"].truth().value_or(from_clock.has_value());
  const auto begin = times.time(from);
  const auto end = times.time(to);
  if (!begin || !end) return std::nullopt;
  if (from_clock.has_value() != to_clock.has_value()) {
    field.fault("one of from and to is a clock time and one a number or a date; write both the same way");
    return std::nullopt;
  }
  if (!from_clock || !times.start()) return SpeedWindow{.from = *begin, .to = *end, .daily = daily};

  const SpeedWindow window = text::daily_window(*from_clock, *to_clock, *times.start(), times.unit());
  if (daily) return window;
  return SpeedWindow{.from = *begin, .to = *begin + (window.to - window.from)};
}

std::vector<SpeedWindow> read_windows(const Field& list, const TimeReader& times) {
  if (list.node().items().size() > limits::windows_on_a_leg) {
    past_limit(list.place(), limits::windows_on_a_leg, "speed windows on one leg");
  }
  std::vector<SpeedWindow> windows;
  for (const Field& field : list.items("window")) {
    if (!field.is_map_of({"from", "to", "factor", "daily"})) continue;
    const auto factor = field.required("factor", "0.6").number({0, limits::speed});
    auto window = read_span(field, times);
    if (!window || !factor) continue;
    window->factor = *factor;
    windows.push_back(*window);
  }
  return windows;
}

std::optional<Incidents> read_incidents(const Field& field, Unit unit) {
  if (!field.is_map_of({"probability", "delay"})) return std::nullopt;
  const auto probability = read_share(field.required("probability", "0.05"), {0, 1});
  // `{probability: 0}` is enough to spare a leg.
  const Field delay =
      probability == 0 ? field["delay"] : field.required("delay", "{distribution: exponential, mean: 30}");
  return Incidents{probability.value_or(0), read_distribution(delay, Quantity::delay, unit).value_or(Constant{0})};
}

std::vector<int> read_stop_list(const Field& field, const StopNames& names) {
  if (field.node().is_list() && field.node().items().empty()) {
    field.fault("the list is empty; name a stop, or leave the key out to mean any");
  }
  std::vector<int> ends;
  std::vector<bool> listed(names.all().size());
  for (const Field& item : field.one_or_more()) {
    const auto stop = names.read(item);
    if (!stop) continue;
    if (listed[*stop]) item.fault("this stop is in the list twice; keep one");
    listed[*stop] = true;
    ends.push_back(*stop);
  }
  return ends;
}

StopoverFollows read_follows(const Field& field, const Traffic& traffic) {
  if (!field.is_map_of({"day", "vehicle_day"})) return {};
  const auto power_of = [&](const char* key, const Distribution& factor) {
    const double power = field[key].number({-limits::power, limits::power}).value_or(0);
    if (power != 0 && is_constant(factor))
      field[key].warn(fmt::format("this has no effect, as the traffic's {} never varies; give it a spread", key));
    return power;
  };
  return {power_of("day", traffic.day), power_of("vehicle_day", traffic.vehicle_day)};
}

std::vector<SpeedWindow> read_stay_windows(const Field& list, const TimeReader& times) {
  std::vector<SpeedWindow> windows = read_windows(list, times);
  const SpeedProfile paces(windows, day_length(times.unit()));
  if (!std::ranges::all_of(paces.changes(), [](const auto& change) { return change.speed <= limits::factor; }))
    list.fault(fmt::format("windows overlap to a factor above {}; lower them", limits::factor));
  return windows;
}

void read_stays(const Field& field, const TrafficContext& context, Traffic& traffic) {
  const std::vector<Stop>& stops = context.scenario.stops;
  const auto read_noise = [&](const Field& noise, const std::vector<int>& at) {
    const auto stays = [&](int stop) { return stops[stop].stopover > 0; };
    const bool has_effect =
        at.empty() ? std::any_of(stops.begin(), stops.end(), [](const Stop& stop) { return stop.stopover > 0; })
                   : std::any_of(at.begin(), at.end(), stays);
    if (noise && !has_effect)
      noise.warn("this has no effect, as it multiplies stopovers of 0; give the stops a stopover");
    return read_distribution(noise, Quantity::factor, context.scenario.unit, "stopover").value_or(Constant{1});
  };
  traffic.stopover_noise = read_noise(field["stopover_noise"], {});
  for (const Field& entry : field["stops"].items("entry")) {
    if (!entry.is_map_of({"at", "stopover_noise"})) continue;
    const std::vector<int> at = read_stop_list(entry["at"], context.names);
    traffic.stops.push_back(
        {at, read_noise(entry.required("stopover_noise", "{distribution: lognormal, cv: 0.4}"), at)});
  }
  traffic.stopover_day = read_noise(field["stopover_day"], {});
  traffic.stopover_follows = read_follows(field["stopover_follows"], traffic);
  traffic.stopover_by_time = read_stay_windows(field["stopover_by_time"], context.times);
}

std::vector<LengthTraffic> read_lengths(const Field& list, Unit unit) {
  if (list.node().items().size() > limits::lengths) past_limit(list.place(), limits::lengths, "entries by length");
  std::vector<LengthTraffic> lengths;
  for (const Field& entry : list.items("entry")) {
    if (!entry.is_map_of({"up_to", "noise"})) continue;
    const Field bound = entry.required("up_to", "10");
    const auto up_to = read_duration(bound, unit, {0, limits::duration});
    const auto noise =
        read_distribution(entry.required("noise", "{distribution: lognormal, cv: 0.4}"), Quantity::factor, unit);
    if (!up_to || !noise) continue;
    if (!lengths.empty() && *up_to <= lengths.back().up_to)
      bound.fault("it must be above that of the entry before; list the entries from the shortest legs to the longest");
    lengths.push_back({*up_to, *noise});
  }
  return lengths;
}

Traffic read_traffic(const Field& field, const std::string& name, const TrafficContext& context, TrafficLoad& load) {
  const TimeReader& times = context.times;
  const StopNames& names = context.names;
  Traffic traffic{.name = name};
  if (!field.unless_null().is_map_of({"noise", "day", "start_delay", "incidents", "speed", "legs", "stopover_noise",
                                      "stops", "travel_by_time", "vehicle_day", "stopover_day", "stopover_follows",
                                      "stopover_by_time", "noise_by_length", "travel", "days", "fitted_to"}))
    return traffic;
  traffic.noise = read_distribution(field["noise"], Quantity::factor, times.unit()).value_or(traffic.noise);
  traffic.day = read_distribution(field["day"], Quantity::factor, times.unit()).value_or(traffic.day);
  traffic.vehicle_day = read_distribution(field["vehicle_day"], Quantity::factor, times.unit()).value_or(Constant{1});
  traffic.noise_by_length = read_lengths(field["noise_by_length"], times.unit());
  traffic.start_delay =
      read_distribution(field["start_delay"], Quantity::start_delay, times.unit()).value_or(traffic.start_delay);
  traffic.incidents = read_incidents(field["incidents"], times.unit()).value_or(traffic.incidents);
  traffic.speed = read_windows(field["speed"], times);
  for (const Field& entry : field["legs"].items("entry")) {
    if (!entry.is_map_of({"from", "to", "noise", "incidents", "speed"})) continue;
    traffic.legs.push_back({.from = read_stop_list(entry["from"], names),
                            .to = read_stop_list(entry["to"], names),
                            .noise = read_distribution(entry["noise"], Quantity::factor, times.unit()),
                            .incidents = read_incidents(entry["incidents"], times.unit()),
                            .speed = read_windows(entry["speed"], times)});
  }
  read_stays(field, context, traffic);
  traffic.travel_by_time = read_timed_travel(field["travel_by_time"], name, context, load);
  if (field["travel"]) count_matrices(field["travel"].place(), 1, context.scenario, load);
  if (field["travel"] && context.travel != nullptr)
    traffic.travel = context.travel->read_timed(field["travel"], traffic_path(name) + ".travel");
  traffic.fitted_to = read_fitted_to(field["fitted_to"], names);
  return traffic;
}

}  // namespace

std::optional<SpeedWindow> read_span(const Field& field, const TimeReader& times) {
  const double day = day_length(times.unit());
  const auto window = read_window_times(field, times);
  if (!window) return std::nullopt;
  if (window->to <= window->from) {
    field.fault("it must end after it begins; for a whole day, write from \"00:00\" to \"24:00\"");
  } else if (window->daily && (window->to - window->from > day * (1 + 1e-12) || std::abs(window->from) > 2 * day)) {
    field.fault("a daily window lasts at most 24 hours, and begins within two days of the start; shorten or move it");
  } else {
    return window;
  }
  return std::nullopt;
}

std::vector<Traffic> read_traffics(const Field& field, const TrafficContext& context) {
  if (field.node().items().size() > limits::traffics) past_limit(field.place(), limits::traffics, "traffics");
  std::vector<Traffic> traffics;
  TrafficLoad load;
  for (const auto& [name, entry] : field.named_entries()) {
    if (name == "nominal") entry.fault("this name is kept for traffic with no randomness; choose another");
    if (entry.node().find("distribution") != nullptr || entry.node().find("probability") != nullptr ||
        ((name == "speed" || name == "travel_by_time") && entry.node().is_list())) {
      entry.fault(fmt::format("a traffic needs a name of its own; write traffic: {{usual: {{{}: ...}}}}", name));
      continue;
    }
    const std::size_t faults_before = field.report().fault_count();
    Traffic traffic = read_traffic(entry, name, context, load);
    if (field.report().fault_count() == faults_before) check_legs(entry, traffic, context.scenario, load);
    if (const Field days = entry["days"].unless_null(); days && field.report().fault_count() == 0)
      read_days(days, {context.scenario, context.ids, context.document.folder, context.document.days_files},
                /*learns=*/entry.node().keys().size() == 1, traffic);
    traffics.push_back(std::move(traffic));
  }
  return traffics;
}

}  // namespace tourloop
