#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "scenarios/files/stops/stop_table.hpp"
#include "scenarios/read/stop_names.hpp"
#include "scenarios/text/heading.hpp"
#include "scenarios/text/strings.hpp"

namespace tourloop {
namespace {

/// Shares the rows of a table out among vehicles. Planners' exports often open and close each vehicle's rows with
/// its depot, so such a row is no stop: its `ready` is when the vehicle leaves, and its `due` that of the return.
class FleetCellReader {
 public:
  FleetCellReader(const StopTable& table, const StopsFormat& format, StopsFile& file, Report& report)
      : table_(table), file_(file), report_(report), style_(table.separator, format.table.decimal) {
    for (std::size_t row = 0; row < table.rows.size(); ++row) {
      rows_.push_back(file.stops.items()[row]);
      style_.observe(cell(row, StopColumn::sequence));
    }
  }

  void read() {
    if (rows_.empty()) return;
    group_rows();
    find_terminals();
    for (Group& group : groups_) sort_by_sequence(group);
    find_round_trips();
    link_rows(table_, terminals_, file_, report_);
    rows_.assign(file_.stops.items().begin(), file_.stops.items().end());
    file_.vehicles = Node(Node::Kind::list, {}, table_.place);
    for (const Group& group : groups_) add_vehicle(group);
    if (groups_.empty()) {
      report_.fault(table_.place.at(table_.header.row.line),
                    fmt::format("the column {} names no vehicle; fill it in on each stop's row",
                                text::quote(table_.heading(StopColumn::vehicle))));
      file_.vehicles = Node();
    }
    warn_of_first_row();
    keep_stops();
  }

 private:
  struct Group {
    std::string name;
    std::vector<std::size_t> rows = {};
    std::optional<Node> depot = {};
    std::optional<Node> end = {};
  };

  [[nodiscard]] std::string_view cell(std::size_t row, StopColumn column) const {
    return table_.cell(table_.rows[row], column);
  }
  [[nodiscard]] Place place_of(std::size_t row) const { return table_.place.at(table_.rows[row].line); }
  [[nodiscard]] const Node& name_of(std::size_t row) const { return *rows_[row].find("name"); }
  [[nodiscard]] bool is_terminal(std::size_t row) const { return terminals_.contains(name_of(row).text()); }

  void group_rows() {
    std::map<std::string, std::size_t> known;
    std::set<std::string> spellings;
    for (std::size_t position = 0; position < rows_.size(); ++position) {
      // The option `first` has moved the depot's row to the top.
      const std::size_t depot_row = file_.origin.depot_row;
      const std::size_t row = position > depot_row ? position : (position + 1) % (depot_row + 1);
      const std::string name = text::single_spaced(cell(row, StopColumn::vehicle));
      if (text::means_no_value(name)) continue;
      if (name == unsaved_formula || text::is_formula_error(name))
        report_.fault(place_of(row), fmt::format("the vehicle is {}; mend the formula", name));
      const auto [entry, fresh] = known.emplace(text::folded(name), groups_.size());
      if (fresh) groups_.push_back({name});
      Group& group = groups_[entry->second];
      group.rows.push_back(row);
      if (spellings.insert(name).second && !fresh)
        report_.warn(place_of(row), fmt::format("{} is taken for the vehicle {}; rename it if it is another",
                                                text::quote(name), text::quote(group.name)));
      if (fresh && text::is_one_of(heading_key(name), {"unassigned", "notassigned", "unplanned", "unrouted",
                                                       "unscheduled", "unserved", "dropped", "tbd"}))
        report_.warn(place_of(row),
                     fmt::format("{} is read as a vehicle's name; remove its rows if no vehicle serves them",
                                 text::quote(name)));
    }
  }

  /// Takes `value` as the vehicle's, unless an earlier row gave another.
  void settle(std::optional<Node>& settled, const Node& value, const Group& group, std::string_view key) {
    if (!settled) settled = value;
    if (settled->text() == value.text()) return;
    report_.fault(value.place(), fmt::format("vehicle {}: {}: this row has {}, and line {} has {}; a vehicle has one, "
                                             "so make them agree, or leave one empty",
                                             text::quote(group.name), key, text::quote(value.text()),
                                             settled->place().line, text::quote(settled->text())));
  }

  void find_terminals() {
    std::vector<Stop> named;
    std::vector<std::string> ids;
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      if (!first_rows_.emplace(name_of(row).text(), row).second) continue;
      named.push_back({.name = name_of(row).text()});
      if (!file_.origin.ids.empty()) ids.push_back(file_.origin.ids[row]);
    }
    const StopNames names(named, ids);
    terminals_.insert(name_of(0).text());
    const auto read_cell = [&](Group& group, std::size_t row, StopColumn column) {
      const std::string_view written = cell(row, column);
      const auto stop = names.match(written);
      if (written.empty() || (!stop && text::means_no_value(written))) return;
      // What matches no stop is reported with the scenario's other faults.
      const Node name(Node::Kind::string, stop ? names.all()[*stop] : std::string(written), place_of(row));
      const bool is_depot = column == StopColumn::depot;
      settle(is_depot ? group.depot : group.end, name, group, is_depot ? "depot" : "end");
      terminals_.insert(name.text());
    };
    for (Group& group : groups_) {
      for (const std::size_t row : group.rows) {
        for (const StopColumn column : {StopColumn::depot, StopColumn::end}) read_cell(group, row, column);
      }
    }
  }

  /// A depot's row may lack a number.
  std::optional<double> sequence_of(std::size_t row, const Group& group) {
    const std::string_view written = cell(row, StopColumn::sequence);
    if (is_terminal(row) && !text::to_number(style_.plain(written))) return row == group.rows.front() ? -never : never;
    const auto number = text::to_number(style_.plain(written));
    if (style_.is_ambiguous(written)) {
      report_.fault(place_of(row), "sequence: " + NumberStyle::ambiguity(written, "--set stops.decimal="));
    } else if (!number) {
      report_.fault(place_of(row), fmt::format("sequence: expected the stop's number in its route, not {}",
                                               written.empty() ? "an empty cell" : text::quote(written)));
    }
    return number;
  }

  void sort_by_sequence(Group& group) {
    if (!table_.position(StopColumn::sequence)) return;
    std::map<double, std::size_t> sorted;
    for (const std::size_t row : group.rows) {
      const auto number = sequence_of(row, group);
      if (!number) continue;
      const auto [entry, fresh] = sorted.emplace(*number, row);
      if (fresh) continue;
      report_.fault(place_of(row),
                    fmt::format("sequence: {} has {} on line {} too; give each of its stops a number of its own",
                                text::quote(group.name), text::quote(cell(row, StopColumn::sequence)),
                                table_.rows[entry->second].line));
    }
    if (sorted.size() != group.rows.size()) return;
    std::transform(sorted.begin(), sorted.end(), group.rows.begin(), [](const auto& entry) { return entry.second; });
  }

  /// Where the depot's row is one of a vehicle's, another vehicle that begins and ends at one name has that as its
  /// depot.
  void find_round_trips() {
    if (text::means_no_value(cell(0, StopColumn::vehicle))) return;
    for (const Group& group : groups_) {
      const std::string& name = name_of(group.rows.front()).text();
      if (!group.depot && group.rows.size() > 1 && name == name_of(group.rows.back()).text()) terminals_.insert(name);
    }
  }

  void add_vehicle(Group group) {
    const Place place = place_of(group.rows.front());
    Node route(Node::Kind::list, {}, place);
    std::optional<Node> leave;
    std::optional<Node> due;
    for (const std::size_t row : group.rows) {
      if (const Node* const time = rows_[row].find("leave")) settle(leave, *time, group, "leave");
    }
    for (const std::size_t row : group.rows) {
      const std::string& name = name_of(row).text();
      if (!is_terminal(row)) {
        route.push(name_of(row));
      } else if (row == group.rows.front() && (group.depot || !group.end || group.end->text() != name)) {
        settle(group.depot, name_of(row), group, "depot");
        if (const Node* const ready = rows_[row].find("ready"); ready != nullptr && !leave) leave = *ready;
      } else if (row == group.rows.back() || row == group.rows.front()) {
        settle(group.end, name_of(row), group, "end");
        if (const Node* const time = rows_[row].find("due")) due = *time;
      } else {
        report_.fault(place_of(row),
                      fmt::format("{} is a depot or an end, so it can only open or close the rows of {}; for a reload, "
                                  "give this row a name of its own, and the depot under a column for place",
                                  text::quote(name), text::quote(group.name)));
      }
      if (is_terminal(row)) rows_[row].erase("ready");
    }
    if (route.items().empty()) {
      // A depot's row may have any label there, such as "all".
      if (group.rows.size() > 1)
        report_.warn(place, fmt::format("{} has no stops, so it is left out", text::quote(group.name)));
      return;
    }
    Node vehicle(Node::Kind::map, {}, place);
    vehicle.add("name", Node(Node::Kind::string, group.name, place));
    vehicle.add("route", std::move(route));
    for (const auto& [key, value] : {std::pair("depot", &group.depot), std::pair("end", &group.end),
                                     std::pair("leave", &leave), std::pair("due", &due)}) {
      if (*value) vehicle.add(key, **value);
    }
    file_.vehicles.push(std::move(vehicle));
  }

  /// Such a file may have no row for its depot, or another depot for each vehicle.
  void warn_of_first_row() const {
    if (text::means_no_value(cell(0, StopColumn::vehicle))) return;
    std::vector<std::string> others;
    for (const Node& vehicle : file_.vehicles.items()) {
      if (vehicle.find("depot") == nullptr) others.push_back(text::quote(vehicle.find("name")->text()));
    }
    const auto repeats = [&](const Node& row) { return row.find("name")->text() == name_of(0).text(); };
    if (others.empty() && std::any_of(rows_.begin() + 1, rows_.end(), repeats)) return;
    report_.warn(
        place_of(0),
        fmt::format(
            "{} has a vehicle, but as the first row it is read as the depot{}; to confirm that, clear its vehicle. "
            "Else add a row for the depot at the top, or name each vehicle's with --columns depot=HEADING",
            text::quote(name_of(0).text()), others.empty() ? "" : ", also of " + text::some_of(others)));
  }

  void check_repeat(std::size_t row, std::size_t first) const {
    const auto value = [&](std::size_t at, const char* key) {
      const Node* const found = rows_[at].find(key);
      return found != nullptr ? text::to_number(found->text()) : std::nullopt;
    };
    for (const char* key : {"lat", "lon"}) {
      if (!value(row, key) || value(row, key) == value(first, key)) continue;
      return report_.fault(place_of(row),
                           fmt::format("{} has another {} than on line {}; make them agree, or rename one",
                                       text::quote(name_of(row).text()), key, table_.rows[first].line));
    }
    const Node* const stopover = rows_[row].find("stopover");
    if (stopover != nullptr && value(row, "stopover") != 0 && text::to_duration(stopover->text()) != 0) {
      report_.warn(place_of(row),
                   "stopover: this has no effect on a depot or an end; to load here, give the row a name of its own, "
                   "and the depot under a column for place");
    }
  }

  void keep_stops() {
    Node stops(Node::Kind::list, {}, file_.stops.place());
    std::vector<std::string> ids;
    std::size_t repeats_above_depot = 0;
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      const bool has_vehicle = !text::means_no_value(cell(row, StopColumn::vehicle));
      if (const std::size_t first = is_terminal(row) ? first_rows_.at(name_of(row).text()) : row;
          first != row && has_vehicle) {
        check_repeat(row, first);
        warn_of_goods_on_repeat(rows_[row], report_);
        repeats_above_depot += row <= file_.origin.depot_row ? 1 : 0;
        continue;
      }
      if (!has_vehicle && rows_[row].find("leave") != nullptr)
        report_.warn(place_of(row),
                     "leave: this row has no vehicle, so the time is not used; put it on a row of each vehicle");
      rows_[row].erase("leave");
      stops.push(rows_[row]);
      if (!file_.origin.ids.empty()) ids.push_back(file_.origin.ids[row]);
    }
    file_.stops = std::move(stops);
    file_.origin.ids = std::move(ids);
    file_.origin.depot_row -= repeats_above_depot;
  }

  const StopTable& table_;
  StopsFile& file_;
  Report& report_;
  NumberStyle style_;
  std::vector<Node> rows_;  ///< In step with the table's.
  std::vector<Group> groups_;
  std::map<std::string, std::size_t> first_rows_;  ///< For each name.
  std::set<std::string> terminals_;                ///< The names of the depots and ends.
};

}  // namespace

void take_vehicles(const StopTable& table, const StopsFormat& format, StopsFile& file, Report& report) {
  FleetCellReader(table, format, file, report).read();
}

}  // namespace tourloop
