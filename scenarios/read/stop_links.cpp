#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdint>
#include <functional>

#include "scenarios/read/matrix.hpp"
#include "scenarios/read/sections.hpp"
#include "scenarios/text/strings.hpp"
#include "sim/model/order_links.hpp"

namespace tourloop {
namespace {

/// For each stop, those that it is linked to.
using Links = std::vector<std::vector<int>>;

/// Depth-first search. A circle is its stops in order, and the first again.
class CircleSearch {
 public:
  explicit CircleSearch(const Links& links) : links_(links), states_(links.size(), State::unseen) {}

  /// Circles with no stop in common; none only where there is none.
  std::vector<std::vector<int>> circles() {
    std::vector<std::vector<int>> found;
    for (int stop = 0; stop < std::ssize(links_); ++stop) {
      if (!closes_from(stop)) continue;
      found.emplace_back(std::find(path_.begin(), path_.end(), path_.back()), path_.end());
      for (const int passed : path_) states_[passed] = State::done;
      path_.clear();
    }
    return found;
  }

 private:
  enum class State : std::uint8_t { unseen, on_path, done };

  bool closes_from(int stop) {
    if (states_[stop] == State::done) return false;
    path_.push_back(stop);
    if (states_[stop] == State::on_path) return true;
    states_[stop] = State::on_path;
    for (const int next : links_[stop]) {
      if (closes_from(next)) return true;
    }
    states_[stop] = State::done;
    path_.pop_back();
    return false;
  }

  const Links& links_;
  std::vector<State> states_;
  std::vector<int> path_;
};

/// Whether there are none. `key_of` gives the key that links two stops, and `joint` stands between their names.
bool check_circles(const Links& links, const std::function<Field(int from, int to)>& key_of, const StopNames& names,
                   std::string_view joint) {
  const auto circles = CircleSearch(links).circles();
  for (const std::vector<int>& circle : circles) {
    std::vector<std::string> quoted;
    quoted.reserve(circle.size());
    for (const int stop : circle) quoted.push_back(text::quote(names.all()[stop]));
    key_of(circle[0], circle[1])
        .fault(fmt::format("this makes a circle: {}; remove one link", fmt::join(quoted, joint)));
  }
  return circles.empty();
}

bool check_order_circles(const std::vector<Field>& fields, const std::vector<Stop>& stops, const StopNames& names) {
  Links earlier(stops.size());
  std::vector<OrderLink> links;
  for (int stop = 0; stop < std::ssize(stops); ++stop) {
    for (const OrderLink& link : order_links(stops, stop)) {
      earlier[link.later()].push_back(link.earlier());
      links.push_back(link);
    }
  }
  const auto key_of = [&](int from, int to) {
    const auto link = std::ranges::find_if(
        links, [&](const OrderLink& each) { return each.later() == from && each.earlier() == to; });
    return fields[link->owner][link->key];
  };
  return check_circles(earlier, key_of, names, " after ");
}

std::vector<int> read_after(const Field& field, int stop, const StopNames& names) {
  std::vector<int> earlier;
  std::vector<bool> listed(names.all().size());
  for (const Field& item : field.one_or_more()) {
    const auto other = names.read(item);
    if (!other) continue;
    if (stop == 0) {
      item.fault("the depot begins the round, so it comes after nothing; for a reload, add a stop with it as place");
    } else if (*other == 0) {
      item.fault(fmt::format("{} is the depot, which every stop comes after; remove it", text::quote(names.all()[0])));
    } else if (*other == stop) {
      item.fault("a stop can't come after itself; name another");
    } else if (listed[*other]) {
      item.fault(fmt::format("{} comes twice; keep one", text::quote(names.all()[*other])));
    } else {
      listed[*other] = true;
      earlier.push_back(*other);
    }
  }
  return earlier;
}

/// `loaded_at` or `unloaded_at`. `by_default` says how long the goods are on board without it.
std::optional<int> read_load_link(const Field& field, int stop, const StopNames& names, std::string_view by_default) {
  const auto other = names.read(field);
  if (!other) return std::nullopt;
  if (stop == 0) {
    field.fault("the depot has no goods of its own; remove this");
  } else if (*other == 0) {
    field.fault(
        fmt::format("{0} is the depot, and goods are on board {1} without this key; remove it, or for a call "
                    "on the way name a stop with place: {0}",
                    text::quote(names.all()[0]), by_default));
  } else if (*other == stop) {
    field.fault("this is the stop itself; name another, or remove the key");
  } else {
    return other;
  }
  return std::nullopt;
}

/// At most one.
std::vector<int> read_place(const Field& field, int stop, const StopNames& names) {
  const auto other = names.read(field);
  if (!other) return {};
  if (stop != 0 && *other != stop) return {*other};
  field.fault(stop == 0 ? "the depot has a place of its own; name it as the place of the other stop"
                        : "this is the stop itself; name another, or remove the key");
  return {};
}

void take_coordinates(const Field& field, const Stop& place, Stop& stop) {
  constexpr double same_place_km = 0.1;
  if (!place.lat || !place.lon) return;
  if (const double apart = kilometres_between(place, stop); stop.lat && apart > same_place_km) {
    field.warn(fmt::format("the stop's own lat and lon are {:.1f} km from {}, and are not used; remove them, or place",
                           apart, text::quote(place.name)));
  }
  stop.lat = place.lat;
  stop.lon = place.lon;
}

}  // namespace

void check_order_links(const Field& field, const std::vector<int>& order, const std::vector<Stop>& stops) {
  std::vector<bool> served(stops.size());
  for (const int stop : order) {
    const std::vector<OrderLink> links = order_links(stops, stop);
    const auto broken =
        std::ranges::find_if(links, [&](const OrderLink& link) { return served[link.named] != link.owner_is_later; });
    if (broken != links.end()) {
      field.fault(fmt::format("{0} comes {1} {2}, but has {3}: {2}; move it {4} that stop",
                              text::quote(stops[stop].name), broken->owner_is_later ? "before" : "after",
                              text::quote(stops[broken->named].name), broken->key,
                              broken->owner_is_later ? "behind" : "ahead of"));
    }
    served[stop] = true;
  }
}

bool read_stop_links(const Field& list, const StopNames& names, std::vector<Stop>& stops) {
  const std::vector<Field> fields = stop_fields(list, stops);
  std::vector<Field> place_keys;
  Links places;
  bool places_known = true;
  for (int stop = 0; stop < std::ssize(stops); ++stop) {
    const Field& field = fields[stop];
    stops[stop].after = read_after(field["after"].unless_null(), stop, names);
    stops[stop].loaded_at = read_load_link(field["loaded_at"].unless_null(), stop, names, "from the start");
    stops[stop].unloaded_at = read_load_link(field["unloaded_at"].unless_null(), stop, names, "to the end");
    places.push_back(read_place(place_keys.emplace_back(field["place"].unless_null()), stop, names));
    if (place_keys.back() && places.back().empty()) places_known = false;
  }
  // No schedule can keep a circle, and that isn't worth saying of each.
  if (!check_order_circles(fields, stops, names)) std::ranges::for_each(stops, clear_order_links);
  const auto place_key = [&](int from, int /*to*/) { return place_keys[from]; };
  if (!check_circles(places, place_key, names, " at ")) return false;
  for (std::size_t stop = 0; stop < stops.size(); ++stop) {
    if (places[stop].empty()) continue;
    int place = places[stop].front();
    while (!places[place].empty()) place = places[place].front();
    stops[stop].place = place;
    take_coordinates(place_keys[stop], stops[place], stops[stop]);
  }
  return places_known;
}

}  // namespace tourloop
