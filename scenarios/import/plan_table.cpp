#include "scenarios/import/plan_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>

#include "scenarios/limits.hpp"
#include "scenarios/source_ids.hpp"
#include "scenarios/text/csv.hpp"
#include "scenarios/text/number_style.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

enum class PlanColumn : std::uint8_t { stop, sequence, vehicle, source_id, depot };

/// Without the apostrophe that keeps a spreadsheet from taking it for a formula.
std::string plan_cell(const CsvRow& row, const CsvHeader& header, PlanColumn column) {
  const auto position = header.positions[static_cast<std::size_t>(column)];
  std::string_view cell = position ? row.cell(*position) : std::string_view();
  if (cell.starts_with('\'') && text::trim(cell.substr(1)).find_first_of("=+-@") == 0) cell.remove_prefix(1);
  if (column == PlanColumn::stop) return std::string(cell);
  return text::means_no_value(cell) ? "" : id_in_cell(cell);
}

/// Where some of the vehicles are `usual`, one that isn't is a slip that would silently split a route.
void check_vehicles_are_alike(const SolutionFile& solution, bool (*is_usual)(const std::string&),
                              const char* expected) {
  const auto passes = [&](const Route& route) { return is_usual(route.vehicle.value_or("")); };
  const auto odd = std::ranges::find_if_not(solution.routes, passes);
  if (odd == solution.routes.end() || std::ranges::none_of(solution.routes, passes)) return;
  const std::string written = odd->vehicle.value_or("");
  throw InputError(odd->place.says(fmt::format("vehicle: expected {}, as in other rows, not {}", expected,
                                               written.empty() ? "an empty cell" : text::quote(written))));
}

}  // namespace

std::optional<SolutionFile> read_plan_table(const TextFile& file) {
  const std::vector<CsvColumn> columns = {
      {{"stop", "name"}}, {{"sequence", "position"}}, {{"vehicle"}}, {{"source_id"}}, {{"depot_id"}}};
  const char separator = csv_separator(file);
  const auto header = find_header(file, separator, columns);
  if (!header || !header->positions[0] || !header->positions[1]) return std::nullopt;

  SolutionFile solution{file.place};
  std::vector<std::map<double, Route::Step>> steps;
  std::vector<std::string> spellings;  // Of the vehicles. Both lists are by route.
  const NumberStyle style(separator, std::nullopt);
  Report report;
  std::size_t count = 0;
  for (CsvReader reader(file, separator); const CsvRow* const row = reader.next();) {
    if (!is_data_row(*row, *header)) continue;
    const Place place = file.place.at(row->line);
    if (++count > limits::places) past_limit_of_places(place);
    const auto cell = [&](PlanColumn column) { return plan_cell(*row, *header, column); };
    const auto sequence = text::to_number(style.plain(cell(PlanColumn::sequence)));
    if (!sequence) {
      report.fault(place, fmt::format("sequence: expected the stop's number in its route, not {}",
                                      text::quote(cell(PlanColumn::sequence))));
      continue;
    }
    const std::string vehicle = cell(PlanColumn::vehicle);
    const auto route = std::ranges::find(spellings, text::folded(vehicle)) - spellings.begin();
    if (route == std::ssize(steps)) {
      solution.routes.push_back({.place = place, .vehicle = vehicle, .naming = Route::Naming::by_row});
      solution.routes.back().depot_id = cell(PlanColumn::depot);
      steps.emplace_back();
      spellings.push_back(text::folded(vehicle));
    }
    const Route::Step step{.name = cell(PlanColumn::stop), .place = place, .source_id = cell(PlanColumn::source_id)};
    if (const auto [other, fresh] = steps[route].emplace(*sequence, step); !fresh) {
      report.fault(place, fmt::format("sequence: line {} has {} too; give each stop of a vehicle a number of its own",
                                      other->second.place.line, *sequence));
    }
  }
  report.throw_faults();
  check_vehicles_are_alike(
      solution, [](const std::string& name) { return !name.empty(); }, "a name");
  for (std::size_t route = 0; route < steps.size(); ++route) {
    for (auto& [sequence, step] : steps[route]) solution.routes[route].steps.push_back(std::move(step));
  }
  return solution;
}

void name_as_the_solver_does(SolutionFile& solution, bool is_vroom) {
  if (solution.routes.front().naming != Route::Naming::by_row) return;
  if (!is_vroom)
    check_vehicles_are_alike(
        solution, [](const std::string& name) { return whole_id(name).has_value(); }, "a number");
  const auto has_ids = [](const Route& route) {
    return std::ranges::none_of(route.steps, [](const Route::Step& step) { return step.source_id.empty(); });
  };
  const bool by_ids = std::ranges::all_of(solution.routes, has_ids);
  for (Route& route : solution.routes) {
    route.naming = by_ids && !is_vroom ? Route::Naming::by_position : Route::Naming::by_id;
    for (Route::Step& step : route.steps) {
      if (by_ids) step.name = step.source_id;
      step.is_break = is_vroom && VroomStepId(step.name).type == "break";
    }
    if (is_vroom) continue;
    const auto number = whole_id(route.vehicle.value_or(""));
    if (number && *number <= limits::instance_stops) route.number = static_cast<int>(*number);
    route.vehicle.reset();
    if (by_ids && !route.depot_id.empty()) route.steps.insert(route.steps.begin(), {route.depot_id, route.place});
  }
}

}  // namespace tourloop
