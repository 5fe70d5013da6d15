#include <fmt/core.h>

#include <set>

#include "scenarios/limits.hpp"
#include "scenarios/read/sections.hpp"
#include "scenarios/read/stop_window.hpp"
#include "scenarios/text/strings.hpp"

namespace tourloop {
namespace {

constexpr Range price_range = {0, limits::price};

constexpr Range stopover_range = {0, limits::duration};

void read_service(const Field& field, Unit unit, const Field& general_cost, Stop& stop) {
  const std::size_t faults_before = field.report().fault_count();
  stop.stopover = read_duration(field["stopover"], unit, stopover_range).value_or(0);
  stop.min_stopover = read_duration(field["min_stopover"], unit, stopover_range).value_or(stop.stopover);
  stop.stopover_cost = field["stopover_cost"].number(price_range).value_or(stop.stopover_cost);
  if (field.report().fault_count() > faults_before) return;

  if (stop.min_stopover > stop.stopover) {
    field["min_stopover"].fault(fmt::format("{} is above the stopover of {}; lower it, or raise the stopover",
                                            stop.min_stopover, stop.stopover));
  } else if (stop.min_stopover < stop.stopover && !field["stopover_cost"] && !general_cost) {
    field.fault(
        "its stopover can be cut, but at no stated price; add stopover_cost, here or at the top of the scenario");
  }
}

void read_coordinates(const Field& field, Stop& stop) {
  const Field lat = field["lat"].unless_null();
  const Field lon = field["lon"].unless_null();
  if (const double degrees = text::to_number(lat.node().text()).value_or(0); degrees < -90 || degrees > 90) {
    lat.fault(fmt::format("{} is beyond 90 degrees; are lat and lon swapped?", degrees));
  } else {
    stop.lat = lat.number({-90, 90});
  }
  stop.lon = lon.number({-180, 180});
  if (static_cast<bool>(lat) != static_cast<bool>(lon)) field.fault("lat and lon go together; give both or neither");
}

void warn_of_depot_service(const Field& field, const TimeReader& times, bool in_fleet) {
  for (const Node& key : field.node().keys()) {
    if (!is_service_key(key.text())) continue;
    const Field value = field[key.text()];
    const std::string& written = value.node().text();
    if (value.node().is_null() || text::to_number(written) == 0 || text::to_duration(written) == 0) continue;
    if (key.text() == "ready" && times.start() && times.clock(value) == times.start()) continue;
    if (!text::to_written_time(written) && !text::to_duration(written) && !value.number({-limits::time, limits::price}))
      continue;
    value.warn(in_fleet
                   ? "this has no effect on a depot or an end; to leave later, give the vehicle leave, and to load "
                     "here, add a stop with this as its place"
                   : "this has no effect on the depot; to leave later, move start or give the traffic a start_delay");
  }
}

void check_stop_count(const Field& list, std::set<std::string> terminals, bool in_fleet) {
  const auto items = list.node().items();
  if (items.empty()) return;
  std::size_t further_terminals = 0;
  for (const Node& item : items.subspan(1)) further_terminals += terminals.erase(written_name(item));
  if (further_terminals > limits::terminals)
    past_limit(list.place(), limits::terminals, "depots and ends besides the first stop");
  const std::size_t count = items.size() - 1 - further_terminals;
  if (!in_fleet && count > limits::stops) past_limit_of_stops(list.place());
  if (count > limits::fleet_stops) past_limit_of_fleet_stops(list.place());
}

}  // namespace

const std::string& written_name(const Node& item) {
  const Node* const name = item.find("name");
  return (name != nullptr ? *name : item).text();
}

std::vector<Field> stop_fields(const Field& list, const std::vector<Stop>& stops) {
  if (stops.empty()) return {};
  std::vector<Field> fields = list.items("stop");
  for (std::size_t stop = 0; stop < stops.size(); ++stop) {
    if (!stops[stop].name.empty()) fields[stop] = fields[stop].called("stop " + text::quote(stops[stop].name));
  }
  return fields;
}

bool is_service_key(std::string_view key) {
  return key == "ready" || key == "stopover" || key == "min_stopover" || key == "stopover_cost";
}

std::vector<Stop> read_stops(const Field& root, const TimeReader& times, const StopsOrigin* origin) {
  const Field general_cost = root["stopover_cost"];
  const double stopover_cost = general_cost.number(price_range).value_or(0);
  const double late_cost = root["late_cost"].number(price_range).value_or(0);
  const Field list = root.required("stops", "[{name: Depot}, {name: Bakery, due: 60}]");
  if (list.node().is_scalar() || list["file"]) return {};  // A file that could not be read, which is reported.
  const std::set<std::string> terminals = terminal_names(root.node());
  const bool in_fleet = static_cast<bool>(root["vehicles"].unless_null());
  check_stop_count(list, terminals, in_fleet);
  if (list.node().is_list() && list.node().items().size() < 2) {
    list.fault("a round needs the depot, which comes first, and at least one stop; add one");
  }

  std::vector<Stop> stops;
  std::set<std::string> taken;
  const WindowReader windows(list, times, origin);
  for (const Field& item : list.items("stop")) {
    Stop& stop = stops.emplace_back();
    stop.name = (item.node().is_map() ? item.required("name", "Bakery") : item).name(limits::name_bytes).value_or("");
    const bool is_depot = stops.size() == 1 || terminals.contains(stop.name);
    stop.stopover_cost = is_depot ? 0 : stopover_cost;
    stop.late_cost = is_depot ? 0 : late_cost;
    const Field field = stop.name.empty() ? item : item.called("stop " + text::quote(stop.name));
    if (!stop.name.empty() && !taken.insert(stop.name).second) field.fault("another stop has this name; rename one");
    if (!field.node().is_map() ||
        !field.is_map_of({"name", "due", "ready", "weight", "stopover", "min_stopover", "stopover_cost", "lat", "lon",
                          "after", "place", "label", "late_cost", "deliver", "collect", "loaded_at", "unloaded_at",
                          "only", "source_id"})) {
      continue;
    }
    stop.label = field["label"].unless_null().name(limits::name_bytes).value_or("");
    stop.source_id = field["source_id"].unless_null().name(limits::name_bytes).value_or("");
    windows.read(field, is_depot, stop);
    stop.weight = field["weight"].number(price_range).value_or(1);
    stop.late_cost = field["late_cost"].number(price_range).value_or(stop.late_cost);
    read_coordinates(field, stop);
    if (is_depot) {
      warn_of_depot_service(field, times, in_fleet);
    } else {
      read_service(field, times.unit(), general_cost, stop);
    }
  }
  return stops;
}

}  // namespace tourloop
