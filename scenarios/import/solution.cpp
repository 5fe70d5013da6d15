#include <fmt/core.h>

#include "scenarios/import/instance.hpp"
#include "scenarios/limits.hpp"
#include "scenarios/text/strings.hpp"
#include "scenarios/tree/field.hpp"
#include "scenarios/tree/parse.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

/// Lines such as `Route #1: 5 3 7`.
std::vector<Route> sol_routes(const TextFile& file) {
  std::vector<Route> routes;
  std::string_view content = file.text;
  std::size_t steps = 0;
  for (int number = 1; !content.empty(); ++number) {
    std::string_view line = text::trim(text::take_line(content));
    const std::size_t colon = line.find(':');
    const std::string label = text::lower(text::trim(line.substr(0, colon)));
    if (colon == std::string_view::npos || !label.starts_with("route") || !text::is_digit(label.back())) continue;
    routes.push_back({file.place.at(number)});
    for (line.remove_prefix(colon + 1); !line.empty(); ++steps) {
      if (steps > 2 * limits::instance_places) past_limit(file.place, limits::instance_places, "places");
      routes.back().steps.push_back({std::string(text::take_word(line)), routes.back().place});
    }
  }
  return routes;
}

std::vector<Route> vroom_routes(const TextFile& file) {
  const Node tree = parse_json(file.text, file.place);
  Report report;
  std::vector<Route> routes;
  for (const Field& field : Field(tree, "", report)["routes"].items("route")) {
    Route route{.place = field.place(), .vehicle = field.required("vehicle", "1").node().text()};
    for (const Field& step : field.required("steps", "[...]").items("step")) {
      const std::string type = step.required("type", "\"job\"").node().text();
      if (type != "job" && type != "pickup" && type != "delivery") continue;
      const Field id = step["job"] && !step["id"] ? step["job"] : step.required("id", "7");
      route.steps.push_back(
          {vroom_stop_name(type, id.node().text()), step.place(), step["arrival"].number({0, limits::time})});
    }
    routes.push_back(std::move(route));
  }
  report.throw_faults();
  return routes;
}

}  // namespace

Route read_route(const TextFile& solution, std::optional<int> number) {
  const std::vector<Route> routes = looks_like_json(solution.text) ? vroom_routes(solution) : sol_routes(solution);
  if (routes.empty()) {
    throw InputError(
        solution.place.says("no route here; give VROOM's output, or a file with lines such as \"Route #1: 5 3 7\""));
  }
  if (number ? *number < 1 || static_cast<std::size_t>(*number) > routes.size() : routes.size() > 1) {
    throw InputError(solution.place.says(fmt::format("it has {}; choose with --route, from 1 to {}",
                                                     text::counted(routes.size(), "route"), routes.size())));
  }
  return routes[number.value_or(1) - 1];
}

}  // namespace tourloop
