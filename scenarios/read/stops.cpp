#include <fmt/core.h>

#include <set>

#include "scenarios/limits.hpp"
#include "scenarios/read/sections.hpp"
#include "scenarios/text/clock_time.hpp"
#include "scenarios/text/strings.hpp"
#include "sim/clock.hpp"

namespace tourloop {
namespace {

constexpr Range price_range = {0, limits::price};

/// A number, or hours and minutes as a spreadsheet writes them.
std::optional<double> read_stopover(const Field& field, Unit unit) {
  const std::string& written = field.node().text();
  const auto seconds = text::to_clock(written);
  // "15:00" may well mean a quarter of an hour.
  const bool clear = written.starts_with("0:") || written.starts_with("00:") || written.find(':') != written.rfind(':');
  if (seconds && clear && text::is_digit(written.back())) return *seconds / seconds_per(unit);
  return field.number({0, limits::duration});
}

void read_service(const Field& field, const Scenario& scenario, const Field& general_cost, Stop& stop) {
  const std::size_t faults_before = field.report().fault_count();
  stop.ready = read_time(field["ready"].unless_null(), scenario).value_or(-never);
  stop.stopover = read_stopover(field["stopover"], scenario.unit).value_or(0);
  stop.min_stopover = read_stopover(field["min_stopover"], scenario.unit).value_or(stop.stopover);
  stop.stopover_cost = field["stopover_cost"].number(price_range).value_or(stop.stopover_cost);
  if (field.report().fault_count() > faults_before) return;

  if (stop.min_stopover > stop.stopover) {
    field["min_stopover"].fault(fmt::format("{} is above the stopover of {}; lower it, or raise the stopover",
                                            stop.min_stopover, stop.stopover));
  } else if (stop.min_stopover < stop.stopover && !field["stopover_cost"] && !general_cost) {
    field.fault(
        "its stopover can be cut, but at no stated price; add stopover_cost, here or at the top of the scenario");
  }
  if (stop.ready > stop.due) field.warn("ready is after due, so this stop is always late");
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

void warn_of_depot_service(const Field& field) {
  for (const Node& key : field.node().keys()) {
    if (!is_service_key(key.text())) continue;
    const Field value = field[key.text()];
    if (value.node().is_null() || text::to_number(value.node().text()) == 0) continue;
    if (!is_clock(value) && !value.number({-limits::time, limits::price})) continue;
    value.warn("this has no effect on the depot; to leave later, move start or give the traffic a start_delay");
  }
}

void read_stop_keys(const Field& field, const Scenario& scenario, Stop& stop) {
  const Field due = field["due"].unless_null();
  stop.due = read_time(due, scenario).value_or(never);
  if (stop.due < 0 && is_clock(due)) {
    due.warn(fmt::format("{0} is before the start, so this stop is always late; for the next day write \"{0} +1d\"",
                         due.node().text()));
  }
  stop.weight = field["weight"].number(price_range).value_or(1);
  read_coordinates(field, stop);
}

}  // namespace

bool is_service_key(std::string_view key) {
  return key == "ready" || key == "stopover" || key == "min_stopover" || key == "stopover_cost";
}

std::vector<Stop> read_stops(const Field& root, const Scenario& scenario) {
  const Field general_cost = root["stopover_cost"];
  const double stopover_cost = general_cost.number(price_range).value_or(0);
  const Field list = root.required("stops", "[{name: Depot}, {name: Bakery, due: 60}]");
  if (list.node().is_scalar() || list["file"]) return {};  // A file that could not be read, which is reported.
  if (list.node().items().size() > limits::places) past_limit(list.place(), limits::stops, "stops besides the depot");
  if (list.node().is_list() && list.node().items().size() < 2) {
    list.fault("a round needs the depot, which comes first, and at least one stop; add one");
  }

  std::vector<Stop> stops;
  std::set<std::string> taken;
  for (const Field& item : list.items("stop")) {
    const bool is_depot = stops.empty();
    Stop& stop = stops.emplace_back();
    stop.stopover_cost = is_depot ? 0 : stopover_cost;
    stop.name = (item.node().is_map() ? item.required("name", "Bakery") : item).name(limits::name_bytes).value_or("");
    const Field field = stop.name.empty() ? item : item.called("stop " + text::quote(stop.name));
    if (!stop.name.empty() && !taken.insert(stop.name).second) field.fault("another stop has this name; rename one");
    if (!field.node().is_map() || !field.is_map_of({"name", "due", "ready", "weight", "stopover", "min_stopover",
                                                    "stopover_cost", "lat", "lon"})) {
      continue;
    }
    read_stop_keys(field, scenario, stop);
    if (is_depot) {
      warn_of_depot_service(field);
    } else {
      read_service(field, scenario, general_cost, stop);
    }
  }
  return stops;
}

}  // namespace tourloop
