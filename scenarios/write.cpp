#include "scenarios/write.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <variant>

#include "base/bytes.hpp"
#include "scenarios/days/stored_days.hpp"
#include "scenarios/document.hpp"
#include "scenarios/fitted_to.hpp"
#include "scenarios/places.hpp"
#include "scenarios/text/strings.hpp"
#include "scenarios/time/clock_time.hpp"
#include "scenarios/tree/print.hpp"
#include "sim/model/clock.hpp"

namespace tourloop {
namespace {

/// A file is for people: names, clock times and no defaults. The resolved form is for programs.
enum class Form { file, resolved };

Node truth_node(bool value) { return Node::word(value ? "true" : "false"); }

template <class Items, class Convert>
Node list_node(const Items& items, Convert convert) {
  Node list = Node::list();
  for (const auto& item : items) list.push(convert(item));
  list.shrink_to_fit();
  return list;
}

Node shape_node(const char* shape, std::initializer_list<std::pair<const char*, double>> parameters) {
  Node map = Node::map();
  map.add("distribution", Node::string(shape));
  for (const auto& [key, value] : parameters) map.add(key, Node::number(value));
  return map;
}

struct DistributionWriter {
  Form form;

  [[nodiscard]] Node spread(const char* shape, double mean, double sd) const {
    const double cv = mean > 0 ? text::rounded(sd / mean, 6) : 0;
    if (form == Form::file && mean > 0 && cv * mean == sd) return shape_node(shape, {{"mean", mean}, {"cv", cv}});
    return shape_node(shape, {{"mean", mean}, {"sd", sd}});
  }
  Node operator()(const Constant& shape) const { return Node::number(shape.value); }
  Node operator()(const Lognormal& shape) const { return spread("lognormal", shape.mean, shape.sd); }
  Node operator()(const Gamma& shape) const { return spread("gamma", shape.mean, shape.sd); }
  Node operator()(const Normal& shape) const { return shape_node("normal", {{"mean", shape.mean}, {"sd", shape.sd}}); }
  Node operator()(const Exponential& shape) const { return shape_node("exponential", {{"mean", shape.mean}}); }
  Node operator()(const Uniform& shape) const {
    return shape_node("uniform", {{"min", shape.min}, {"max", shape.max}});
  }
  Node operator()(const Triangular& shape) const {
    return shape_node("triangular", {{"min", shape.min}, {"mode", shape.mode}, {"max", shape.max}});
  }
  Node operator()(const Empirical& shape) const {
    Node map = shape_node("empirical", {});
    map.add("values", list_node(shape.values, Node::number));
    if (!shape.weights.empty()) map.add("weights", list_node(shape.weights, Node::number));
    return map;
  }
};

class ScenarioWriter {
 public:
  ScenarioWriter(const Scenario& scenario, Form form, DaysFiles* files = nullptr)
      : scenario_(scenario), form_(form), files_(files) {
    if (form == Form::resolved || scenario.size() < 2) return;
    terminals_ = terminals_of(scenario);
    general_cost_ = shared_price(&Stop::stopover_cost);
    general_late_cost_ = shared_price(&Stop::late_cost);
  }

  /// From now on, a matrix or a traffic's days is written as its checksum.
  ScenarioWriter& abridged() {
    is_abridged_ = true;
    return *this;
  }

  [[nodiscard]] Node write() const {
    const Scenario defaults;
    Node map = Node::map();
    map.add("format", Node::number(1));
    put(map, "name", Node::string(scenario_.name), scenario_.name.empty());
    map.add("unit", Node::string(std::string(unit_name(scenario_.unit))));
    if (!scenario_.cost_unit.empty()) map.add("cost_unit", Node::string(scenario_.cost_unit));
    put(map, "start", start(), !scenario_.start);
    map.add("due_at", Node::string(scenario_.due_at == DueAt::arrival ? "arrival" : "completion"));
    put(map, "return", truth_node(scenario_.returns), scenario_.returns);
    if (general_cost_) map.add("stopover_cost", Node::number(*general_cost_));
    if (general_late_cost_) map.add("late_cost", Node::number(*general_late_cost_));
    put(map, "travel_cost", Node::number(scenario_.travel_cost), scenario_.travel_cost == 0);
    put(map, "duration_cost", Node::number(scenario_.duration_cost), scenario_.duration_cost == 0);
    put(map, "latest_start",
        std::isinf(scenario_.latest_start) ? Node::number(scenario_.latest_start) : moment(scenario_.latest_start),
        scenario_.latest_start == 0);
    put(map, "capacity", amount(scenario_.capacity), scenario_.capacity.empty());
    map.add("stops", list_node(scenario_.stops, [&](const Stop& each) { return stop(each); }));
    // A single round has neither key in any form: its text is the identity of its saved states.
    if (!scenario_.vehicles.empty())
      map.add("vehicles", list_node(scenario_.vehicles, [&](const Vehicle& each) { return vehicle(each); }));
    if (!scenario_.docks.empty() || (form_ == Form::resolved && !scenario_.vehicles.empty())) map.add("docks", docks());
    put(map, "travel", matrix(scenario_.travel), scenario_.travel.empty());
    Node schedules = Node::map();
    // Programs take a round's schedule for a list, so they get its start and its stopovers beside it.
    Node planned_starts = Node::map();
    Node planned_stopovers = Node::map();
    for (const Schedule& each : scenario_.schedules) {
      schedules.add(each.name, schedule(each));
      if (each.planned_start) planned_starts.add(each.name, moment(*each.planned_start));
      if (!each.stopovers.empty()) planned_stopovers.add(each.name, stopovers(each.stopovers, each.order));
    }
    put(map, "schedules", schedules, scenario_.schedules.empty());
    if (form_ == Form::resolved && !planned_starts.keys().empty()) map.add("planned_starts", planned_starts);
    if (form_ == Form::resolved && !planned_stopovers.keys().empty()) map.add("planned_stopovers", planned_stopovers);
    if (!scenario_.not_modelled.empty()) map.add("not_modelled", list_node(scenario_.not_modelled, Node::string));
    Node traffics = Node::map();
    for (const Traffic& each : scenario_.traffics) traffics.add(each.name, traffic_with_days(each));
    put(map, "traffic", traffics, scenario_.traffics.empty());
    put(map, "policies", list_node(scenario_.policies, Node::string), scenario_.policies.empty());
    put(map, "replications", Node::word(std::to_string(scenario_.replications)),
        scenario_.replications == defaults.replications);
    if (form_ == Form::file && scenario_.seed != defaults.seed)
      map.add("seed", Node::word(std::to_string(scenario_.seed)));
    return map;
  }

 private:
  /// The price that all stops but the depots and ends have, unless it is 0.
  [[nodiscard]] std::optional<double> shared_price(double Stop::*key) const {
    std::optional<double> shared;
    for (int stop = 0; stop < scenario_.size(); ++stop) {
      if (terminals_[stop]) continue;
      const double price = scenario_.stops[stop].*key;
      if (price == 0 || price != shared.value_or(price)) return std::nullopt;
      shared = price;
    }
    return shared;
  }

  void put(Node& map, const char* key, Node value, bool is_default) const {
    if (!is_default || form_ == Form::resolved) map.add(key, std::move(value));
  }

  [[nodiscard]] Node start() const {
    if (!scenario_.start) return {};
    return form_ == Form::file ? Node::string(text::clock_spelling(*scenario_.start)) : Node::number(*scenario_.start);
  }

  /// The clock at `time`, to the second, counted from the midnight before the start.
  [[nodiscard]] double clock_at(double time) const {
    return std::round(scenario_.start.value_or(0) + time * seconds_per(scenario_.unit));
  }

  /// A clock time where that reads back as the same number.
  [[nodiscard]] Node moment(double time) const {
    if (time == never || time == -never) return {};
    if (form_ == Form::file && scenario_.start && time >= 0 && time < 4 * day_length(scenario_.unit) &&
        text::time_of_clock(clock_at(time), *scenario_.start, scenario_.unit) == time) {
      return Node::string(text::clock_spelling(clock_at(time)));
    }
    return Node::number(time);
  }

  [[nodiscard]] Node amount(const Amount& value) const {
    return form_ == Form::file && value.size() == 1 ? Node::number(value.front()) : list_node(value, Node::number);
  }

  void put_link(Node& map, const char* key, std::optional<int> other) const {
    put(map, key, other ? stop_name(*other) : Node(), !other);
  }

  /// `stop` is one of the scenario's own.
  [[nodiscard]] Node stop(const Stop& stop) const {
    Node map = Node::map();
    map.add("name", Node::string(stop.name));
    if (!stop.label.empty()) map.add("label", Node::string(stop.label));
    if (!stop.source_id.empty()) map.add("source_id", Node::string(stop.source_id));
    put(map, "ready", moment(stop.ready), stop.ready == -never);
    put(map, "due", moment(stop.due), stop.due == never);
    put(map, "weight", Node::number(stop.weight), stop.weight == 1);
    const bool has_general_price = general_late_cost_ && !terminals_[&stop - scenario_.stops.data()];
    put(map, "late_cost", Node::number(stop.late_cost), has_general_price || stop.late_cost == 0);
    put(map, "stopover", Node::number(stop.stopover), stop.stopover == 0);
    const bool uncuttable = stop.min_stopover == stop.stopover;
    put(map, "min_stopover", Node::number(stop.min_stopover), uncuttable);
    put(map, "stopover_cost", Node::number(stop.stopover_cost),
        general_cost_ || (uncuttable && stop.stopover_cost == 0));
    const Stop* const place = stop.place ? &scenario_.stops.at(*stop.place) : nullptr;
    const bool inherited = place != nullptr && place->lat == stop.lat && place->lon == stop.lon;
    put(map, "lat", stop.lat ? Node::number(*stop.lat) : Node(), !stop.lat || inherited);
    put(map, "lon", stop.lon ? Node::number(*stop.lon) : Node(), !stop.lon || inherited);
    put(map, "after", one_or_more(stop.after), stop.after.empty());
    put_link(map, "place", stop.place);
    put(map, "deliver", amount(stop.deliver), stop.deliver.empty());
    put_link(map, "loaded_at", stop.loaded_at);
    put(map, "collect", amount(stop.collect), stop.collect.empty());
    put_link(map, "unloaded_at", stop.unloaded_at);
    if (!scenario_.vehicles.empty())
      put(map, "only", list_node(stop.only, [&](int index) { return vehicle_name(index); }), stop.only.empty());
    return map;
  }

  /// In the order of `route`.
  [[nodiscard]] Node stopovers(const Stopovers& given, const std::vector<int>& route) const {
    std::vector<std::pair<int, double>> entries(given.begin(), given.end());
    std::ranges::stable_sort(entries, {}, [&](const auto& entry) { return std::ranges::find(route, entry.first); });
    Node all = form_ == Form::file ? Node::map() : Node::list();
    for (const auto& [stop, stopover] : entries) {
      if (form_ == Form::file) {
        all.add(scenario_.stops.at(stop).name, Node::number(stopover));
        continue;
      }
      Node entry = Node::map();
      entry.add("stop", stop_name(stop));
      entry.add("stopover", Node::number(stopover));
      all.push(std::move(entry));
    }
    return all;
  }

  [[nodiscard]] Node plan(const VehiclePlan& plan) const {
    if (form_ == Form::file && !plan.planned_start && plan.stopovers.empty()) return stop_list(plan.order);
    Node map = Node::map();
    put(map, "planned_start", moment(plan.planned_start.value_or(never)), !plan.planned_start);
    map.add("route", stop_list(plan.order));
    put(map, "stopovers", stopovers(plan.stopovers, plan.order), plan.stopovers.empty());
    return map;
  }

  [[nodiscard]] Node schedule(const Schedule& schedule) const {
    if (scenario_.vehicles.empty()) {
      return form_ == Form::file ? plan({schedule.order, schedule.planned_start, schedule.stopovers})
                                 : stop_list(schedule.order);
    }
    if (form_ == Form::resolved) return list_node(schedule.routes, [&](const VehiclePlan& each) { return plan(each); });
    Node map = Node::map();
    for (std::size_t index = 0; index < schedule.routes.size(); ++index) {
      const VehiclePlan& own = schedule.routes[index];
      if (own != VehiclePlan{}) map.add(scenario_.vehicles.at(index).name, plan(own));
    }
    return map;
  }

  [[nodiscard]] Node vehicle(const Vehicle& vehicle) const {
    Node map = Node::map();
    map.add("name", Node::string(vehicle.name));
    if (!vehicle.label.empty()) map.add("label", Node::string(vehicle.label));
    if (!vehicle.source_id.empty()) map.add("source_id", Node::string(vehicle.source_id));
    put(map, "depot", stop_name(vehicle.depot), vehicle.depot == 0);
    put_link(map, "end", vehicle.end);
    put(map, "leave", moment(vehicle.leave), vehicle.leave == 0);
    if (vehicle.planned_start) map.add("planned_start", moment(*vehicle.planned_start));
    put(map, "due", moment(vehicle.due.value_or(never)), !vehicle.due);
    put(map, "capacity", amount(vehicle.capacity), vehicle.capacity.empty());
    map.add("route", stop_list(vehicle.route));
    if (!vehicle.stopovers.empty()) map.add("stopovers", stopovers(vehicle.stopovers, vehicle.route));
    return map;
  }

  [[nodiscard]] Node docks() const {
    if (form_ == Form::resolved) {
      return list_node(scenario_.docks, [&](const Docks& each) {
        Node entry = Node::map();
        entry.add("place", stop_name(each.place));
        entry.add("count", Node::number(each.count));
        return entry;
      });
    }
    Node map = Node::map();
    for (const Docks& each : scenario_.docks) map.add(scenario_.stops.at(each.place).name, Node::number(each.count));
    return map;
  }

  [[nodiscard]] Node matrix(const Matrix& travel) const {
    if (is_abridged_) {
      std::uint64_t sum = 0;
      for (const std::vector<double>& row : travel)
        sum = checksum({reinterpret_cast<const char*>(row.data()), row.size() * sizeof(double)}, sum);
      return Node::string(std::to_string(sum));
    }
    const auto rows_node = [](const Matrix& rows) {
      return list_node(rows, [](const auto& row) { return list_node(row, Node::number); });
    };
    const std::vector<int> rows = stops_with_rows(scenario_.stops);
    if (form_ == Form::resolved || rows.size() == scenario_.stops.size() || !is_square(travel, scenario_.stops.size()))
      return rows_node(travel);
    return rows_node(picked_rows(travel, rows));
  }

  [[nodiscard]] Node one_or_more(const std::vector<int>& stops) const {
    const Node list = stop_list(stops);
    return form_ == Form::file && stops.size() == 1 ? list.items().front() : list;
  }

  [[nodiscard]] Node stop_name(int stop) const {
    return form_ == Form::file ? Node::string(scenario_.stops.at(stop).name) : Node::number(stop);
  }

  [[nodiscard]] Node vehicle_name(int vehicle) const {
    return form_ == Form::file ? Node::string(scenario_.vehicles.at(vehicle).name) : Node::number(vehicle);
  }

  [[nodiscard]] Node stop_list(const std::vector<int>& stops) const {
    return list_node(stops, [&](int stop) { return stop_name(stop); });
  }

  /// The times of a window, with `key` and its value after them.
  [[nodiscard]] Node span(const SpeedWindow& window, const char* key, Node value) const {
    const double from = clock_at(window.from);
    const double to = clock_at(window.to);
    bool as_clock = form_ == Form::file && window.daily && from >= 0 && to > from && to <= 2 * text::seconds_per_day;
    if (as_clock && scenario_.start) {
      const SpeedWindow read_back = text::daily_window(from, to, *scenario_.start, scenario_.unit);
      as_clock = read_back.from == window.from && read_back.to == window.to;
    }
    as_clock = as_clock && scenario_.start;
    Node map = Node::map();
    map.add("from", as_clock ? Node::string(text::clock_spelling(from)) : Node::number(window.from));
    map.add("to", as_clock ? Node::string(text::clock_spelling(to)) : Node::number(window.to));
    map.add(key, std::move(value));
    put(map, "daily", truth_node(window.daily), window.daily == as_clock);
    return map;
  }

  [[nodiscard]] Node window_list(const std::vector<SpeedWindow>& windows) const {
    return list_node(windows, [&](const SpeedWindow& each) { return span(each, "factor", Node::number(each.factor)); });
  }

  void put_windows(Node& map, const std::vector<SpeedWindow>& windows) const {
    put(map, "speed", window_list(windows), windows.empty());
  }

  [[nodiscard]] Node distribution(const Distribution& value) const {
    return std::visit(DistributionWriter{form_}, value);
  }

  [[nodiscard]] Node incidents(const Incidents& value) const {
    Node map = Node::map();
    map.add("probability", Node::number(value.probability));
    map.add("delay", distribution(value.delay));
    return map;
  }

  [[nodiscard]] Node leg_entry(const LegTraffic& entry) const {
    Node map = Node::map();
    for (const auto& [key, ends] : {std::pair("from", &entry.from), std::pair("to", &entry.to)}) {
      if (!ends->empty()) map.add(key, one_or_more(*ends));
    }
    if (entry.noise) map.add("noise", distribution(*entry.noise));
    if (entry.incidents) map.add("incidents", incidents(*entry.incidents));
    put_windows(map, entry.speed);
    return map;
  }

  [[nodiscard]] Node stop_entry(const StopTraffic& entry) const {
    Node map = Node::map();
    if (!entry.at.empty()) map.add("at", one_or_more(entry.at));
    map.add("stopover_noise", distribution(entry.stopover_noise));
    return map;
  }

  [[nodiscard]] Node timed_entry(const TimedTravel& entry) const {
    return span({.from = entry.from, .to = entry.to, .daily = entry.daily}, "travel", matrix(entry.travel));
  }

  [[nodiscard]] Node length_entry(const LengthTraffic& entry) const {
    Node map = Node::map();
    map.add("up_to", Node::number(entry.up_to));
    map.add("noise", distribution(entry.noise));
    return map;
  }

  /// At their defaults these are left out in every form, so that the text which saved states rest on stays the same.
  void add_shared_factors(Node& map, const Traffic& value) const {
    const Traffic defaults;
    if (value.vehicle_day != defaults.vehicle_day) map.add("vehicle_day", distribution(value.vehicle_day));
    if (value.stopover_day != defaults.stopover_day) map.add("stopover_day", distribution(value.stopover_day));
    if (const StopoverFollows& powers = value.stopover_follows; powers != defaults.stopover_follows) {
      Node follows = Node::map();
      if (powers.day != 0) follows.add("day", Node::number(powers.day));
      if (powers.vehicle_day != 0) follows.add("vehicle_day", Node::number(powers.vehicle_day));
      map.add("stopover_follows", std::move(follows));
    }
    if (!value.stopover_by_time.empty()) map.add("stopover_by_time", window_list(value.stopover_by_time));
  }

  [[nodiscard]] Node traffic(const Traffic& value) const {
    const Traffic defaults;
    Node map = Node::map();
    put(map, "noise", distribution(value.noise), value.noise == defaults.noise);
    put(map, "day", distribution(value.day), value.day == defaults.day);
    add_shared_factors(map, value);
    if (!value.noise_by_length.empty()) {
      map.add("noise_by_length",
              list_node(value.noise_by_length, [&](const LengthTraffic& each) { return length_entry(each); }));
    }
    put(map, "start_delay", distribution(value.start_delay), value.start_delay == defaults.start_delay);
    put(map, "incidents", incidents(value.incidents), value.incidents == defaults.incidents);
    put_windows(map, value.speed);
    put(map, "legs", list_node(value.legs, [&](const LegTraffic& each) { return leg_entry(each); }),
        value.legs.empty());
    put(map, "stopover_noise", distribution(value.stopover_noise), value.stopover_noise == defaults.stopover_noise);
    put(map, "stops", list_node(value.stops, [&](const StopTraffic& each) { return stop_entry(each); }),
        value.stops.empty());
    put(map, "travel_by_time",
        list_node(value.travel_by_time, [&](const TimedTravel& each) { return timed_entry(each); }),
        value.travel_by_time.empty());
    if (!value.travel.empty()) map.add("travel", matrix(value.travel));
    if (value.fitted_to && form_ == Form::file) map.add("fitted_to", fitted_to_node(*value.fitted_to, scenario_.stops));
    return map;
  }

  /// Programs are policies, so the resolved form has no days.
  [[nodiscard]] Node traffic_with_days(const Traffic& value) const {
    if (is_abridged_) {
      Node map = traffic(value);
      map.add("days", Node::string(std::to_string(value.days.checksum)));
      return map;
    }
    const StoredDays* const days = form_ == Form::file ? StoredDays::of(value) : nullptr;
    if (days == nullptr) return traffic(value);
    Node map = value.days.learnt ? Node::map() : traffic(value);
    if (!value.days.learnt && map.keys().empty()) map.add("noise", Node::number(1));  // Or they would be learnt from.
    map.add("days", days->written(scenario_.stops, files_));
    return map;
  }

  const Scenario& scenario_;
  Form form_;
  DaysFiles* files_;
  bool is_abridged_ = false;
  std::vector<bool> terminals_;
  std::optional<double> general_cost_;  ///< The stopover cost, where all stops share one.
  std::optional<double> general_late_cost_;
};

}  // namespace

Node scenario_node(const Scenario& scenario, DaysFiles* files) {
  return ScenarioWriter(scenario, Form::file, files).write();
}

std::string scenario_yaml(const Scenario& scenario) { return print_yaml(scenario_node(scenario)); }

Source scenario_source(const Scenario& scenario) {
  Source source;
  source.yaml = print_yaml(scenario_node(scenario, &source.days_files));
  return source;
}

std::string scenario_identity(Scenario played) {
  // What a source file says of itself changes no result, and earlier releases imported the same file without it.
  played.not_modelled.clear();
  played.cost_unit.clear();
  for (Vehicle& vehicle : played.vehicles) vehicle.source_id.clear();
  for (Stop& stop : played.stops) {
    stop.source_id.clear();
    stop.only.clear();
  }
  std::string days;
  for (Traffic& traffic : played.traffics) {
    if (StoredDays::of(traffic) == nullptr) continue;
    days += "days " + std::to_string(traffic.days.checksum) + "\n";
    traffic = traffic.days.learnt ? Traffic{.name = traffic.name} : without_days(traffic);
  }
  return print_yaml(scenario_node(played), WideControls::raw) + days;
}

std::uint64_t scenario_digest(const Scenario& scenario, const std::function<bool(const Traffic&)>& counts) {
  Node root = ScenarioWriter(scenario, Form::file).abridged().write();
  Node traffics = scenario.traffics.empty() ? Node() : *root.find("traffic");
  for (const Traffic& traffic : scenario.traffics) {
    if (counts && !counts(traffic)) traffics.erase(traffic.name);
  }
  root.erase("traffic");
  return checksum(print_yaml(traffics), checksum(print_yaml(root)));
}

// Every amount is a list, which is empty for none, and `only` counts the vehicles from 0. A round's schedule is its
// list of stops, with the rest under `planned_starts` and `planned_stopovers`; a fleet's is a list with `route`,
// `planned_start` and `stopovers` for each vehicle. Stopovers are a list of `{stop, stopover}`.
Node resolved_scenario_node(const Scenario& scenario) { return ScenarioWriter(scenario, Form::resolved).write(); }

std::string scenario_json(const Scenario& scenario) { return print_json(resolved_scenario_node(scenario)); }

}  // namespace tourloop
