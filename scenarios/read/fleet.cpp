#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "scenarios/limits.hpp"
#include "scenarios/places.hpp"
#include "scenarios/read/sections.hpp"
#include "scenarios/text/strings.hpp"
#include "scenarios/time/clock_time.hpp"
#include "sim/model/clock.hpp"
#include "sim/model/order_links.hpp"

namespace tourloop {
namespace {

/// 0815 and 8.15 are numbers, but are written so only by those who mean the clock.
void warn_of_bare_clock(const Field& field, Unit unit) {
  const std::string& written = field.node().text();
  const auto number = text::to_number(written);
  if (!number || *number <= 0) return;
  const bool packed =
      written.size() == 4 && written[0] == '0' && std::all_of(written.begin(), written.end(), text::is_digit);
  const bool dotted = *number >= 4 && *number < 24 &&
                      (written.ends_with(".00") || written.ends_with(".30") ||
                       (unit != Unit::hours && (written.ends_with(".15") || written.ends_with(".45"))));
  if (!packed && !dotted) return;
  field.warn(fmt::format("{} is read as {} from the start; write a clock time as \"09:30\"", written, unit_name(unit)));
}

/// Whether hours that hold the start, as 00:00 to 23:59 do, were read as those of the next day.
bool opens_again(const Field& leave, const Field& due, const TimeReader& times, const Vehicle& vehicle) {
  const auto opens = times.clock(leave);
  if (!opens || *opens >= times.start() || vehicle.leave <= day_length(times.unit()) / 4) return false;
  return due ? times.clock(due) > times.start() && times.clock(due) <= text::seconds_per_day : *opens == 0;
}

void read_vehicle_times(const Field& field, const TimeReader& times, bool imported, Vehicle& vehicle) {
  const Field leave = field["leave"].unless_null();
  const Field due = field["due"].unless_null();
  const double day = day_length(times.unit());
  const Field planned_start = field["planned_start"].unless_null();
  vehicle.leave = read_departure(leave, times).value_or(0);
  vehicle.due = times.time(due);
  if (opens_again(leave, due, times, vehicle)) {
    if (imported) {
      vehicle.leave = 0;
    } else {
      leave.warn(
          "this is over 12 hours before the start, so it is read as the next day; remove it if the vehicle can leave "
          "at once");
    }
  }
  vehicle.planned_start = read_planned_start(planned_start, times, vehicle.leave);
  // A shift through the night, as with a stop's ready and due.
  if (vehicle.due && *vehicle.due < 0 && vehicle.leave > 0 && times.clock(due) && times.clock(leave)) {
    const Node next_day = Node::string(
        text::date_time_spelling({.clock = *times.start() + (*vehicle.due + day) * seconds_per(times.unit())}));
    vehicle.due = times.time(due.with_value(next_day));
  }
  if (vehicle.due && *vehicle.due < vehicle.leave) {
    due.warn(fmt::format("this is before the vehicle leaves, so it is always late{}",
                         times.clock(due) ? "; for the next day, write +1d after it" : ""));
  }
  warn_of_bare_clock(leave, times.unit());
  warn_of_bare_clock(planned_start, times.unit());
  warn_of_bare_clock(due, times.unit());
}

class FleetReader {
 public:
  FleetReader(const Field& root, const TimeReader& times, const StopNames& names, bool imported, Scenario& scenario)
      : root_(root),
        times_(times),
        names_(names),
        imported_(imported),
        scenario_(scenario),
        owners_(scenario.stops.size()) {}

  void read(const Field& list) {
    const std::size_t faults_before = list.report().fault_count();
    const auto is_sound = [&] { return list.report().fault_count() == faults_before; };
    read_vehicles(list);
    if (scenario_.stops.empty()) return;
    // Routes are held against the depots and ends of all vehicles, so those come first.
    terminals_ = terminals_of(scenario_);
    if (is_sound()) read_only();
    for (std::size_t vehicle = 0; vehicle < fields_.size(); ++vehicle) read_route(vehicle);
    // A misspelt name leaves a stop without a route, which isn't worth a second fault.
    if (is_sound()) check_stops();
    if (is_sound() && scenario_.size() > 1 && std::ranges::count(terminals_, false) == 0)
      list.fault("every stop is a depot or an end, so no vehicle has one to serve; add a stop to a route");
    for (std::size_t vehicle = 0; vehicle < fields_.size() && links_hold_ && owners_known_; ++vehicle) {
      check_order_links(fields_[vehicle]["route"], scenario_.vehicles[vehicle].route, scenario_.stops);
      warn_of_idle_times(fields_[vehicle], scenario_.vehicles[vehicle]);
    }
    read_docks();
  }

 private:
  [[nodiscard]] std::string stop_name(int stop) const { return text::quote(scenario_.stops[stop].name); }
  [[nodiscard]] std::string vehicle_name(std::size_t vehicle) const {
    return text::quote(scenario_.vehicles[vehicle].name);
  }

  void read_vehicles(const Field& list) {
    if (!list.node().is_list()) return list.expected("a list such as [{name: Van 1, route: [Mill, Bakery]}]");
    if (list.node().items().size() > limits::vehicles)
      past_limit(list.place(), limits::vehicles, "vehicles", "split the fleet into several scenarios");
    if (list.node().items().empty())
      list.fault("the list is empty; add a vehicle, or remove the key for a single round");
    std::set<std::string> taken;
    for (const Field& item : list.items("vehicle")) {
      Vehicle vehicle;
      vehicle.name = item.required("name", "Van 1").name(limits::name_bytes).value_or("");
      const Field field = vehicle.name.empty() ? item : item.called("vehicle " + text::quote(vehicle.name));
      if (!field.is_map_of({"name", "route", "depot", "end", "leave", "due", "planned_start", "label", "capacity",
                            "stopovers", "source_id"}))
        continue;
      if (!vehicle.name.empty() && !taken.insert(vehicle.name).second)
        field.fault("another vehicle has this name; rename one");
      vehicle.depot = names_.read(field["depot"].unless_null()).value_or(0);
      vehicle.end = names_.read(field["end"].unless_null());
      vehicle.label = field["label"].unless_null().name(limits::name_bytes).value_or("");
      vehicle.source_id = field["source_id"].unless_null().name(limits::name_bytes).value_or("");
      read_vehicle_times(field, times_, imported_, vehicle);
      scenario_.vehicles.push_back(std::move(vehicle));
      fields_.push_back(field);
    }
  }

  /// What a stop in no route is to the fleet.
  [[nodiscard]] std::string role_of(int terminal) const {
    for (std::size_t vehicle = 0; vehicle < fields_.size(); ++vehicle) {
      if (scenario_.vehicles[vehicle].depot == terminal) return "the depot of " + vehicle_name(vehicle);
      if (scenario_.vehicles[vehicle].end == terminal) return "the end of " + vehicle_name(vehicle);
    }
    return "the first stop";
  }

  void read_only() {
    const std::vector<Field> stops = stop_fields(root_["stops"], scenario_.stops);
    for (int stop = 0; stop < scenario_.size(); ++stop) {
      const Field field = stops[stop]["only"].unless_null();
      std::vector<int>& only = scenario_.stops[stop].only;
      for (const Field& item : field.one_or_more()) {
        const auto vehicle = read_vehicle_name(item, scenario_.vehicles);
        if (!vehicle) continue;
        if (std::ranges::count(only, *vehicle) > 0) item.fault(vehicle_name(*vehicle) + " comes twice; keep one");
        only.push_back(*vehicle);
      }
      if (!terminals_[stop] || only.empty()) continue;
      field.warn("this has no effect on a depot or an end; each vehicle has its own depot and end");
      only.clear();
    }
  }

  void read_route(std::size_t vehicle) {
    const Field route = fields_[vehicle].required("route", "[Mill, Bakery]");
    if (!route) return;
    if (route.node().is_null()) return route.fault("it is blank; list the stops, or write [] for an unused vehicle");
    if (route.node().size() > limits::stops) past_limit_of_stops(route.place());
    const std::size_t faults_before = route.report().fault_count();
    Vehicle& own = scenario_.vehicles[vehicle];
    for (const Field& item : route.one_or_more()) {
      const auto stop = names_.read(item);
      if (!stop) continue;
      if (terminals_[*stop]) {
        item.fault(fmt::format(
            "{0} is {1}, so it is in no route; remove it here, or for a call there add a stop with place: {0}",
            stop_name(*stop), role_of(*stop)));
      } else if (const auto owner = owners_[*stop]) {
        item.fault(
            fmt::format("{0} {1}; keep one, or for a second visit add a stop with place: {0}", stop_name(*stop),
                        *owner == vehicle ? "comes twice" : "is in the route of " + vehicle_name(*owner) + " too"));
      } else {
        owners_[*stop] = vehicle;
        own.route.push_back(*stop);
        check_only(item, scenario_, *stop, static_cast<int>(vehicle));
      }
    }
    if (route.report().fault_count() == faults_before)
      own.stopovers = read_stopovers(fields_[vehicle]["stopovers"], own.route, scenario_, names_);
  }

  void check_stops() {
    owners_known_ = true;
    const std::vector<Field> fields = stop_fields(root_["stops"], scenario_.stops);
    for (int stop = 1; stop < scenario_.size(); ++stop) {
      const std::string& name = scenario_.stops[stop].name;
      // A stop without a name of its own is reported already.
      if (name.empty() || names_.match(name) != stop) continue;
      const Field& field = fields[stop];
      if (!terminals_[stop] && !owners_[stop])
        field.fault("it is in no route; give it to a vehicle, make it a vehicle's depot or end, or remove it");
      for (const OrderLink& link : order_links(scenario_.stops, stop)) check_link(field[link.key], stop, link.named);
    }
  }

  void check_link(const Field& key, int stop, int other) {
    if (owners_[stop] && owners_[stop] == owners_[other]) return;
    links_hold_ = false;
    if (terminals_[stop] || terminals_[other]) {
      const int terminal = terminals_[stop] ? stop : other;
      key.fault(fmt::format("{} is {}, and only stops of one route come after each other; remove this",
                            stop_name(terminal), role_of(terminal)));
    } else if (owners_[stop] && owners_[other]) {
      key.fault(
          fmt::format("{} is in the route of {}, and this stop in that of {}; give both to one vehicle, or remove this",
                      stop_name(other), vehicle_name(*owners_[other]), vehicle_name(*owners_[stop])));
    }
  }

  void warn_of_idle_times(const Field& field, const Vehicle& vehicle) const {
    if (vehicle.due && !vehicle.end && !scenario_.returns)
      field["due"].warn("this has no effect, as the vehicle doesn't return; give it an end, or set return: true");
    const auto is_missed = [&](int stop) { return scenario_.stops[stop].due < vehicle.leave; };
    const auto missed = std::find_if(vehicle.route.begin(), vehicle.route.end(), is_missed);
    if (vehicle.leave > 0 && missed != vehicle.route.end())
      field["leave"].warn(fmt::format("this is after {} is due, so that stop is always late", stop_name(*missed)));
  }

  void read_docks() {
    for (const auto& [name, entry] : root_["docks"].unless_null().named_entries()) {
      const Node key = Node::string(name);
      const auto place = names_.read(entry.called("docks").with_value(key));
      const auto count = entry.whole_number({1, limits::docks});
      if (!place) continue;
      if (const auto other = scenario_.stops[*place].place) {
        entry.fault(
            fmt::format("this stop lies at {0}, and docks belong to a place; write {0} here", stop_name(*other)));
        continue;
      }
      if (owners_known_ && !is_served(*place)) {
        entry.warn(
            fmt::format("this has no effect, as leaving and ending take no dock; to load here, give each route a stop "
                        "with place: {}",
                        stop_name(*place)));
      }
      scenario_.docks.push_back({*place, static_cast<int>(count.value_or(1))});
    }
  }

  [[nodiscard]] bool is_served(int place) const {
    for (int stop = 0; stop < scenario_.size(); ++stop) {
      if (!terminals_[stop] && scenario_.stops[stop].place.value_or(stop) == place) return true;
    }
    return false;
  }

  const Field& root_;
  const TimeReader& times_;
  const StopNames& names_;
  bool imported_;
  Scenario& scenario_;
  std::vector<Field> fields_;  ///< In step with the vehicles.
  std::vector<bool> terminals_;
  std::vector<std::optional<std::size_t>> owners_;  ///< For each stop, the vehicle in whose route it is.
  bool owners_known_ = false;                       ///< Whether the vehicles were read without a fault.
  bool links_hold_ = true;                          ///< Whether each order link stays within a route.
};

}  // namespace

std::optional<double> read_departure(const Field& field, const TimeReader& times) {
  const std::optional<double> time = times.time(field);
  if (time.value_or(0) < 0) {
    field.fault(fmt::format("{} is before the start, which is the earliest time to leave; make it later, or move start",
                            text::quote(field.node().text())));
  } else if (time.value_or(0) > limits::latest_start_days * day_length(times.unit())) {
    field.fault(fmt::format("{} is over {} days after the start; make it earlier", text::quote(field.node().text()),
                            limits::latest_start_days));
  }
  return time;
}

std::set<std::string> terminal_names(const Node& root) {
  std::set<std::string> names;
  const Node* const vehicles = root.find("vehicles");
  if (vehicles == nullptr) return names;
  for (const Node& vehicle : vehicles->items()) {
    for (const char* key : {"depot", "end"}) {
      if (const Node* const name = vehicle.find(key); name != nullptr && name->is_scalar()) names.insert(name->text());
    }
  }
  return names;
}

void read_fleet(const Field& root, const TimeReader& times, const StopNames& names, bool imported, Scenario& scenario) {
  if (const Field list = root["vehicles"].unless_null())
    return FleetReader(root, times, names, imported, scenario).read(list);
  const Field docks = root["docks"].unless_null();
  if (docks && !(docks.node().is_map() && docks.node().items().empty()))
    docks.fault("only the vehicles of a fleet wait for docks; add vehicles, or remove this key");
  for (const Field& stop : stop_fields(root["stops"], scenario.stops)) {
    if (const Field only = stop["only"].unless_null(); !only.one_or_more().empty())
      return only.fault(
          "this names the vehicles that may serve the stop, and there are none; add vehicles, or remove it");
  }
}

}  // namespace tourloop
