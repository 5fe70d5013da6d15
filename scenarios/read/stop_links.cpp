#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdint>

#include "scenarios/read/matrix.hpp"
#include "scenarios/read/sections.hpp"
#include "scenarios/text/strings.hpp"

namespace tourloop {
namespace {

/// For each stop, those that one of its keys names.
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

/// Whether there are none. `joint` stands between the names of a circle.
bool check_circles(const Links& links, const std::vector<Field>& keys, const StopNames& names, std::string_view joint) {
  const auto circles = CircleSearch(links).circles();
  for (const std::vector<int>& circle : circles) {
    std::vector<std::string> quoted;
    quoted.reserve(circle.size());
    for (const int stop : circle) quoted.push_back(text::quote(names.all()[stop]));
    keys[circle.front()].fault(fmt::format("this makes a circle: {}; remove one link", fmt::join(quoted, joint)));
  }
  return circles.empty();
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

void check_after(const Field& field, const std::vector<int>& order, const std::vector<Stop>& stops) {
  std::vector<bool> served(stops.size());
  for (const int stop : order) {
    const std::vector<int>& after = stops[stop].after;
    const auto open = std::find_if(after.begin(), after.end(), [&](int earlier) { return !served[earlier]; });
    if (open != after.end()) {
      field.fault(fmt::format("{0} comes before {1}, but has after: {1}; move it behind that stop",
                              text::quote(stops[stop].name), text::quote(stops[*open].name)));
    }
    served[stop] = true;
  }
}

bool read_stop_links(const Field& list, const StopNames& names, std::vector<Stop>& stops) {
  if (stops.empty()) return true;
  std::vector<Field> after_keys;
  std::vector<Field> place_keys;
  Links afters;
  Links places;
  bool places_known = true;
  for (const Field& item : list.items("stop")) {
    const int stop = static_cast<int>(afters.size());
    const Field field = stops[stop].name.empty() ? item : item.called("stop " + text::quote(stops[stop].name));
    afters.push_back(read_after(after_keys.emplace_back(field["after"].unless_null()), stop, names));
    places.push_back(read_place(place_keys.emplace_back(field["place"].unless_null()), stop, names));
    if (place_keys.back() && places.back().empty()) places_known = false;
    stops[stop].after = afters.back();
  }
  // No schedule can keep a circle, and that isn't worth saying of each.
  if (!check_circles(afters, after_keys, names, " after ")) {
    for (Stop& stop : stops) stop.after.clear();
  }
  if (!check_circles(places, place_keys, names, " at ")) return false;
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
