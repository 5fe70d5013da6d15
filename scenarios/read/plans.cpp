// A plan's routes, starts and stopovers, whether it is a schedule or the `vehicles` themselves.

#include <fmt/core.h>

#include <algorithm>

#include "base/names.hpp"
#include "scenarios/limits.hpp"
#include "scenarios/places.hpp"
#include "scenarios/read/sections.hpp"
#include "scenarios/text/strings.hpp"
#include "sim/model/order_links.hpp"
#include "sim/model/planned_start.hpp"

namespace tourloop {
namespace {

class ScheduleReader {
 public:
  ScheduleReader(const Scenario& scenario, const TimeReader& times, const StopNames& names)
      : scenario_(scenario), times_(times), names_(names), terminals_(terminals_of(scenario)) {}

  Schedule read(const std::string& name, const Field& field) {
    const std::size_t faults_before = field.report().fault_count();
    const auto is_sound = [&] { return field.report().fault_count() == faults_before; };
    owners_.assign(scenario_.stops.size(), std::nullopt);
    routes_.clear();
    Schedule schedule{name, {}};
    if (scenario_.vehicles.empty()) {
      VehiclePlan plan = read_plan(field, 0);
      schedule = {name, std::move(plan.order), plan.planned_start, std::move(plan.stopovers)};
    } else {
      schedule.routes = read_routes(name, field);
    }
    // A misspelt name leaves a stop out, which isn't worth a second fault.
    if (is_sound()) check_all_are_served(field);
    if (is_sound()) check_links_stay_within_routes(field);
    if (!is_sound()) return schedule;
    for (const auto& [route, order] : routes_) check_order_links(route, order, scenario_.stops);
    return schedule;
  }

 private:
  [[nodiscard]] std::string stop_name(int stop) const { return text::quote(scenario_.stops[stop].name); }
  [[nodiscard]] std::string vehicle_name(int vehicle) const { return text::quote(scenario_.vehicles[vehicle].name); }

  std::vector<VehiclePlan> read_routes(const std::string& name, const Field& field) {
    std::vector<VehiclePlan> routes(scenario_.vehicles.size());
    if (name == planned_schedule) {
      field.fault("in a fleet this is the name of the plan under vehicles; give this one another");
    } else if (!field.node().is_map()) {
      field.expected(fmt::format("a route for each vehicle that it uses, as in {{{}: [Mill, Bakery]}}",
                                 scenario_.vehicles.front().name));
    } else {
      for (const auto& [key, entry] : field.named_entries()) {
        const Node written = Node::string(key);
        if (const auto vehicle = read_vehicle_name(entry.with_value(written), scenario_.vehicles))
          routes[*vehicle] = read_plan(entry, *vehicle);
      }
    }
    return routes;
  }

  VehiclePlan read_plan(const Field& field, int vehicle) {
    if (!field.node().is_map()) return {read_order(field, vehicle)};
    static_cast<void>(field.is_map_of({"route", "planned_start", "stopovers"}));
    const std::size_t faults_before = field.report().fault_count();
    VehiclePlan plan;
    if (const Field route = field.required("route", "[Mill, Bakery]")) plan.order = read_order(route, vehicle);
    if (field.report().fault_count() == faults_before)
      plan.stopovers = read_stopovers(field["stopovers"], plan.order, scenario_, names_);
    plan.planned_start = read_planned_start(field["planned_start"].unless_null(), times_,
                                            scenario_.vehicles.empty() ? 0 : scenario_.vehicles[vehicle].leave);
    return plan;
  }

  std::vector<int> read_order(const Field& field, int vehicle) {
    if (!scenario_.vehicles.empty() && field.node().size() > limits::stops) past_limit_of_stops(field.place());
    const std::vector<Field> items = scenario_.vehicles.empty() ? field.items() : field.one_or_more();
    std::vector<int> order;
    for (const Field& item : items) {
      const auto stop = names_.read(item);
      if (!stop) continue;
      if (terminals_[*stop]) {
        check_terminal(item, *stop, &item == &items.front() || &item == &items.back());
      } else if (const auto owner = owners_[*stop]) {
        item.fault(
            fmt::format("{} {}; keep one", stop_name(*stop),
                        *owner == vehicle ? "comes twice" : "is in the route of " + vehicle_name(*owner) + " too"));
      } else {
        check_only(item, scenario_, *stop, vehicle);
        owners_[*stop] = vehicle;
        order.push_back(*stop);
      }
    }
    routes_.emplace_back(field, order);
    return order;
  }

  void check_terminal(const Field& item, int stop, bool at_an_end) const {
    if (!scenario_.vehicles.empty()) {
      item.fault(fmt::format("{} is a depot or an end, so it is in no route; remove it here", stop_name(stop)));
    } else if (!at_an_end) {
      item.fault("the depot can only begin or end a schedule; remove it here");
    }
  }

  void check_all_are_served(const Field& field) const {
    std::vector<std::string> missing;
    for (int stop = 0; stop < scenario_.size() && !field.report().full(); ++stop) {
      if (!terminals_[stop] && !owners_[stop]) missing.push_back(stop_name(stop));
    }
    if (missing.empty()) return;
    (scenario_.vehicles.empty() ? routes_.front().first : field)
        .fault(fmt::format("a schedule visits every stop; add {}", text::some_of(missing)));
  }

  void check_links_stay_within_routes(const Field& field) const {
    for (int stop = 0; stop < scenario_.size(); ++stop) {
      for (const OrderLink& link : order_links(scenario_.stops, stop)) {
        const auto own = owners_[stop];
        const auto other = owners_[link.named];
        if (!own || !other || own == other) continue;
        field.fault(
            fmt::format("{0} has {1}: {2}, but is in the route of {3}, and {2} in that of {4}; give both to one "
                        "vehicle",
                        stop_name(stop), link.key, stop_name(link.named), vehicle_name(*own), vehicle_name(*other)));
      }
    }
  }

  const Scenario& scenario_;
  const TimeReader& times_;
  const StopNames& names_;
  std::vector<bool> terminals_;
  std::vector<std::optional<int>> owners_;  ///< For each stop, its vehicle in the schedule being read.
  std::vector<std::pair<Field, std::vector<int>>> routes_;
};

}  // namespace

std::optional<int> read_vehicle_name(const Field& field, const std::vector<Vehicle>& vehicles) {
  const auto name = field.name(limits::name_bytes);
  if (!name) return std::nullopt;
  const auto found = std::ranges::find(vehicles, *name, &Vehicle::name);
  if (found != vehicles.end()) return static_cast<int>(found - vehicles.begin());
  std::vector<std::string> known(vehicles.size());
  std::ranges::transform(vehicles, known.begin(), &Vehicle::name);
  field.fault(field.report().full() ? "unknown vehicle" : unknown_name("vehicle", *name, known));
  return std::nullopt;
}

void check_only(const Field& field, const Scenario& scenario, int stop, int vehicle) {
  const std::vector<int>& only = scenario.stops[stop].only;
  if (only.empty() || std::ranges::count(only, vehicle) > 0) return;
  std::vector<std::string> allowed;
  allowed.reserve(only.size());
  for (const int other : only) allowed.push_back(text::quote(scenario.vehicles[other].name));
  field.fault(fmt::format("{} may be served only by {}; move it there, or add {} to its only",
                          text::quote(scenario.stops[stop].name), text::some_of(allowed),
                          text::quote(scenario.vehicles[vehicle].name)));
}

std::optional<double> read_planned_start(const Field& field, const TimeReader& times, double leave) {
  const std::optional<double> start = read_departure(field, times);
  if (start && *start >= 0 && *start < leave) {
    field.fault(
        fmt::format("{} is before leave, the earliest that this vehicle can go; make it later, or leave earlier",
                    text::quote(field.node().text())));
  }
  return start;
}

Stopovers read_stopovers(const Field& field, const std::vector<int>& route, const Scenario& scenario,
                         const StopNames& names) {
  Stopovers stopovers;
  for (const auto& [name, entry] : field.unless_null().named_entries()) {
    const Node key = Node::string(name);
    const auto stop = names.read(entry.with_value(key));
    const auto stopover = read_duration(entry, scenario.unit, {0, limits::duration});
    if (!stop || !stopover) continue;
    const Stop& given = scenario.stops[*stop];
    if (std::ranges::count(route, *stop) == 0) {
      entry.fault("this stop is not in the route; remove it here");
    } else if (*stopover < given.min_stopover || *stopover > given.stopover) {
      entry.fault(fmt::format("{} is not from the stop's min_stopover, {}, to its stopover, {}; change it, or those",
                              *stopover, given.min_stopover, given.stopover));
    } else {
      stopovers[*stop] = *stopover;
    }
  }
  return stopovers;
}

std::vector<Schedule> read_schedules(const Field& field, const Scenario& scenario, const TimeReader& times,
                                     const StopNames& names) {
  std::vector<Schedule> schedules;
  ScheduleReader reader(scenario, times, names);
  for (const auto& [name, entry] : field.named_entries()) schedules.push_back(reader.read(name, entry));
  return schedules;
}

}  // namespace tourloop
