#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "scenarios/files/travel/replies.hpp"
#include "scenarios/limits.hpp"
#include "scenarios/text/strings.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

/// Google leaves out an index of 0.
std::size_t element_index(const Field& element, std::string_view key) {
  const double index = element[key].whole_number({0, limits::time}).value_or(0);
  if (index >= limits::places) past_limit_of_places(element.place());
  return static_cast<std::size_t>(index);
}

Node routes_element_time(const Field& element, bool on_diagonal) {
  const Field code = element["status"]["code"];
  if (code && code.node().text() != "0") {
    element.fault(fmt::format("the service failed on this pair, with {}; mend the request and save its reply again",
                              text::quote(element["status"]["message"].node().text())));
  } else if (element["condition"].node().text() != "ROUTE_NOT_FOUND" && !on_diagonal) {
    const Field time = element["duration"] ? element["duration"] : element["staticDuration"];
    if (time) return time.node();
    element.fault("it has no duration; add duration and condition to the request's field mask");
  }
  return Node(Node::Kind::null, {}, element.place());
}

}  // namespace

Node google_routes_matrix(const Field& elements) {
  std::size_t origins = 0;
  std::size_t destinations = 0;
  for (const Node& item : elements.node().items()) {
    const Field element(item, "element", elements.report());
    origins = std::max(origins, element_index(element, "originIndex") + 1);
    destinations = std::max(destinations, element_index(element, "destinationIndex") + 1);
  }
  elements.report().throw_faults();
  require_square(elements.place(), origins, destinations);
  Node rows = empty_matrix(origins, elements.place());
  std::size_t legs = 0;
  std::size_t fallbacks = 0;
  for (const Node& item : elements.node().items()) {
    const Field element(item, "element", elements.report());
    const std::size_t from = element_index(element, "originIndex");
    const std::size_t to = element_index(element, "destinationIndex");
    Node& cell = rows.item(from).item(to);
    if (cell.place().source) {
      element.fault(
          fmt::format("origin {} and destination {} come twice; give one reply, with originIndex and "
                      "destinationIndex in the request's field mask",
                      from, to));
    }
    cell = routes_element_time(element, from == to);
    legs += from != to ? 1 : 0;
    fallbacks += element["fallbackInfo"].unless_null() ? 1 : 0;
  }
  if (fallbacks > 0) {
    elements.warn(fmt::format("for {} the service fell back on another way of routing than was asked for",
                              text::counted(fallbacks, "element")));
  }
  if (const std::size_t needed = origins * (origins - 1); legs < needed)
    elements.fault(fmt::format("the reply has {} of the {} legs between its places; save all of it", legs, needed));
  return rows;
}

Node google_distance_matrix(const Field& reply) {
  const auto origins = reply["origin_addresses"].node().items();
  const auto destinations = reply["destination_addresses"].node().items();
  // The first destination may differ, for a tour that ends elsewhere.
  for (std::size_t at = 1; at < std::min(origins.size(), destinations.size()); ++at) {
    if (origins[at].text() == destinations[at].text()) continue;
    throw InputError(destinations[at].place().says(
        fmt::format("origin {} is {}, but destination {} is {}; ask for the stops as both, in one order", at,
                    text::quote(origins[at].text()), at, text::quote(destinations[at].text()))));
  }
  Node rows(Node::Kind::list, {}, reply.place());
  bool in_traffic = false;
  for (const Field& row : reply["rows"].items("row")) {
    const std::vector<Field> elements = row.required("elements", "[...]").items("element");
    require_square(row.place(), reply["rows"].node().items().size(), elements.size());
    Node cells(Node::Kind::list, {}, row.place());
    for (const Field& element : elements) {
      const std::string& status = element["status"].node().text();
      if (status == "NOT_FOUND")
        element.fault("Google could not find one of these two addresses; mend it in the request");
      if (!status.empty() && status != "OK") {
        cells.push(Node(Node::Kind::null, {}, element.place()));
        continue;
      }
      const Field busy = element["duration_in_traffic"];
      in_traffic = in_traffic || busy;
      cells.push((busy ? busy : element.required("duration", "{\"value\": 600}")).required("value", "600").node());
    }
    rows.push(std::move(cells));
  }
  if (in_traffic)
    reply.warn("the times are those of duration_in_traffic; for those without traffic, ask without departure_time");
  return rows;
}

}  // namespace tourloop
