#include "scenarios/import.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "scenarios/document.hpp"
#include "scenarios/files/stops/stop_table.hpp"
#include "scenarios/files/travel/travel_file.hpp"
#include "scenarios/import/instance.hpp"
#include "scenarios/import/not_modelled.hpp"
#include "scenarios/import/plan_table.hpp"
#include "scenarios/import/route_calls.hpp"
#include "scenarios/import/summary.hpp"
#include "scenarios/import/table_routes.hpp"
#include "scenarios/limits.hpp"
#include "scenarios/option_text.hpp"
#include "scenarios/text/strings.hpp"
#include "scenarios/tree/parse.hpp"
#include "scenarios/tree/print.hpp"
#include "sim/model/clock.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

bool is_instance(std::string_view content) {
  if (is_geojson(content) || is_gpx(content)) return false;
  return looks_like_json(content) || is_tsplib(content) || is_solomon(content) || is_li_lim(content) ||
         is_tsptw(content);
}

Instance read_numbered_instance(const TextFile& file, bool for_fleet, Report& report) {
  if (is_tsplib(file.text)) return read_tsplib(file, for_fleet, report);
  if (is_li_lim(file.text)) return read_li_lim(file, report);
  return is_solomon(file.text) ? read_solomon(file, report) : read_tsptw(file, report);
}

Instance read_instance(const TextFile& file, const std::optional<Route>& route, bool for_fleet, Report& report) {
  if (looks_like_json(file.text)) return read_vroom(file, route, report);
  Instance instance = read_numbered_instance(file, for_fleet, report);
  // Each stop gets its number in a .sol file, and so does a depot where only a solution can say whose it is.
  const bool names_depots = !instance.other_depots.empty() && instance.depots_of_vehicles.empty();
  for (int stop = 0; stop < instance.scenario.size(); ++stop) {
    if (names_depots || !is_instance_depot(instance, stop))
      instance.scenario.stops[stop].source_id = std::to_string(stop);
  }
  return instance;
}

/// For a format that knows its unit. Costs stay per unit of time, so they keep their proportions.
void convert_times(Scenario& scenario, Unit unit) {
  const auto convert = [&](double& time) {
    if (std::isfinite(time)) time = text::rounded(time * seconds_per(scenario.unit) / seconds_per(unit), 12);
  };
  for (Stop& stop : scenario.stops) {
    for (double* time : {&stop.ready, &stop.due, &stop.stopover, &stop.min_stopover}) convert(*time);
  }
  for (Vehicle& vehicle : scenario.vehicles) {
    convert(vehicle.leave);
    if (vehicle.due) convert(*vehicle.due);
    if (vehicle.planned_start) convert(*vehicle.planned_start);
  }
  for (Schedule& schedule : scenario.schedules) {
    if (schedule.planned_start) convert(*schedule.planned_start);
  }
  for (std::vector<double>& row : scenario.travel) {
    for (double& time : row) {
      if (time < limits::no_road) convert(time);
    }
  }
  scenario.unit = unit;
}

/// Whether the due times span hours of seconds, and they or the stopovers are nearly all whole minutes of them.
bool looks_like_seconds(const Scenario& scenario) {
  int dues = 0;
  int round_dues = 0;
  int round_stopovers = 0;
  double latest = 0;
  for (int index = 1; index < scenario.size(); ++index) {
    const Stop& stop = scenario.stops[index];
    round_stopovers += stop.stopover >= 120 && std::fmod(stop.stopover, 30) == 0 ? 1 : 0;
    if (stop.due == never) continue;
    ++dues;
    round_dues += std::fmod(stop.due, 60) == 0 ? 1 : 0;
    latest = std::max(latest, stop.due);
  }
  const bool long_stopovers = 5 * round_stopovers >= 4 * (scenario.size() - 1);
  if (dues == 0) return long_stopovers;
  return latest >= 3600 && (5 * round_dues >= 4 * dues || (long_stopovers && latest >= 7200));
}

Node straight_line_travel(const Node& end) {
  Node travel = Node::map();
  travel.add("speed_kmh", Node::number(30));
  travel.add("detour", Node::number(1.3));
  if (end.is_map()) travel.add("end", end);
  return travel;
}

std::string file_stem(const Place& place) {
  const std::string name = place.source->substr(place.source->rfind('/') + 1);
  return text::plain_excerpt(name.substr(0, name.rfind('.')));
}

class Importer {
 public:
  Importer(DataFile data, const ImportRequest& options, Report& report)
      : data_(std::make_shared<const DataFile>(std::move(data))),
        options_(options),
        overrides_(options.overrides),
        report_(report),
        document_{.place = data_->place} {}

  Imported run() {
    if ((options_.route || options_.all_routes) && !options_.solution)
      throw InputError(
          "--route picks a route of a solution; add --solution FILE, or for a fleet from a file of stops give "
          "--columns vehicle=HEADING");
    const TextFile& first = data_->sheets.front().file;
    document_.root = !data_->is_workbook() && is_instance(first.text) ? instance_root(first) : stops_root();
    if (const std::string stem = file_stem(data_->place);
        document_.root.find("name") == nullptr && !stem.starts_with('<')) {
      document_.root.add("name", Node::string(std::string(text::trim(stem))));
    }
    choose_travel();
    document_.report = report_;
    for (const std::string& assignment : overrides_) apply_override(document_, assignment, "--set");
    report_ = document_.report;
    ReadDocument read = read_document(document_, report_, TravelNeed::optional);

    const Node* const travel = document_.root.find("travel");
    const bool guessed = read.travel_guessed || (travel != nullptr && travel->find("speed_kmh") != nullptr);
    const bool has_driven_times = take_times_of_solution(travel, read.scenario);
    if (!has_driven_times) warn_of_travel(travel);
    if (guessed) {
      read.scenario.not_modelled.emplace_back(has_driven_times ? not_modelled::partly_guessed_travel
                                                               : not_modelled::guessed_travel);
    }
    std::string yaml;
    for (const std::string& remark : remarks_) yaml += "# " + remark + "\n";
    Node written = scenario_node(read.scenario);
    if (guessed) written.add("travel_guessed", Node::word("true"));
    Imported result{yaml + print_yaml(written),
                    import_summary(read.scenario, guessed ? ", guessed from coordinates" : travel_source_)};
    if (const auto& origin = document_.stops_origin) {
      result.summary.push_back(
          fmt::format("  columns of {}: {}", *origin->place.source, fmt::join(origin->columns, ", ")));
    }
    return result;
  }

 private:
  /// The overrides of `paths` on their own, as a document's root; those that must be known before the rest apply.
  Node early_overrides(const std::vector<std::string>& paths, bool take) {
    Document early{.place = data_->place, .root = Node::map()};
    std::erase_if(overrides_, [&](const std::string& assignment) {
      const std::string path(text::trim(assignment.substr(0, assignment.find('='))));
      if (std::find(paths.begin(), paths.end(), path) == paths.end()) return false;
      apply_override(early, assignment, "--set");
      return take;
    });
    early.report.throw_faults();
    return early.root;
  }

  Node instance_root(const TextFile& file) {
    if (!options_.columns.empty() || options_.sheet)
      throw InputError(file.place.says(
          "--columns and --sheet go with a table of stops, and this is a solver's file; leave them out"));
    auto solution = options_.solution ? std::optional(read_solution(*options_.solution)) : std::nullopt;
    if (solution) name_as_the_solver_does(*solution, looks_like_json(file.text));
    if (solution && solution->routes.front().vehicle.has_value() != looks_like_json(file.text)) {
      throw InputError(solution->routes.front().place.says(
          "VROOM's input goes with VROOM's output, and other formats with a .sol file or a tour"));
    }
    Scenario scenario = solution && options_.all_routes ? whole_fleet(file, *solution) : one_round(file, solution);
    keep_capacities_that_fit(scenario, options_.solution ? options_.solution->place : file.place, report_);
    if (std::ranges::any_of(scenario.stops, [](const Stop& stop) { return stop.due != never; }) ||
        std::ranges::any_of(scenario.vehicles, [](const Vehicle& vehicle) { return vehicle.due.has_value(); })) {
      scenario.not_modelled.insert(scenario.not_modelled.begin(), not_modelled::hard_windows);
    }
    settle_unit(scenario);
    return scenario_node(scenario).placed(file.place);
  }

  Scenario one_round(const TextFile& file, std::optional<SolutionFile> solution) {
    const auto chosen = [&] {
      return solution ? std::optional(choose_route(*solution, options_.route)) : std::nullopt;
    };
    const bool is_vroom = looks_like_json(file.text);
    Instance instance = read_instance(file, is_vroom ? chosen() : std::nullopt, /*for_fleet=*/false, report_);
    if (solution) split_at_depot_copies(instance, *solution);
    const auto route = chosen();
    if (route && is_vroom) timed_routes_ = {*route};
    if (solution && !options_.travel) hold_against_cost(instance, *solution, report_);
    Scenario scenario = route_scenario(instance, route ? &*route : nullptr, file.place, report_);
    if (options_.travel && instance.ends_elsewhere) {
      report_.warn(file.place,
                   "the vehicle ends elsewhere than it starts, but the travel times have no place for its end; their "
                   "first column is taken as the times to the end, so ask for that as the first destination");
    }
    remarks_ = instance.remarks;
    end_ = instance.end;
    return scenario;
  }

  Scenario whole_fleet(const TextFile& file, SolutionFile solution) {
    if (looks_like_json(file.text)) {
      Instance instance = read_vroom_fleet(file, solution, report_);
      remarks_ = instance.remarks;
      timed_routes_ = solution.routes;
      return std::move(instance.scenario);
    }
    Instance instance = read_instance(file, std::nullopt, /*for_fleet=*/true, report_);
    split_at_depot_copies(instance, solution);
    assign_depots(instance, solution, report_);
    if (!options_.travel) hold_against_cost(instance, solution, report_);
    Scenario scenario = fleet_scenario(instance, solution, file.place, report_);
    remarks_ = instance.remarks;
    return scenario;
  }

  /// VROOM's times are seconds. Where a file names no other unit than minutes, `unit` only says what its own is.
  void settle_unit(Scenario& scenario) {
    const Node early = early_overrides({"unit"}, false);
    Report reported_later;
    const auto asked = Field(early, "", reported_later)["unit"].choice({"seconds", "minutes", "hours"});
    if (scenario.unit != Unit::minutes && asked) convert_times(scenario, static_cast<Unit>(*asked));
    if (scenario.unit == Unit::minutes && !asked && looks_like_seconds(scenario)) {
      report_.warn(data_->place,
                   "the times are read as minutes, but look like seconds; give --set unit=seconds to read them "
                   "so, or minutes to keep them");
    }
  }

  Node stops_root() {
    std::vector<std::string> paths;
    for (const std::string& key : stops_format_keys()) paths.push_back("stops." + key);
    const Node early = early_overrides(paths, true);
    StopsFormat format = read_stops_format(Field(early, "", report_)["stops"]);
    report_.throw_faults();
    for (const auto& [key, heading] : options_.columns) format.table.columns[key] = heading;
    if (options_.sheet) format.table.sheet = options_.sheet;
    if (!data_->is_workbook() && format.table.columns.empty() && !is_stops_file(data_->sheets.front().file, format)) {
      throw InputError(
          data_->place.says("the format is not recognised; tourloop imports TSPTW, TSPLIB, VRPLIB, Solomon, Li and "
                            "Lim, VROOM, GeoJSON and GPX files, and tables of stops that have a column headed "
                            "\"name\", or one named by --columns name=HEADING"));
    }
    StopsFile file = read_stops_file(*data_, format, report_);
    // Here, since a scenario that still lacks its travel times is never checked as a whole.
    const bool is_fleet = options_.all_routes || !file.vehicles.is_null() ||
                          early_overrides({"vehicles"}, false).find("vehicles") != nullptr;
    if (!is_fleet && file.stops.items().size() > limits::stops + 1) {
      past_limit(data_->place, limits::stops, "stops besides the depot for one vehicle",
                 "to import a fleet, add --columns vehicle=HEADING, or --solution FILE --route all");
    }
    file.origin.imported = true;
    document_.stops_origin = std::move(file.origin);
    Node root(Node::Kind::map, {}, data_->place);
    root.add("stops", std::move(file.stops));
    if (!file.vehicles.is_null()) root.add("vehicles", std::move(file.vehicles));
    take_ids_as_source_ids(document_.stops_origin->ids, root);
    if (options_.solution) add_solution_to_table(read_solution(*options_.solution), root);
    return root;
  }

  void add_solution_to_table(const SolutionFile& solution, Node& root) {
    const bool is_fleet = root.find("vehicles") != nullptr;
    if (options_.all_routes) return set_routes_of_table(solution, root, report_);
    if (!is_fleet && solution.routes.size() == 1)
      return set_order_of_table(choose_route(solution, options_.route), root, report_);
    throw InputError(
        solution.place.says("a file of stops keeps all of its stops, and here a fleet shares them; give --route all"));
  }

  /// The workbook of the stops without their sheet, where another holds travel times or is named for that.
  std::shared_ptr<const DataFile> travel_sheets() {
    if (!data_->is_workbook()) return nullptr;
    std::vector<Stop> stops;
    std::vector<std::string> ids;
    const auto listed = document_.root.find("stops")->items();
    for (std::size_t stop = 0; stop < listed.size(); ++stop) {
      if (listed[stop].find("place") != nullptr) continue;
      stops.push_back({.name = listed[stop].find("name")->text()});
      if (!document_.stops_origin->ids.empty()) ids.push_back(document_.stops_origin->ids[stop]);
    }
    const StopNames names(stops, ids);
    const bool named = early_overrides({"travel.sheet"}, false).find("travel") != nullptr;
    DataFile others{data_->place, {}};
    for (const Sheet& sheet : data_->sheets) {
      const bool has_stops = sheet.file.place.source == document_.stops_origin->place.source;
      if (named || (!has_stops && !sheet.hidden && travel_sheet_rating(sheet.file, names) > 0))
        others.sheets.push_back(sheet);
    }
    if (others.sheets.empty()) return nullptr;
    if (others.sheets.size() == 1) travel_source_ = ", from " + *others.sheets.front().file.place.source;
    return std::make_shared<const DataFile>(std::move(others));
  }

  void choose_travel() {
    Node& root = document_.root;
    const auto stops = root.find("stops")->items();
    if (options_.travel) {
      root.erase("travel");
      root.add("travel", Node(Node::Kind::string, *options_.travel, Place::in("--travel")));
    } else if (auto sheets = travel_sheets()) {
      document_.travel_file = std::move(sheets);
      root.add("travel", Node(Node::Kind::string, *data_->place.source, data_->place));
    } else if (root.find("travel") == nullptr && std::all_of(stops.begin(), stops.end(), [](const Node& stop) {
                 return stop.find("lat") != nullptr || stop.find("place") != nullptr;
               })) {
      root.add("travel", straight_line_travel(end_).placed(data_->place));
    }
  }

  /// Where the times are our own guess, and VROOM's output has better.
  bool take_times_of_solution(const Node* travel, Scenario& scenario) {
    const auto sets_travel = [](const std::string& each) {
      return each.starts_with("travel.") || each.starts_with("travel=");
    };
    if (travel == nullptr || travel->find("speed_kmh") == nullptr || std::ranges::any_of(overrides_, sets_travel))
      return false;
    if (!take_driven_times(timed_routes_, scenario)) return false;
    report_.warn(
        data_->place,
        "there is no matrix, so the planned legs have the travel times of the solution, and all others are guessed "
        "from straight lines at the same pace; to judge other orders, give --travel FILE");
    return true;
  }

  void warn_of_missing_coordinates() {
    std::vector<std::string> names;
    Place first;
    bool others_have_them = false;
    for (const Node& stop : document_.root.find("stops")->items()) {
      others_have_them = others_have_them || stop.find("lat") != nullptr;
      if (!stop.is_map() || stop.find("lat") != nullptr || stop.find("place") != nullptr) continue;
      if (names.empty()) first = stop.place();
      names.push_back(text::quote(stop.find("name")->text()));
    }
    if (names.empty() || !others_have_them) return;
    report_.warn(first, fmt::format("lat and lon are missing at {}, so no times are guessed from coordinates; fill "
                                    "them in",
                                    text::some_of(names)));
  }

  void warn_of_travel(const Node* travel) {
    const auto sets_speed = [](const std::string& each) { return each.find("speed_kmh") != std::string::npos; };
    const char* const in_sheet = data_->sheets.size() > 1 ? " (or --set travel.sheet=NAME)" : "";
    if (travel == nullptr) {
      warn_of_missing_coordinates();
      report_.warn(data_->place,
                   fmt::format("there are no travel times; give them with --travel FILE{}, or have tourloop fit "
                               "take them from trips",
                               in_sheet));
    } else if (travel->find("speed_kmh") != nullptr && std::none_of(overrides_.begin(), overrides_.end(), sets_speed)) {
      report_.warn(data_->place, fmt::format("there are no travel times, so they are guessed from straight lines with "
                                             "a detour of 30%, at 30 km/h; give "
                                             "--travel FILE{}, or --set travel.speed_kmh=N and travel.detour=X",
                                             in_sheet));
    }
  }

  std::shared_ptr<const DataFile> data_;
  const ImportRequest& options_;
  std::vector<std::string> overrides_;
  Report& report_;
  Document document_;
  std::vector<std::string> remarks_;
  Node end_;
  std::vector<Route> timed_routes_;  ///< Those of VROOM's output that were imported.
  std::string travel_source_;
};

}  // namespace

void warn_of_forbidden_owners(const std::vector<std::string>& stops, const Place& place, Report& report) {
  if (stops.empty()) return;
  report.warn(place, fmt::format("the solution gives {} to a vehicle that may not serve it, which is allowed here: {}; "
                                 "check that this is the solution of this file",
                                 stops.size() > 1 ? "each of these stops" : "a stop", text::some_of(stops)));
}

void warn_not_carried_over(const Place& place, const std::vector<std::string>& parts, Report& report) {
  if (!parts.empty()) report.warn(place, fmt::format("not carried over: {}", fmt::join(parts, ", ")));
}

Imported import_scenario(DataFile file, const ImportRequest& options, Report& report) {
  return Importer(std::move(file), options, report).run();
}

}  // namespace tourloop
