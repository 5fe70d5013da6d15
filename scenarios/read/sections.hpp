#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "scenarios/document.hpp"
#include "scenarios/read/stop_names.hpp"
#include "scenarios/read/time_reader.hpp"
#include "scenarios/read/travel.hpp"
#include "scenarios/tree/field.hpp"
#include "tourloop/scenario.hpp"

// The readers of a scenario's sections. Each reports its faults and goes on, so what it gives counts only without any.
// `origin` is null for stops that are listed in the scenario itself.

namespace tourloop {

/// Of an item of `stops` or `vehicles`, still unchecked.
const std::string& written_name(const Node& item);
/// Whether this key of a stop is about its service, which the depot doesn't have.
bool is_service_key(std::string_view key);
std::vector<Stop> read_stops(const Field& root, const TimeReader& times, const StopsOrigin* origin);
/// The items of `list`, from which `stops` were read, each called by its name.
std::vector<Field> stop_fields(const Field& list, const std::vector<Stop>& stops);
/// Fills in `after`, `loaded_at`, `unloaded_at` and `place`. Gives whether every `place` is known, without which no
/// matrix can be read.
bool read_stop_links(const Field& list, const StopNames& names, std::vector<Stop>& stops);
/// Reports the stops of `order` that break one of their order links, which must all stay within it.
void check_order_links(const Field& field, const std::vector<int>& order, const std::vector<Stop>& stops);

/// A time at which a vehicle may leave: from the start until some days after it.
std::optional<double> read_departure(const Field& field, const TimeReader& times);

/// The same for a plan's start, which is not before its vehicle's `leave`.
std::optional<double> read_planned_start(const Field& field, const TimeReader& times, double leave);
/// The `stopovers` of a plan with this route.
Stopovers read_stopovers(const Field& field, const std::vector<int>& route, const Scenario& scenario,
                         const StopNames& names);
/// For a scenario whose fleet is read.
std::vector<Schedule> read_schedules(const Field& field, const Scenario& scenario, const TimeReader& times,
                                     const StopNames& names);
/// Reports a name that is no vehicle's.
std::optional<int> read_vehicle_name(const Field& field, const std::vector<Vehicle>& vehicles);
/// Reports, at `field`, where the stop's `only` leaves out the vehicle whose route it is in.
void check_only(const Field& field, const Scenario& scenario, int stop, int vehicle);

/// The names that the `vehicles` of a scenario's root give as a `depot` or an `end`.
std::set<std::string> terminal_names(const Node& root);
/// Fills in `vehicles`, `docks` and `only`, for stops whose links are read. Throws LimitError.
void read_fleet(const Field& root, const TimeReader& times, const StopNames& names, bool imported, Scenario& scenario);

/// Fills in `deliver`, `collect` and the capacities, for a scenario whose links and fleet are read.
void read_loads(const Field& root, Scenario& scenario);
/// Reports each schedule and route that overloads, or a round that no order can serve. For a scenario without faults.
void check_loads(const Field& root, const Scenario& scenario);

/// Warns where the stops' bare numbers look like something other than they are read as. For a scenario without faults.
void warn_of_lookalikes(const Field& stops, const Scenario& scenario, const StopsOrigin* origin);

/// What a distribution is drawn for, which sets its range and whether its mean can be left out.
enum class Quantity { factor, delay, start_delay };
/// `multiplied` is what a factor acts on, for messages.
std::optional<Distribution> read_distribution(const Field& field, Quantity quantity, Unit unit,
                                              std::string_view multiplied = "travel time");
/// A number, or a percentage such as "5%".
std::optional<double> read_share(const Field& field, Range range);

/// What a traffic is read against.
struct TrafficContext {
  const Scenario& scenario;
  const TimeReader& times;
  const StopNames& names;
  TravelReader* travel;  ///< Null where a fault leaves the rows of a matrix open.
  const Document& document;
  const std::vector<std::string>& ids;  ///< As StopNames takes them.
};
std::vector<Traffic> read_traffics(const Field& field, const TrafficContext& context);
/// How `--set` reaches the traffic with this name.
std::string traffic_path(const std::string& name);
/// The `from`, `to` and `daily` of a speed window or a timed matrix.
std::optional<SpeedWindow> read_span(const Field& field, const TimeReader& times);

/// What the traffics of a scenario ask of memory and time, so far.
struct TrafficLoad {
  std::size_t matched_legs = 0;
  std::size_t windows = 0;
  std::size_t matrices = 0;
  std::size_t timed_matrices = 0;
  std::size_t timed_window_sets = 0;
};
/// Adds so many matrices of a traffic to `load`, before they are read. Throws LimitError.
void count_matrices(const Place& place, std::size_t count, const Scenario& scenario, TrafficLoad& load);
/// The `travel_by_time` of the traffic with this name. Adds to `load`, and throws LimitError.
std::vector<TimedTravel> read_timed_travel(const Field& list, const std::string& traffic, const TrafficContext& context,
                                           TrafficLoad& load);
/// Checks the windows that meet on each leg, and adds to `load`. Throws LimitError.
void check_legs(const Field& field, const Traffic& traffic, const Scenario& scenario, TrafficLoad& load);

}  // namespace tourloop
