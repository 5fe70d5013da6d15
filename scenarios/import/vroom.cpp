#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <tuple>

#include "base/names.hpp"
#include "scenarios/import/vroom_tour.hpp"
#include "scenarios/limits.hpp"
#include "scenarios/source_ids.hpp"
#include "scenarios/text/strings.hpp"
#include "scenarios/tree/field.hpp"
#include "scenarios/tree/parse.hpp"
#include "sim/model/clock.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

using Keys = std::vector<std::string>;

class VroomReader {
 public:
  VroomReader(const Field& root, const std::optional<Route>& route, std::set<std::string>& dropped)
      : root_(root), route_(route), dropped_(dropped) {
    if (!route) return;
    for (const Route::Step& step : route->steps) planned_arrivals_[step.name] = step.arrival;
  }

  VroomTour read() {
    check_keys(root_, {"vehicles", "jobs", "shipments", "matrices", "matrix", "options"}, {});
    const Field vehicle = choose_vehicle();
    choose_matrix(vehicle);
    read_vehicle(vehicle);
    for (const Field& job : root_["jobs"].items("job")) read_task(job, "job");
    for (const Field& shipment : root_["shipments"].items("shipment")) read_shipment(shipment);
    add_setups();
    read_breaks(vehicle);
    root_.report().throw_faults();
    const double speed_factor = durations_ ? vehicle["speed_factor"].number({1e-3, 1e3}).value_or(1) : 1;
    return {vehicle,
            std::move(instance_),
            durations_,
            speed_factor,
            std::move(indices_),
            end_index_,
            end_,
            opening_,
            route_ ? route_->departure : std::nullopt,
            label_from(vehicle["description"].node().text()),
            vehicle_type_,
            shares_setups_};
  }

 private:
  /// VROOM ignores a key that it doesn't know, so a slip loses data unnoticed. A key of the user's own is let pass.
  void check_keys(const Field& object, Keys carried, const Keys& not_carried) {
    if (!object.node().is_map()) return object.expected("an object");
    Keys known = carried;
    known.insert(known.end(), not_carried.begin(), not_carried.end());
    std::set<std::string> seen;
    for (const Node& key : object.node().keys()) {
      if (object.report().full()) return;
      if (!seen.insert(key.text()).second)
        object.fault(fmt::format("duplicate key {}; keep one", text::quote(key.text())));
      if (std::count(carried.begin(), carried.end(), key.text()) > 0) continue;
      // A key that is a word longer, or stands beside the one that it resembles, is no slip.
      const auto close = closest_name(key.text(), known);
      if (close && !object[*close] && std::abs(std::ssize(*close) - std::ssize(key.text())) <= 2) {
        object.report().fault(key.place(),
                              fmt::format("unknown key {} (did you mean \"{}\"?)", text::quote(key.text()), *close));
      }
      dropped_.insert(text::plain_excerpt(key.text()));
    }
  }

  Field choose_vehicle() {
    const std::vector<Field> vehicles = root_["vehicles"].items("vehicle");
    if (vehicles.empty()) {
      throw InputError(
          root_.place().says("this JSON has no \"vehicles\", so it is not VROOM's input; a routing engine's "
                             "reply goes with --travel, and VROOM's output with --solution"));
    }
    if (!route_ || !route_->vehicle) {
      if (vehicles.size() > 1)
        dropped_.insert("all vehicles but the first (--solution and --route pick another, or all)");
      return vehicles.front();
    }
    for (const Field& vehicle : vehicles) {
      if (vehicle["id"].node().text() == *route_->vehicle) return vehicle;
    }
    throw InputError(route_->place.says(
        fmt::format("the input has no vehicle {}; give the solution of this input", text::quote(*route_->vehicle))));
  }

  void choose_matrix(const Field& vehicle) {
    const Field matrices = root_["matrices"][vehicle["profile"] ? vehicle["profile"].node().text() : "car"];
    if (matrices) check_keys(matrices, {"durations"}, {"distances", "costs"});
    const Field rows = matrices["durations"] ? matrices["durations"] : root_["matrix"];
    if (!rows) return;
    durations_ = rows;
    const std::size_t size = rows.node().items().size();
    if (size == 0) rows.expected("a list of rows, with at least one");
    for (const Field& row : rows.items("row")) {
      if (row.node().size() == size) continue;
      row.fault(fmt::format("it has {}, but the matrix has {}; make it square",
                            text::counted(row.node().size(), "cell"), text::counted(size, "row")));
    }
    root_.report().throw_faults();
  }

  /// Puts the coordinates under `key` into `stop`, and gives the index in the matrix, where there is one.
  std::optional<std::size_t> read_location(const Field& object, const std::string& key, Stop& stop) const {
    const Field point = durations_ ? object[key] : object.required(key, "[lon, lat]");
    if (const std::vector<Field> pair = point.items(); pair.size() == 2) {
      stop.lon = pair[0].number({-180, 180});
      stop.lat = pair[1].number({-180, 180});
      if (stop.lat > 90 || (stop.lat && stop.lat < -90))
        point.fault("the latitude is beyond 90 degrees; are lat and lon swapped? VROOM takes [lon, lat]");
    } else if (point.node().is_list()) {
      point.fault("give two numbers: [lon, lat]");
    }
    if (!durations_) return std::nullopt;
    const double last = static_cast<double>(durations_->node().items().size()) - 1;
    return static_cast<std::size_t>(object.required(key + "_index", "0").whole_number({0, last}).value_or(0));
  }

  static std::optional<Range> read_window(const Field& window) {
    const std::vector<Field> ends = window.items();
    if (ends.size() != 2) {
      if (window.node().is_list()) window.fault("give two numbers: [start, end]");
      return std::nullopt;
    }
    return Range{ends[0].number({0, limits::time}).value_or(0), ends[1].number({0, limits::time}).value_or(0)};
  }

  void read_vehicle(const Field& vehicle) {
    check_keys(vehicle,
               {"id", "profile", "start", "start_index", "end", "end_index", "time_window", "speed_factor", "costs",
                "type", "breaks", "description", "startDescription", "endDescription", "capacity"},
               {"skills", "max_tasks", "max_travel_time", "max_distance", "steps"});
    if (vehicle["costs"]) check_keys(vehicle["costs"], {"per_hour"}, {"fixed", "per_km", "per_task_hour"});
    if (!durations_ && vehicle["speed_factor"]) dropped_.insert("speed_factor");
    if (vehicle["type"]) vehicle_type_ = vehicle["type"].node().text();
    Scenario& scenario = instance_.scenario;
    scenario.unit = Unit::seconds;
    scenario.due_at = DueAt::arrival;
    scenario.travel_cost = vehicle["costs"]["per_hour"].number({0, limits::price}).value_or(3600) / 3600;
    scenario.returns = vehicle["end"] || vehicle["end_index"];
    // These two descriptions come from VROOM's map front end.
    Stop depot{.name = imported_depot, .label = label_from(vehicle["startDescription"].node().text())};
    end_.label = label_from(vehicle["endDescription"].node().text());
    if (const auto window = read_window(vehicle["time_window"])) {
      opening_ = window->least;
      if (scenario.returns) depot.due = window->most;
      if (!scenario.returns) dropped_.insert("the end of the vehicle's time_window");
    }
    // A vehicle without a start begins at its first job, which only a matrix can say.
    const bool has_start = vehicle["start"] || vehicle["start_index"] || !durations_;
    indices_.push_back(has_start ? read_location(vehicle, "start", depot) : std::nullopt);
    if (scenario.returns) end_index_ = read_location(vehicle, "end", end_);
    if (end_.lat && end_.lon && (end_.lat != depot.lat || end_.lon != depot.lon)) {
      instance_.end = Node::map();
      instance_.end.add("lat", Node::number(*end_.lat));
      instance_.end.add("lon", Node::number(*end_.lon));
    }
    instance_.ends_elsewhere = scenario.returns && (end_index_ != indices_[0] || instance_.end.is_map());
    if (instance_.ends_elsewhere) {
      instance_.remarks.emplace_back(
          "The tour ends elsewhere than it starts: the first column of travel holds the times to its end.");
    }
    depot_is_a_place_ = has_start && scenario.returns && !instance_.ends_elsewhere;
    scenario.stops.push_back(depot);
  }

  [[nodiscard]] double task_time(const Field& task, const std::string& key) const {
    return vroom_time_field(task, key, vehicle_type_).number({0, limits::duration}).value_or(0);
  }

  void read_shipment(const Field& shipment) {
    check_keys(shipment, {"pickup", "delivery", "amount"}, {"skills", "priority"});
    const bool picked_up = read_task(shipment.required("pickup", "{...}"), "pickup");
    const bool delivered = read_task(shipment.required("delivery", "{...}"), "delivery");
    if (picked_up && delivered) instance_.scenario.stops.back().after = {instance_.scenario.size() - 2};
    if (picked_up != delivered) shipment.warn("the route has only one of its two parts, which is kept as a plain stop");
  }

  void read_breaks(const Field& vehicle) {
    if (vehicle["breaks"].node().items().empty()) return;
    for (const Field& field : vehicle["breaks"].items("break")) {
      Stop stop{.name = vroom_stop_name("break", field["id"].node().text())};
      if (!planned_arrivals_.contains(stop.name)) {
        dropped_.insert(route_ ? "breaks that the route doesn't take"
                               : "breaks (--solution says where they are taken)");
        continue;
      }
      check_keys(field, {"id", "time_windows", "service", "description"}, {"max_load"});
      stop.stopover = stop.min_stopover = field["service"].number({0, limits::duration}).value_or(0);
      add_stop(field, std::move(stop));
    }
    root_.report().throw_faults();
    if (route_) place_breaks(*route_, depot_is_a_place_, instance_.scenario.stops, root_.report());
  }

  /// Gives whether it has become a stop.
  bool read_task(const Field& task, const std::string& type) {
    if (!task) return false;
    Stop stop{.name = vroom_stop_name(type, task.required("id", "7").name(limits::name_bytes).value_or(""))};
    if (route_ && !planned_arrivals_.contains(stop.name)) return false;
    check_keys(task,
               {"id", "location", "location_index", "setup", "service", "time_windows", "setup_per_type",
                "service_per_type", "description", "delivery", "pickup", "amount"},
               {"skills", "priority"});
    // Only a job has amounts of its own.
    for (const char* key : {"delivery", "pickup", "amount"}) {
      if (type != "job" && task[key]) dropped_.insert(fmt::format("{} within a shipment's {}", key, type));
    }
    indices_.push_back(read_location(task, "location", stop));
    setups_.push_back(task_time(task, "setup"));
    stop.stopover = stop.min_stopover = task_time(task, "service");
    add_stop(task, std::move(stop));
    return true;
  }

  /// A setup is part of the stopover. VROOM spares it where the vehicle is at the task's location already.
  void add_setups() {
    std::vector<Stop>& stops = instance_.scenario.stops;
    const auto location_of = [&](std::size_t stop) {
      return durations_ ? std::tuple(indices_[stop], std::optional<double>(), std::optional<double>())
                        : std::tuple(indices_[stop], stops[stop].lat, stops[stop].lon);
    };
    std::map<std::string, std::size_t> numbers;
    std::map<decltype(location_of(0)), int> visits;
    for (std::size_t stop = 0; stop < stops.size(); ++stop) {
      numbers.emplace(stops[stop].name, stop);
      ++visits[location_of(stop)];
    }
    for (std::size_t stop = 1; stop < stops.size(); ++stop) {
      if (setups_[stop] == 0 || visits[location_of(stop)] == 1) continue;
      shares_setups_ = true;
      dropped_.insert(route_ ? "that another order shares setups differently (each stop keeps the solution's)"
                             : "that tasks at one place share a setup (each has its own, as part of its stopover)");
    }
    std::size_t before = 0;
    for (const Route::Step& step : route_ ? route_->steps : std::vector<Route::Step>()) {
      const auto stop = numbers.find(step.name);
      if (stop == numbers.end()) continue;
      const bool is_there = location_of(stop->second) == location_of(before);
      setups_[stop->second] = step.setup.value_or(is_there ? 0 : setups_[stop->second]);
      before = stop->second;
    }
    for (std::size_t stop = 1; stop < stops.size(); ++stop)
      stops[stop].min_stopover = stops[stop].stopover += setups_[stop];
  }

  /// With the time window of `task`, which is a break or has a location.
  void add_stop(const Field& task, Stop stop) {
    if (instance_.scenario.stops.size() > limits::stops)
      past_limit(task.place(), limits::stops, "stops besides the depot", "--solution FILE --route all imports a fleet");
    stop.source_id = stop.name;
    stop.label = label_from(task["description"].node().text());
    std::vector<Range> windows;
    for (const Field& field : task["time_windows"].items("time window")) {
      if (const auto window = read_window(field)) windows.push_back(*window);
    }
    std::sort(windows.begin(), windows.end(), [](Range a, Range b) { return a.least < b.least; });
    const bool is_timed = route_ && planned_arrivals_.at(stop.name).has_value();
    const double arrival = is_timed ? planned_arrivals_.at(stop.name).value_or(0) : opening_.value_or(0);
    if (windows.size() > 1) {
      task["time_windows"].warn(fmt::format("a stop has one ready and one due time, so of these {} only the {} is kept",
                                            windows.size(),
                                            is_timed ? "one that the solution uses" : "earliest that can be met"));
    }
    for (const Range window : windows) {
      // A time window that closes before the vehicle's opens is of no use.
      if (stop.due != never && stop.due >= arrival) break;
      stop.ready = window.least;
      stop.due = window.most;
    }
    instance_.scenario.stops.push_back(std::move(stop));
  }

  Field root_;
  const std::optional<Route>& route_;
  std::set<std::string>& dropped_;
  std::map<std::string, std::optional<double>> planned_arrivals_;
  std::optional<Field> durations_;
  std::vector<std::optional<std::size_t>> indices_;
  std::vector<double> setups_{0};  ///< In step with `indices_`.
  std::optional<std::size_t> end_index_;
  std::optional<std::string> vehicle_type_;
  bool depot_is_a_place_ = false;
  bool shares_setups_ = false;
  Stop end_;
  std::optional<double> opening_;
  Instance instance_;
};

void count_from_start(VroomTour& tour) {
  const double earliest = tour.first_timestamp();
  const double origin = tour.earliest_start().value_or(earliest != never ? earliest : 0);
  if (tour.departure > origin) tour.instance.planned_start = tour.departure.value_or(0) - origin;
  if (!tour.earliest_start() && earliest != never) {
    tour.vehicle.warn(fmt::format(
        "it has no time_window, so it leaves when the first time window opens, at {}; give it one to change that",
        earliest));
  }
  count_times_from(origin, tour.instance.scenario.stops);
  tour.instance.scenario.stops.front().source_id =
      SourceMark{origin, label_from(tour.vehicle["id"].node().text())}.text();
  std::vector<std::string>& remarks = tour.instance.remarks;
  remarks.insert(remarks.begin(), {fmt::format("VROOM's input. Time 0 here is its time {}.", origin), soft_due_times});
}

void set_tour_times(VroomTour& tour) {
  std::vector<std::vector<double>> times;
  for (const auto from : tour.indices) {
    std::vector<double>& row = times.emplace_back();
    for (std::size_t stop = 0; stop < tour.indices.size(); ++stop) {
      const auto to = stop == 0 ? tour.end_index : tour.indices[stop];
      row.push_back(from && to ? tour.duration(*from, *to) : 0);
    }
  }
  tour.instance.time = [times = std::move(times)](int from, int to) { return times[from][to]; };
}

}  // namespace

double VroomTour::duration(std::size_t from, std::size_t to) const {
  if (from == to) return 0;
  const Node cell = durations->node().items()[from].at(to);
  const auto time = cell.is_null() ? never : text::to_number(cell.text());
  // VROOM multiplies by the inverse of the factor, rounded to two decimals.
  if (time && *time >= 0) return *time < limits::no_road ? *time * std::round(100 / speed_factor) / 100 : never;
  Field(cell, fmt::format("durations[{}][{}]", from, to), vehicle.report()).expected("a time of 0 or more");
  return 0;
}

std::optional<double> VroomTour::earliest_start() const {
  if (!opening || !departure) return opening ? opening : departure;
  // A window that has been open for longer than a vehicle may wait, as one from 0 among timestamps, is no shift.
  const bool is_shift = *departure - *opening <= limits::latest_start_days * day_length(Unit::seconds);
  return is_shift ? opening : departure;
}

double VroomTour::first_timestamp() const {
  double earliest = never;
  for (const Stop& stop : instance.scenario.stops) {
    if (stop.ready >= vroom_timestamps_from) earliest = std::min(earliest, stop.ready);
  }
  return earliest;
}

VroomTour read_vroom_tour(const Field& root, const std::optional<Route>& route, std::set<std::string>& dropped) {
  return VroomReader(root, route, dropped).read();
}

Instance read_vroom(const TextFile& file, const std::optional<Route>& route, Report& report) {
  const Node tree = parse_json(file.text, file.place);
  std::set<std::string> dropped;
  VroomTour tour = read_vroom_tour(Field(tree, "", report), route, dropped);
  count_from_start(tour);
  if (tour.durations) set_tour_times(tour);
  report.throw_faults();
  add_vroom_loads(tree, {&tour.vehicle.node()}, tour.instance.scenario, report);
  note_vroom_limits(Field(tree, "", report), {&tour}, tour.instance.scenario);
  warn_not_carried_over(tree.place().at(0), {dropped.begin(), dropped.end()}, report);
  return std::move(tour.instance);
}

}  // namespace tourloop
