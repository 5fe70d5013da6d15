#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "scenarios/files/stops/stop_table.hpp"
#include "scenarios/read/amounts.hpp"
#include "scenarios/read/matrix.hpp"
#include "scenarios/read/stop_names.hpp"
#include "scenarios/text/strings.hpp"

namespace tourloop {
namespace {

const std::string& name_in(const Node& stop) { return stop.find("name")->text(); }

/// Whether two rows of one name are one place. Their coordinates tell, and failing those, their ids.
bool share_place(const StopsFile& file, std::size_t first, std::size_t second) {
  constexpr double same_door_km = 0.03;
  const auto point = [&](std::size_t row) {
    const auto degrees = [&](const char* key) {
      const Node* const value = file.stops.items()[row].find(key);
      return value != nullptr ? text::to_number(value->text()) : std::nullopt;
    };
    return Stop{.name = {}, .lat = degrees("lat"), .lon = degrees("lon")};
  };
  const Stop a = point(first);
  const Stop b = point(second);
  if (a.lat && b.lat) return kilometres_between(a, b) <= same_door_km;
  const std::vector<std::string>& ids = file.origin.ids;
  return !b.lat && (ids.empty() || text::means_no_value(ids[second]) || ids[first] == ids[second]);
}

void replace_key(Node& stop, const char* key, Node value) {
  stop.erase(key);
  stop.add(key, std::move(value));
}

/// The rows of one kind that got a new name.
struct RenamedRows {
  std::vector<std::string> names;
  Place first;

  void add(const Node& stop) {
    if (names.empty()) first = stop.place();
    names.push_back(text::quote(name_in(stop)));
  }
  void warn(std::string_view read_as, std::string_view remedy, Report& report) const {
    if (!names.empty()) report.warn(first, fmt::format("a row {}: {}; {}", read_as, text::some_of(names), remedy));
  }
};

}  // namespace

void warn_of_goods_on_repeat(const Node& row, Report& report) {
  for (const char* key : {"deliver", "collect"}) {
    const Field amount = Field(row, "", report)[key];
    if (!has_goods(AmountReader().read(amount))) continue;
    amount.warn(
        "this row only repeats a depot or an end, so the amount has no effect; for a call there, give the "
        "row a name of its own");
  }
}

void take_closing_row(StopTable& table, StopsFile& file, Report& report) {
  const auto rows = file.stops.items();
  if (rows.size() < 3 || name_in(rows.back()) != name_in(rows.front())) return;
  const std::size_t last = rows.size() - 1;
  // The two are often numbered as calls, so only coordinates can tell them apart.
  if (rows.front().find("lat") != nullptr && rows.back().find("lat") != nullptr && !share_place(file, 0, last)) return;
  // A row with links is a call at the depot, as for unloading.
  const auto is_given = [&](StopColumn column) { return !text::means_no_value(table.cell(table.rows[last], column)); };
  if (is_given(StopColumn::after) || is_given(StopColumn::place)) return;

  Node stops(Node::Kind::list, {}, file.stops.place());
  for (const Node& row : rows.first(last)) stops.push(row);
  for (const char* key : {"due", "weight", "late_cost"}) {
    if (const Node* const value = rows.back().find(key)) replace_key(stops.item(0), key, *value);
  }
  const Node* const stopover = rows.back().find("stopover");
  if (stopover != nullptr && text::to_number(stopover->text()) != 0 && text::to_duration(stopover->text()) != 0) {
    report.warn(stopover->place(),
                "the last row is read as the return to the depot, so its stopover has no effect; to unload there, give "
                "the row a name of its own");
  }
  warn_of_goods_on_repeat(rows.back(), report);
  file.stops = std::move(stops);
  table.rows.pop_back();
  if (!file.origin.ids.empty()) file.origin.ids.pop_back();
  file.origin.closed_by_depot = true;
}

void link_rows(const StopTable& table, const std::set<std::string>& terminals, StopsFile& file, Report& report) {
  std::set<std::string> taken;
  for (const Node& stop : file.stops.items()) taken.insert(name_in(stop));
  std::map<std::string, std::vector<std::size_t>> rows_by_name;
  std::map<std::size_t, std::optional<std::size_t>> repeats;  // Each with the first row at its place.
  for (std::size_t row = 0; row < file.stops.items().size(); ++row) {
    const std::string name = name_in(file.stops.items()[row]);
    if (name.empty() || terminals.contains(name)) continue;
    std::vector<std::size_t>& earlier = rows_by_name[name];
    if (!earlier.empty()) {
      const auto same = std::find_if(earlier.begin(), earlier.end(),
                                     [&](std::size_t other) { return share_place(file, other, row); });
      repeats[row] = same != earlier.end() ? std::optional(*same) : std::nullopt;
      std::size_t number = earlier.size() + 1;
      while (!taken.insert(numbered_name(name, number)).second) ++number;
      Node& stop = file.stops.item(row);
      replace_key(stop, "name", Node(Node::Kind::string, numbered_name(name, number), stop.place()));
      // An id that two stops have would match neither.
      std::vector<std::string>& ids = file.origin.ids;
      if (repeats[row] && !ids.empty() && ids[row] == ids[*same]) ids[row].clear();
    }
    earlier.push_back(row);
  }
  add_stop_links(table, file.origin.ids, file.stops);

  RenamedRows visits;
  RenamedRows copies;
  RenamedRows others;
  for (const auto& [row, first] : repeats) {
    Node& stop = file.stops.item(row);
    if (first && stop.find("place") == nullptr) {
      stop.add("place", Node(Node::Kind::string, name_in(file.stops.items()[*first]), stop.place()));
      file.origin.further_visits.push_back(name_in(stop));
    }
    const bool is_copy = first && table.rows[row].cells == table.rows[*first].cells;
    (is_copy ? copies : stop.find("place") != nullptr ? visits : others).add(stop);
  }
  visits.warn("that repeats a name is read as a further visit to that place, and numbered",
              "rename one that is another place", report);
  copies.warn("that repeats another in every cell is read as a further visit, and numbered",
              "remove one that is a slip", report);
  others.warn("that repeats a name with other coordinates or another id is read as another place, and numbered",
              "for a further visit to one place, make those agree", report);
}

}  // namespace tourloop
