#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "scenarios/files/travel/replies.hpp"
#include "scenarios/read/matrix.hpp"
#include "scenarios/text/strings.hpp"

namespace tourloop {
namespace {

/// A service moves a point to the nearest road, but seldom further than this.
constexpr double usual_snap_km = 0.5;
/// A point that is this much nearer to another stop than to its own was not just snapped.
constexpr double clearly_nearer_km = 0.1;

struct ReplyPlace {
  Stop point;
  double snapped_km = 0;
};

/// Empty unless each of the list has its coordinates: as `location` from OSRM, or `lat` and `lon` from Valhalla.
std::vector<ReplyPlace> reply_places(const Field& list, std::size_t size) {
  auto items = list.node().items();
  if (items.size() == 1 && items.front().is_list()) items = items.front().items();
  if (items.size() != size) return {};
  std::vector<ReplyPlace> places;
  for (const Node& item : items) {
    const auto number = [&](const char* key) {
      return item.find(key) != nullptr ? text::to_number(item.find(key)->text()) : std::nullopt;
    };
    Stop point{.name = {}, .lat = number("lat"), .lon = number("lon")};
    if (const Node* const pair = item.find("location"); pair != nullptr && pair->items().size() >= 2) {
      point.lon = text::to_number(pair->items()[0].text());
      point.lat = text::to_number(pair->items()[1].text());
    }
    if (!point.lat || !point.lon || std::abs(*point.lat) > 360 || std::abs(*point.lon) > 360) return {};
    places.push_back({point, number("distance").value_or(number("snapped_distance").value_or(0)) / 1000});
  }
  return places;
}

/// How far the reply's place is from the stop, beyond what snapping it to a road explains.
double unexplained_km(const ReplyPlace& place, const Stop& stop) {
  return std::abs(kilometres_between(place.point, stop) - place.snapped_km);
}

/// For each stop, its row of the reply. That is its own, unless another order clearly fits better. Of a reply with more
/// places than stops, it is the nearest; then the result is empty unless every stop has one.
std::vector<std::size_t> rows_by_place(const std::vector<ReplyPlace>& places, const std::vector<Stop>& stops) {
  std::vector<std::size_t> left(places.size());
  std::iota(left.begin(), left.end(), 0);
  const bool has_more = places.size() > stops.size();
  std::vector<std::size_t> own = has_more ? std::vector<std::size_t>() : left;
  std::vector<std::size_t> rows;
  double gain = 0;
  for (std::size_t stop = 0; stop < stops.size(); ++stop) {
    const auto distance = [&](std::size_t row) { return unexplained_km(places[row], stops[stop]); };
    const auto nearest =
        std::min_element(left.begin(), left.end(), [&](auto a, auto b) { return distance(a) < distance(b); });
    if (distance(*nearest) > usual_snap_km) return own;
    gain = std::max(gain, distance(stop) - 2 * distance(*nearest));
    rows.push_back(*nearest);
    if (!has_more) left.erase(nearest);
  }
  return has_more || gain > clearly_nearer_km ? rows : own;
}

Node reordered(const Node& matrix, const std::vector<std::size_t>& order) {
  Node rows(Node::Kind::list, {}, matrix.place());
  for (const std::size_t from : order) {
    Node cells(Node::Kind::list, {}, matrix.items()[from].place());
    for (const std::size_t to : order) cells.push(matrix.items()[from].at(to));
    cells.shrink_to_fit();
    rows.push(std::move(cells));
  }
  return rows;
}

}  // namespace

void check_reply_places(const Field& reply, const std::vector<Stop>& stops, TravelFile& file) {
  const std::size_t size = std::max(stops.size(), file.rows.items().size());
  const auto fits = [&](const Node& list) { return list.size() == size; };
  if (!fits(file.rows) || !std::all_of(file.rows.items().begin(), file.rows.items().end(), fits)) return;
  std::vector<ReplyPlace> sources = reply_places(reply["sources"], size);
  const Field ends = reply["targets"] ? reply["targets"] : reply["destinations"];
  const std::vector<ReplyPlace> destinations = reply_places(ends, size);
  if (sources.empty()) sources = destinations;
  if (sources.empty()) return;
  // The first destination may differ, for a tour that ends elsewhere.
  for (std::size_t at = 1; at < destinations.size(); ++at) {
    const double apart = kilometres_between(sources[at].point, destinations[at].point);
    if (apart <= clearly_nearer_km + sources[at].snapped_km + destinations[at].snapped_km) continue;
    return ends.fault(
        fmt::format("destination {0} is {1:.1f} km from source {0}, so rows and columns are not the same places; "
                    "ask for the stops as both, in one order",
                    at, apart));
  }

  std::vector<std::size_t> order(size);
  std::iota(order.begin(), order.end(), 0);
  file.matched = std::all_of(stops.begin(), stops.end(), [](const Stop& stop) { return stop.lat && stop.lon; });
  if (file.matched) order = rows_by_place(sources, stops);
  if (order.size() != stops.size()) return;  // The matrix is refused for its size.
  if (size > stops.size()) {
    file.rows = reordered(file.rows, order);
    reply.warn(
        fmt::format("the reply has {} places, of which the {} nearest to the stops are used", size, stops.size()));
  } else if (!std::is_sorted(order.begin(), order.end())) {
    file.rows = reordered(file.rows, order);
    reply.warn("the reply has the stops in another order, so they are matched by their coordinates");
  }
  std::vector<std::string> far;
  std::vector<std::string> snapped;
  for (std::size_t stop = 0; stop < stops.size(); ++stop) {
    const ReplyPlace& place = sources[order[stop]];
    const auto named = [&](double km) { return fmt::format("{} ({:.1f} km)", text::quote(stops[stop].name), km); };
    if (stops[stop].lat && stops[stop].lon && unexplained_km(place, stops[stop]) > usual_snap_km) {
      far.push_back(named(kilometres_between(place.point, stops[stop])));
    } else if (place.snapped_km > usual_snap_km) {
      snapped.push_back(named(place.snapped_km));
    }
  }
  if (!far.empty()) {
    reply.warn(
        fmt::format("the reply's places are far from {}; check that it is for these stops, in their order, and "
                    "that lat and lon weren't swapped",
                    text::some_of(far)));
  }
  if (!snapped.empty()) {
    reply.warn(
        fmt::format("the service moved {} to reach a road, and the times are from there; check the coordinates, "
                    "and that its map covers them",
                    text::some_of(snapped)));
  }
}

}  // namespace tourloop
