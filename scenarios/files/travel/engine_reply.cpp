#include <fmt/core.h>

#include <cmath>

#include "scenarios/files/travel/replies.hpp"
#include "scenarios/limits.hpp"
#include "scenarios/text/strings.hpp"
#include "scenarios/tree/parse.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

/// Valhalla's default form: rows of `{from_index, to_index, time, distance}`.
Node rows_of_pairs(const Node& table) {
  Report report;
  const Range index_range = {0, static_cast<double>(table.items().size()) - 1};
  for (const Node& row : table.items()) require_square(row.place(), table.items().size(), row.items().size());
  Node rows = empty_matrix(table.items().size(), table.place());
  for (const Node& row : table.items()) {
    for (const Node& item : row.items()) {
      const Field pair(item, "sources_to_targets", report);
      if (!item.is_map()) pair.expected("an object with from_index, to_index and time");
      const auto from = pair.required("from_index", "0").whole_number(index_range);
      const auto to = pair.required("to_index", "1").whole_number(index_range);
      const Field time = pair.required("time", "105");
      if (!from || !to || !time) continue;
      Node& cell = rows.item(static_cast<std::size_t>(*from)).item(static_cast<std::size_t>(*to));
      if (cell.place().source)
        pair.fault(fmt::format("from_index {} and to_index {} come twice; keep one", *from, *to));
      cell = time.node();
    }
  }
  report.throw_faults();
  return rows;
}

/// The rows that follow each other in `times`, with null for the cells that don't pass `has_route`.
template <class Test>
Node split_into_rows(const Node& times, std::size_t size, const Test& has_route) {
  Node rows(Node::Kind::list, {}, times.place());
  for (std::size_t from = 0; from < size; ++from) {
    Node row(Node::Kind::list, {}, times.place());
    for (std::size_t cell = from * size; cell < (from + 1) * size; ++cell)
      row.push(has_route(cell) ? times.at(cell) : Node(Node::Kind::null, {}, times.place()));
    row.shrink_to_fit();
    rows.push(std::move(row));
  }
  return rows;
}

/// HERE's Matrix Routing 8: the rows one after another, with a code for each cell where any has a fault.
Node here_matrix(const Field& matrix) {
  const Range sizes = {1, limits::time};
  const auto size = static_cast<std::size_t>(matrix.required("numOrigins", "2").whole_number(sizes).value_or(1));
  const double columns = matrix.required("numDestinations", "2").whole_number(sizes).value_or(1);
  matrix.report().throw_faults();
  require_square(matrix.place(), size, static_cast<std::size_t>(columns));
  const Node times = matrix["travelTimes"].node();
  const Node codes = matrix["errorCodes"].node();
  if (times.size() != size * size || (codes.size() > 0 && codes.size() != times.size())) {
    throw InputError(matrix.place().says(
        fmt::format("travelTimes, and any errorCodes, should have {} values; save the whole reply", size * size)));
  }
  std::size_t broken = 0;
  Node rows = split_into_rows(times, size, [&](std::size_t cell) {
    const std::string_view code = codes.size() == 0 ? "0" : codes.text_at(cell);
    const bool breaks_an_option = code != "0" && text::is_one_of(code, {"3", "5", "6", "7", "8", "9", "10", "11"});
    broken += breaks_an_option ? 1 : 0;
    return code == "0" || breaks_an_option;
  });
  if (broken > 0) {
    matrix["errorCodes"].warn(fmt::format("the routes of {} break an option of the request; their times are used",
                                          text::counted(broken, "leg")));
  }
  return rows;
}

/// A matrix as it is, or one whose rows follow each other in one list. `codes` are in step with that list, and other
/// than 0 for no route.
Node in_rows(const Field& list, const Node& codes) {
  const Node& times = list.node();
  if (times.size() == 0 || times.at(0).is_list() || times.at(0).is_map()) return times;
  const auto size = static_cast<std::size_t>(std::llround(std::sqrt(times.size())));
  if (size * size != times.size() || (codes.size() > 0 && codes.size() != times.size())) {
    list.fault(
        fmt::format("a list of {} makes no square matrix{}; ask for the depot and the stops as both sources and "
                    "destinations",
                    text::counted(times.size(), "value"), codes.is_list() ? " with a code for each" : ""));
    list.report().throw_faults();
  }
  require_square(list.place(), size, size);
  return split_into_rows(times, size,
                         [&](std::size_t cell) { return codes.size() == 0 || codes.text_at(cell) == "0"; });
}

/// Each service has its own words for a failure.
void refuse_failed_request(const Field& reply, bool has_matrix) {
  const auto fails = [&](const char* key) {
    const std::string word = text::lower(reply[key].node().text());
    return !text::is_one_of(word, {"", "ok", "0", "200", "finished", "completed", "success"});
  };
  if (!reply["error"].unless_null() && !fails("code") && (has_matrix || !(fails("status") || reply["message"]))) return;
  std::vector<std::string> words;
  for (const Field& part : {reply, reply["error"]}) {
    for (const char* key : {"code", "status", "error", "title", "message", "error_message", "cause"}) {
      if (part[key].node().is_scalar()) words.push_back(text::quote(part[key].node().text()));
    }
  }
  throw InputError(reply.place().says(
      fmt::format("the routing service answered {}; mend the request and save its reply again", text::some_of(words))));
}

/// Null where the reply has none.
Node reply_matrix(const Field& reply) {
  const Field valhalla = reply["sources_to_targets"];
  if (valhalla.node().is_list()) return rows_of_pairs(valhalla.node());
  if (!reply["rows"].node().items().empty()) return google_distance_matrix(reply);
  if (reply["matrix"]["travelTimes"]) return here_matrix(reply["matrix"]);
  if (reply["numOrigins"] && reply["travelTimes"]) return here_matrix(reply);
  for (const Field& rows :
       {valhalla["durations"], reply["durations"], reply["times"], reply["solution"]["times"], reply["travelTimes"]}) {
    if (rows.node().is_list()) return in_rows(rows, reply["errorCodes"].node());
  }
  return {};
}

[[noreturn]] void refuse_without_times(const Field& reply) {
  std::vector<std::string> lists;
  for (const Node& key : reply.node().keys()) {
    const bool is_known = text::is_one_of(key.text(), {"distances", "sources", "destinations"});
    if (!is_known && reply[key.text()].node().size() > 0) lists.push_back(text::quote(key.text()));
  }
  const std::string hint =
      lists.empty() ? "" : fmt::format(". If the times are under {}, save that list alone", text::some_of(lists));
  throw InputError(reply.place().says(
      (reply["distances"] || reply["matrix"]["distances"]
           ? "this reply has distances but no travel times; ask the service for durations"
           : "this JSON has no matrix of travel times; give the matrix reply of OSRM, Valhalla, GraphHopper, HERE or "
             "Google") +
      hint));
}

/// A service takes no time from a place to itself, so a time there shows that rows and columns are different places.
void warn_of_diagonal(const Field& reply, const Node& rows) {
  constexpr double turning_seconds = 120;
  for (std::size_t place = 0; place < rows.items().size(); ++place) {
    const Node& cells = rows.items()[place];
    if (place >= cells.size()) return;
    const double seconds = text::to_number(cells.text_at(place)).value_or(0);
    if (seconds <= turning_seconds || seconds >= limits::no_road) continue;
    return reply.warn(
        fmt::format("from source {0} to destination {0} takes {1} seconds, so they are not one place; check "
                    "that the request has the stops as both, in one order",
                    place, seconds));
  }
}

TravelFile reply_times(const Node& tree, const std::vector<Stop>& stops, Report& report) {
  const Field reply(tree, "", report);
  if (tree.is_list()) {
    if (tree.size() == 0 || !tree.at(0).is_map()) return {in_rows(reply, {})};
    for (const Node& item : tree.items()) refuse_failed_request(Field(item, "", report), true);
    return {google_routes_matrix(reply), text::DurationForm::seconds};
  }
  TravelFile file{reply_matrix(reply), text::DurationForm::seconds};
  // No service names a unit of time, but a file that was made in the manner of one may.
  for (const char* key : {"unit", "units"}) {
    if (const auto unit = text::unit_word(text::lower(reply[key].node().text()))) file.unit = unit;
  }
  refuse_failed_request(reply, file.rows.is_list());
  if (!file.rows.is_list()) refuse_without_times(reply);
  if (const std::size_t guessed = reply["fallback_speed_cells"].node().items().size(); guessed > 0) {
    reply["fallback_speed_cells"].warn(
        fmt::format("the service found no route for {}, and estimated the time from a straight line",
                    text::counted(guessed, "leg")));
  }
  warn_of_diagonal(reply, file.rows);
  check_reply_places(reply, stops, file);
  return file;
}

}  // namespace

void require_square(const Place& place, std::size_t sources, std::size_t destinations) {
  if (sources > limits::places) past_limit_of_places(place);
  if (sources == destinations) return;
  throw InputError(
      place.says(fmt::format("the reply has {} and {}; ask for the depot and the stops as both",
                             text::counted(sources, "source"), text::counted(destinations, "destination"))));
}

TravelFile read_engine_reply(const TextFile& file, const std::vector<Stop>& stops, Report& report) {
  // A reply's faults are thrown on their own, without those that the scenario already has.
  Report own;
  TravelFile times = reply_times(parse_json(file.text, file.place), stops, own);
  own.throw_faults();
  for (const std::string& warning : own.warnings()) report.warn({}, warning);
  return times;
}

}  // namespace tourloop
