#include "scenarios/import.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "scenarios/document.hpp"
#include "scenarios/files/stops_file.hpp"
#include "scenarios/import/instance.hpp"
#include "scenarios/limits.hpp"
#include "scenarios/text/strings.hpp"
#include "scenarios/tree/parse.hpp"
#include "scenarios/write.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

std::optional<Instance> read_instance(const TextFile& file, const std::optional<Route>& route, Report& report) {
  if (looks_like_json(file.text)) return read_vroom(file, route, report);
  if (is_tsplib(file.text)) return read_tsplib(file, report);
  if (is_solomon(file.text)) return read_solomon(file, report);
  if (is_tsptw(file.text)) return read_tsptw(file, report);
  return std::nullopt;
}

/// The depot, and the stops of `route` in its order. VROOM's output names them; a .sol file counts them from 1.
std::vector<int> stops_of_route(const Route& route, const std::vector<std::string>& names, Report& report) {
  std::map<std::string, int> stops;
  for (int stop = 0; stop < static_cast<int>(names.size()); ++stop)
    stops.emplace(route.vehicle ? names[stop] : std::to_string(stop), stop);
  std::vector<int> chosen = {0};
  std::vector<bool> visited(names.size());
  for (const Route::Step& step : route.steps) {
    const auto found = stops.find(step.name);
    if (found == stops.end()) {
      report.fault(step.place, fmt::format("the instance has no stop {}; give the solution of this instance",
                                           text::quote(step.name)));
    } else if (found->second != 0) {
      if (visited[found->second])
        report.fault(step.place, fmt::format("{} comes twice in this route; keep one", text::quote(step.name)));
      visited[found->second] = true;
      chosen.push_back(found->second);
    }
  }
  if (route.steps.empty()) report.fault(route.place, "this route has no stops; choose another with --route");
  report.throw_faults();
  return chosen;
}

/// The instance cut down to the stops of `route`, which keep the order of the file.
Scenario scenario_of(const Instance& instance, const std::optional<Route>& route, const Place& place, Report& report) {
  std::vector<std::string> names;
  names.reserve(instance.scenario.stops.size());
  for (const Stop& stop : instance.scenario.stops) names.push_back(stop.name);
  std::vector<int> planned(names.size());
  std::iota(planned.begin(), planned.end(), 0);
  if (route) planned = stops_of_route(*route, names, report);
  if (planned.size() > limits::places)
    past_limit(place, limits::stops, "stops besides the depot (--solution picks one route)");
  std::vector<int> kept = planned;
  std::sort(kept.begin(), kept.end());

  Scenario scenario = instance.scenario;
  scenario.stops.clear();
  for (const int from : kept) {
    scenario.stops.push_back(instance.scenario.stops[from]);
    if (!instance.time) continue;
    std::vector<double>& row = scenario.travel.emplace_back();
    for (const int to : kept) row.push_back(from == to ? 0 : std::min(instance.time(from, to), limits::no_road));
  }
  if (!route) return scenario;
  Schedule& schedule = scenario.schedules.emplace_back(Schedule{"planned", {}});
  for (std::size_t i = 1; i < planned.size(); ++i) {
    schedule.order.push_back(static_cast<int>(std::lower_bound(kept.begin(), kept.end(), planned[i]) - kept.begin()));
  }
  return scenario;
}

/// The decimal mark has to be known before the other overrides can be applied to the stops.
std::optional<Decimal> take_decimal_mark(std::vector<std::string>& overrides) {
  if (std::erase(overrides, "stops.decimal=comma") > 0) return Decimal::comma;
  if (std::erase(overrides, "stops.decimal=point") > 0) return Decimal::point;
  return std::nullopt;
}

Node document_of_stops_file(const TextFile& file, const ImportRequest& options, std::optional<Decimal> decimal,
                            Report& report) {
  if (!is_stops_file(file)) {
    throw InputError(
        file.place.says("the format is not recognised; tourloop imports TSPTW, TSPLIB, VRPLIB, Solomon and "
                        "VROOM files, and CSV files of stops that have a column headed \"name\""));
  }
  if (options.solution) {
    throw InputError(
        "--solution doesn't go with a CSV file of stops; give the order with --set 'schedules.planned=[A, B]'");
  }
  Node root(Node::Kind::map, {}, file.place);
  root.add("stops", read_stops_file(file, decimal, report));
  return root;
}

bool all_have_coordinates(const Node& root) {
  const Node* const stops = root.find("stops");
  return stops != nullptr && std::all_of(stops->items().begin(), stops->items().end(),
                                         [](const Node& stop) { return stop.find("lat") != nullptr; });
}

Node straight_line_travel(const Node& end) {
  Node travel = Node::map();
  travel.add("speed_kmh", Node::number(30));
  travel.add("detour", Node::number(1.3));
  if (end.is_map()) travel.add("end", end);
  return travel;
}

void warn_of_travel(const Node& root, bool speed_given, const Place& place, Report& report) {
  const Node* const travel = root.find("travel");
  if (travel == nullptr) {
    report.warn(place,
                "there are no travel times; give them with --travel FILE, or have tourloop fit take them from trips");
  } else if (travel->find("speed_kmh") != nullptr && !speed_given) {
    report.warn(place,
                "there are no travel times, so they are guessed from straight lines at 30 km/h; give --travel "
                "FILE, or --set travel.speed_kmh=N and travel.detour=X");
  }
}

std::string file_stem(const Place& place) {
  const std::string name = place.source->substr(place.source->rfind('/') + 1);
  return text::plain_excerpt(name.substr(0, name.rfind('.')));
}

}  // namespace

void warn_not_carried_over(const Place& place, const std::vector<std::string>& parts, Report& report) {
  if (!parts.empty()) report.warn(place, fmt::format("not carried over: {}", fmt::join(parts, ", ")));
}

std::string import_scenario(const TextFile& file, const ImportRequest& options, Report& report) {
  if (options.route && !options.solution) throw InputError("--route picks a route of a solution; add --solution FILE");
  const auto route = options.solution ? std::optional(read_route(*options.solution, options.route)) : std::nullopt;
  if (route && route->vehicle.has_value() != looks_like_json(file.text)) {
    throw InputError(route->place.says("VROOM's input goes with VROOM's output, and other formats with a .sol file"));
  }
  std::vector<std::string> overrides = options.overrides;
  const auto instance = read_instance(file, route, report);
  Node root = instance ? scenario_node(scenario_of(*instance, route, file.place, report)).placed(file.place)
                       : document_of_stops_file(file, options, take_decimal_mark(overrides), report);
  if (const std::string stem = file_stem(file.place); root.find("name") == nullptr && !stem.starts_with('<')) {
    root.add("name", Node::string(std::string(text::trim(stem))));
  }
  if (options.travel) {
    root.erase("travel");
    root.add("travel", Node(Node::Kind::string, *options.travel, Place::in("--travel")));
  } else if (root.find("travel") == nullptr && all_have_coordinates(root)) {
    root.add("travel", straight_line_travel(instance ? instance->end : Node()).placed(file.place));
  }

  Document document{.place = file.place, .root = std::move(root), .report = report};
  for (const std::string& assignment : overrides) apply_override(document, assignment, "--set");
  report = document.report;
  const Scenario scenario = read_scenario(document, report, TravelNeed::optional);
  const auto sets_speed = [](const std::string& each) { return each.find("speed_kmh") != std::string::npos; };
  warn_of_travel(document.root, std::any_of(overrides.begin(), overrides.end(), sets_speed), file.place, report);

  std::string comments;
  if (instance) {
    for (const std::string& remark : instance->remarks) comments += "# " + remark + "\n";
  }
  return comments + scenario_yaml(scenario);
}

}  // namespace tourloop
