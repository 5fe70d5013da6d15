#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "scenarios/import/fleet_notes.hpp"
#include "scenarios/import/route_calls.hpp"
#include "scenarios/import/vroom_tour.hpp"
#include "scenarios/limits.hpp"
#include "scenarios/places.hpp"
#include "scenarios/read/matrix.hpp"
#include "scenarios/read/shortest_ways.hpp"
#include "scenarios/source_ids.hpp"
#include "scenarios/text/strings.hpp"
#include "scenarios/tree/parse.hpp"
#include "sim/model/order_links.hpp"

namespace tourloop {
namespace {

/// The stops' names for the jobs and shipments, in the order of the file.
std::vector<std::string> vroom_task_names(const Field& root) {
  std::vector<std::string> names;
  for (const Field& job : root["jobs"].items()) names.push_back(vroom_stop_name("job", job["id"].node().text()));
  for (const Field& shipment : root["shipments"].items()) {
    for (const char* part : {"pickup", "delivery"})
      names.push_back(vroom_stop_name(part, shipment[part]["id"].node().text()));
  }
  return names;
}

/// Joins the vehicles' tours. `only` keeps a stop among vehicles of one profile and speed, so its row of the matrix can
/// have theirs.
class VroomFleet {
 public:
  VroomFleet(const Field& root, const SolutionFile& solution)
      : root_(root), solution_(solution), report_(root.report()) {}

  Instance read() {
    read_tours();
    set_prices();
    add_terminals();
    add_tasks();
    for (Part& part : parts_) add_route(part);
    const double origin = count_from_first_start();
    if (parts_.front().tour.durations) set_travel();
    report_.throw_faults();
    std::vector<const Node*> vehicles;
    std::vector<const VroomTour*> tours;
    for (const Part& part : parts_) {
      vehicles.push_back(&part.tour.vehicle.node());
      tours.push_back(&part.tour);
    }
    add_vroom_loads(root_.node(), vehicles, scenario_, report_);
    add_vroom_ties(root_, tours, scenario_);
    dropped_.erase("skills");
    note_vroom_limits(root_, tours, scenario_);
    scenario_.stops.front().source_id = SourceMark{origin}.text();
    Instance instance{.scenario = std::move(scenario_),
                      .remarks = {fmt::format("VROOM's input. Time 0 here is its time {}.", origin), soft_due_times}};
    notes_.tell(solution_.place, instance.remarks, report_);
    warn_not_carried_over(root_.place().at(0), {dropped_.begin(), dropped_.end()}, report_);
    return instance;
  }

 private:
  struct Part {
    VroomTour tour;
    std::string id;
    Vehicle vehicle;
    std::vector<int> calls;    ///< By the tour's numbers.
    std::vector<int> numbers;  ///< For each stop of the tour, its number in the fleet.

    [[nodiscard]] const Scenario& own() const { return tour.instance.scenario; }
  };

  /// A row of the fleet's matrix. One without an index is the start of vehicles that have none.
  struct Row {
    const VroomTour* tour = nullptr;
    std::optional<std::size_t> index;
  };

  /// The matrix, the speed and the index; or without a matrix, the coordinates.
  using Site =
      std::tuple<const Node*, double, std::optional<std::size_t>, std::optional<double>, std::optional<double>>;

  static Site site_of(const VroomTour& tour, std::optional<std::size_t> index, const Stop& stop) {
    if (!tour.durations) return {nullptr, 1, {}, stop.lat, stop.lon};
    return {&tour.durations->node(), tour.speed_factor, index, {}, {}};
  }

  void read_tours() {
    std::set<std::string> seen;
    for (const Route& route : solution_.routes) {
      const std::string id = route.vehicle.value_or("");
      if (!seen.insert(id).second)
        report_.fault(route.place, fmt::format("vehicle {} has two routes; keep one", text::quote(id)));
      if (std::all_of(route.steps.begin(), route.steps.end(), [](const auto& step) { return step.is_break; })) continue;
      if (parts_.size() == limits::vehicles)
        past_limit(route.place, limits::vehicles, "vehicles", "--route N picks one route");
      add_part(route, id);
    }
    if (parts_.empty()) report_.fault(solution_.place, "no route here has a stop; give a solution that serves some");
    report_.throw_faults();
    for (const Field& vehicle : root_["vehicles"].items()) {
      const std::string& id = vehicle["id"].node().text();
      if (std::none_of(parts_.begin(), parts_.end(), [&](const Part& part) { return part.id == id; }))
        notes_.idle.push_back(text::quote(vroom_vehicle_name(id)));
    }
  }

  void add_part(const Route& route, const std::string& id) {
    Part& part =
        parts_.emplace_back(Part{read_vroom_tour(root_, route, dropped_), id, {vroom_vehicle_name(id), {}}, {}, {}});
    part.vehicle.label = part.tour.label;
    part.vehicle.source_id = id;
    const Instance& instance = part.tour.instance;
    part.calls = planned_calls(instance, route, stops_by_step(instance, route.naming), report_);
    part.numbers.resize(instance.scenario.stops.size());
    if (part.tour.durations.has_value() != parts_.front().tour.durations.has_value()) {
      part.tour.vehicle.fault(
          "of its profile and that of the first route's vehicle, only one has a matrix; give a matrix for each "
          "profile, or for none");
    }
    served_ += part.calls.size() - 1;
    if (served_ > limits::fleet_stops)
      past_limit(route.place, limits::fleet_stops, "stops in routes", "--route N picks one route");
    for (int stop = 1; stop < std::ssize(part.tour.indices); ++stop) {
      const std::string& name = instance.scenario.stops[stop].name;
      const auto [entry, fresh] = tasks_.emplace(name, std::pair(parts_.size() - 1, stop));
      if (fresh) continue;
      const std::size_t other = entry->second.first;
      if (other + 1 == parts_.size()) {
        report_.fault(root_.place().at(0),
                      fmt::format("two tasks have the id {}; give each its own", text::quote(name)));
      } else {
        report_.fault(route.place, fmt::format("stop {} is in the route of vehicle {} too; keep it in one",
                                               text::quote(name), text::quote(parts_[other].id)));
      }
    }
  }

  void set_prices() {
    const Scenario& first = parts_.front().own();
    scenario_ = {.unit = first.unit, .due_at = first.due_at, .travel_cost = first.travel_cost};
    std::vector<std::string> others;
    for (const Part& part : parts_) {
      scenario_.returns = scenario_.returns && part.own().returns;
      if (part.own().travel_cost != first.travel_cost) others.push_back(text::quote(part.vehicle.name));
    }
    if (others.empty()) return;
    parts_.front().tour.vehicle.warn(
        fmt::format("a fleet has one travel_cost, so this vehicle's {:g} an hour holds for {} too, whose per_hour "
                    "differs; --set travel_cost=X gives another",
                    first.travel_cost * 3600, text::some_of(others)));
  }

  /// The stop that has the row of this site, which is `stop` as the next of the fleet if there is none yet.
  int row_holder(const VroomTour& tour, std::optional<std::size_t> index, const Stop& stop) {
    const auto [entry, fresh] = holders_.emplace(site_of(tour, index, stop), scenario_.size());
    if (fresh) rows_.push_back({&tour, index});
    return entry->second;
  }

  int terminal(const Part& part, std::optional<std::size_t> index, const Stop& at, const char* word) {
    const int stop = row_holder(part.tour, index, at);
    if (stop == scenario_.size()) {
      scenario_.stops.push_back({.name = stop == 0 ? imported_depot : fmt::format("{}-{}", word, part.id),
                                 .lat = at.lat,
                                 .lon = at.lon,
                                 .label = at.label});
    }
    return stop;
  }

  void add_terminals() {
    for (Part& part : parts_)
      part.numbers[0] = part.vehicle.depot = terminal(part, part.tour.indices[0], part.own().stops[0], imported_depot);
    for (Part& part : parts_) {
      if (!part.own().returns) continue;
      const int end = terminal(part, part.tour.end_index, part.tour.end, "end");
      if (end != part.vehicle.depot || !scenario_.returns) part.vehicle.end = end;
      if (const double due = part.own().stops[0].due; due != never) part.vehicle.due = due;
    }
    if (scenario_.stops.size() > limits::terminals + 1)
      past_limit(root_["vehicles"].place(), limits::terminals, "depots and ends besides the first");
  }

  /// Tasks at one location share a place, so that its docks hold for them all.
  void add_tasks() {
    for (const std::string& name : vroom_task_names(root_)) {
      const auto found = tasks_.find(name);
      if (found == tasks_.end()) {
        notes_.unassigned.push_back(text::quote(name));
        continue;
      }
      Part& part = parts_[found->second.first];
      const int own = found->second.second;
      Stop stop = part.own().stops[own];
      const int holder = row_holder(part.tour, part.tour.indices[own], stop);
      if (holder != scenario_.size()) stop.place = holder;
      renumber_order_links(stop, [&](int other) { return part.numbers[other]; });
      part.numbers[own] = scenario_.size();
      scenario_.stops.push_back(std::move(stop));
    }
  }

  /// With its breaks, whose ids are unique only within a vehicle.
  void add_route(Part& part) {
    for (std::size_t own = part.tour.indices.size(); own < part.numbers.size(); ++own) {
      Stop stop = part.own().stops[own];
      stop.name = fmt::format("{}-{}", part.vehicle.name, stop.name);
      const int halt = part.numbers[stop.place.value_or(0)];
      stop.place = scenario_.stops[halt].place.value_or(halt);
      part.numbers[own] = scenario_.size();
      scenario_.stops.push_back(std::move(stop));
    }
    for (std::size_t at = 1; at < part.calls.size(); ++at) part.vehicle.route.push_back(part.numbers[part.calls[at]]);
  }

  /// Gives VROOM's time for time 0.
  double count_from_first_start() {
    // Among timestamps, a vehicle that may leave at any time doesn't leave in 1970.
    double first_timestamp = never;
    for (const Part& part : parts_) {
      const double start = part.tour.earliest_start().value_or(part.tour.first_timestamp());
      if (start >= vroom_timestamps_from) first_timestamp = std::min(first_timestamp, start);
    }
    double origin = never;
    std::vector<std::string> untimed;
    for (Part& part : parts_) {
      const double own = part.tour.first_timestamp();
      part.vehicle.leave =
          part.tour.earliest_start().value_or(first_timestamp == never ? 0 : (own != never ? own : first_timestamp));
      if (!part.tour.earliest_start() && first_timestamp != never) untimed.push_back(text::quote(part.vehicle.name));
      origin = std::min(origin, part.vehicle.leave);
    }
    if (!untimed.empty()) {
      root_["vehicles"].warn(
          fmt::format("without a time_window, a vehicle leaves when the first of its tasks opens, or else with the "
                      "first vehicle: {}; give it one to change that",
                      text::some_of(untimed)));
    }
    count_times_from(origin, scenario_.stops);
    for (const Part& part : parts_) {
      Vehicle& vehicle = scenario_.vehicles.emplace_back(part.vehicle);
      if (part.tour.departure > vehicle.leave) vehicle.planned_start = part.tour.departure.value_or(0) - origin;
      vehicle.leave -= origin;
      if (vehicle.due) *vehicle.due -= origin;
    }
    return origin;
  }

  static double leg_time(const Row& from, const Row& to) {
    if (!from.index) return 0;
    if (!to.index) return never;
    // Profiles may differ in the size of their matrices; one of the two has both rows.
    const VroomTour& tour = *to.index < from.tour->durations->node().items().size() ? *from.tour : *to.tour;
    return tour.duration(*from.index, *to.index);
  }

  void set_travel() {
    Matrix travel;
    std::size_t gaps = 0;
    for (const Row& from : rows_) {
      std::vector<double>& times = travel.emplace_back();
      for (const Row& to : rows_) gaps += times.emplace_back(leg_time(from, to)) == never && to.index ? 1 : 0;
    }
    // The way round a missing road must not lead past a start that is next to everything.
    const bool has_free_start = std::any_of(rows_.begin(), rows_.end(), [](const Row& row) { return !row.index; });
    const Matrix ways = has_free_start && gaps > 0 ? shortest_ways(travel) : Matrix();
    for (std::size_t from = 0; from < rows_.size(); ++from) {
      for (std::size_t to = 0; to < rows_.size(); ++to) {
        double& time = travel[from][to];
        if (!rows_[to].index) time = 0;
        if (time == never && !ways.empty()) time = ways[from][to];
        if (time == never && has_free_start) {
          return report_.fault(root_.place().at(0),
                               fmt::format("no way leads from location {} to {}; give a time for that leg",
                                           rows_[from].index.value_or(0), rows_[to].index.value_or(0)));
        }
        time = std::min(time, limits::no_road);
      }
    }
    if (!ways.empty()) {
      report_.warn(root_.place().at(0),
                   fmt::format("no direct road for {}, so the shortest way past other stops is used",
                               text::counted(gaps, "leg")));
    }
    scenario_.travel = picked_rows(travel, rows_of_stops(scenario_.stops));
  }

  const Field& root_;
  const SolutionFile& solution_;
  Report& report_;
  std::vector<Part> parts_;
  std::size_t served_ = 0;
  std::map<std::string, std::pair<std::size_t, int>> tasks_;  ///< From a name to a part, and its number there.
  std::map<Site, int> holders_;
  std::vector<Row> rows_;
  Scenario scenario_;
  FleetNotes notes_;
  std::set<std::string> dropped_;
};

}  // namespace

// A vehicle is vehicle-ID, and its breaks vehicle-ID-break-ID. Its start is `depot`, or depot-ID after the first
// vehicle that starts there; without a start, a stop from which every leg takes 0. Its end is end-ID where no vehicle
// starts there; without one, it ends at its last stop. Its time_window gives `leave` and `due`, and its departure is
// its `planned_start`, or without a window its `leave`. A route that has only a break counts as unused.
Instance read_vroom_fleet(const TextFile& file, const SolutionFile& solution, Report& report) {
  const Node tree = parse_json(file.text, file.place);
  const Field root(tree, "", report);
  return VroomFleet(root, solution).read();
}

}  // namespace tourloop
