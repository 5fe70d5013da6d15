#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "scenarios/import/instance.hpp"
#include "scenarios/limits.hpp"
#include "scenarios/text/strings.hpp"
#include "scenarios/tree/field.hpp"
#include "scenarios/tree/parse.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

/// The first number in `rest`, after any colon or equals sign.
std::optional<SolutionFile::Cost> stated_cost(std::string_view rest, const Place& place) {
  rest.remove_prefix(std::min(rest.find_first_not_of(" \t:="), rest.size()));
  const std::string_view word = text::take_word(rest);
  const auto value = text::to_number(word);
  if (!value) return std::nullopt;
  const std::size_t decimals = word.size() - std::min(word.find('.'), word.size() - 1) - 1;
  // Some print more digits than their sums have.
  return SolutionFile::Cost{*value, std::max(0.5 * std::pow(0.1, decimals), 1e-9 * std::abs(*value)) + 1e-9, place};
}

void count_step(std::size_t& steps, const Place& place) {
  if (++steps > 2 * limits::instance_stops) past_limit(place, 2 * limits::instance_stops, "steps in a solution");
}

/// Lines such as `Route #1: 5 3 7` and `Cost 827.3`. A `|` is a call at the depot.
SolutionFile sol_solution(const TextFile& file) {
  SolutionFile solution{file.place};
  std::string_view content = file.text;
  std::size_t steps = 0;
  for (int number = 1; !content.empty(); ++number) {
    std::string_view line = text::trim(text::take_line(content));
    const std::size_t colon = line.find(':');
    const std::string label = text::lower(text::trim(line.substr(0, colon)));
    if (label.starts_with("cost")) solution.cost = stated_cost(line.substr(4), file.place.at(number));
    if (colon == std::string_view::npos || !label.starts_with("route") || !text::is_digit(label.back())) continue;
    count_step(steps, file.place);
    Route& route = solution.routes.emplace_back(Route{file.place.at(number)});
    const std::string digits = label.substr(label.find_last_not_of("0123456789") + 1);
    if (digits.size() < 9) route.number = std::stoi(digits);
    for (line.remove_prefix(colon + 1); !line.empty(); count_step(steps, file.place)) {
      const std::string_view word = text::take_word(line);
      route.steps.push_back({std::string(word == "|" ? "0" : word), route.place});
    }
  }
  return solution;
}

/// After TOUR_SECTION, the nodes of each tour and then -1. LKH states the length in a comment.
SolutionFile tour_solution(const TextFile& file) {
  SolutionFile solution{file.place};
  std::string_view content = file.text;
  std::size_t steps = 0;
  bool in_section = false;
  bool in_tour = false;
  for (int number = 1; !content.empty(); ++number) {
    const std::string line = text::lower(text::trim(text::take_line(content)));
    const Place place = file.place.at(number);
    if (line == "eof") break;
    if (!in_section) {
      in_section = line.starts_with("tour_section");
      if (const std::size_t at = line.find("length ="); at != std::string::npos)
        solution.cost = stated_cost(std::string_view(line).substr(at + 6), place);
      continue;
    }
    for (std::string_view rest = line; !rest.empty(); count_step(steps, file.place)) {
      const std::string_view word = text::take_word(rest);
      if (word != "-1" && !in_tour) solution.routes.push_back({.place = place, .naming = Route::Naming::by_node});
      in_tour = word != "-1";
      if (in_tour) solution.routes.back().steps.push_back({std::string(word), place});
    }
  }
  if (solution.routes.size() > 1) solution.cost.reset();
  return solution;
}

std::vector<Route> vroom_routes(const TextFile& file) {
  const Node tree = parse_json(file.text, file.place);
  Report report;
  if (const Node* const error = tree.find("error")) {
    throw InputError(error->place().says(
        fmt::format("VROOM answered {}; mend its input and solve again", text::quote(error->text()))));
  }
  std::vector<Route> routes;
  for (const Field& field : Field(tree, "", report)["routes"].items("route")) {
    Route route{.place = field.place(),
                .vehicle = field.required("vehicle", "1").node().text(),
                .naming = Route::Naming::by_id};
    for (const Field& step : field.required("steps", "[...]").items("step")) {
      const std::string type = step.required("type", "\"job\"").node().text();
      const auto driven = text::to_number(step["duration"].node().text());
      if (type == "end") route.driven = driven;
      if (!text::is_one_of(type, {"job", "pickup", "delivery", "break"})) continue;
      const Field id = step["job"] && !step["id"] ? step["job"] : step.required("id", "7");
      route.steps.push_back({vroom_stop_name(type, id.node().text()), step.place(),
                             step["arrival"].number({0, limits::time}), driven, type == "break"});
    }
    routes.push_back(std::move(route));
  }
  report.throw_faults();
  return routes;
}

}  // namespace

SolutionFile read_solution(const TextFile& file) {
  SolutionFile solution = looks_like_json(file.text) ? SolutionFile{file.place, vroom_routes(file)}
                          : text::lower(file.text).find("tour_section") != std::string::npos ? tour_solution(file)
                                                                                             : sol_solution(file);
  if (!solution.routes.empty()) return solution;
  throw InputError(file.place.says(
      "no route here; give VROOM's output, a TSPLIB tour, or a file with lines such as \"Route #1: 5 3 7\""));
}

Route choose_route(const SolutionFile& solution, std::optional<int> number) {
  const std::vector<Route>& routes = solution.routes;
  if (number ? *number < 1 || static_cast<std::size_t>(*number) > routes.size() : routes.size() > 1) {
    throw InputError(solution.place.says(fmt::format("it has {}; choose with --route, from 1 to {}, or all for a fleet",
                                                     text::counted(routes.size(), "route"), routes.size())));
  }
  return routes[number.value_or(1) - 1];
}

}  // namespace tourloop
