#include <fmt/core.h>

#include "scenarios/files/travel_file.hpp"
#include "scenarios/text/strings.hpp"
#include "scenarios/tree/parse.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

/// Valhalla's default form: rows of `{from_index, to_index, time, distance}`.
Node rows_of_pairs(const Node& table) {
  Report report;
  const Range index_range = {0, static_cast<double>(table.items().size()) - 1};
  Node rows(Node::Kind::list, {}, table.place());
  for (const Node& row : table.items()) {
    if (row.items().size() != table.items().size()) {
      throw InputError(row.place().says(fmt::format("the reply has {} and {}; ask for the stops as both",
                                                    text::counted(table.items().size(), "source"),
                                                    text::counted(row.items().size(), "target"))));
    }
    Node cells(Node::Kind::list, {}, row.place());
    for (std::size_t i = 0; i < row.items().size(); ++i) cells.push({});
    rows.push(std::move(cells));
  }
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

void refuse_failed_request(const Node& reply) {
  const Node* const code = reply.find("code");
  const Node* const error = code != nullptr && text::folded(code->text()) != "ok" ? code : reply.find("error");
  if (error == nullptr) return;
  const Node* const message = reply.find("message");
  throw InputError(error->place().says(
      fmt::format("the routing engine answered {}{}; mend the request and save its reply again",
                  text::quote(error->text()), message != nullptr ? ", " + text::quote(message->text()) : "")));
}

}  // namespace

TravelFile read_engine_reply(const TextFile& file) {
  const Node reply = parse_json(file.text, file.place);
  if (reply.is_list()) return {reply};
  refuse_failed_request(reply);
  const Node* const valhalla = reply.find("sources_to_targets");
  if (valhalla != nullptr && valhalla->is_list()) return {rows_of_pairs(*valhalla), Unit::seconds};
  const Node* const durations = (valhalla != nullptr ? *valhalla : reply).find("durations");
  if (durations == nullptr || !durations->is_list()) {
    throw InputError(
        file.place.says("this JSON has no matrix under \"durations\" or \"sources_to_targets\"; give the "
                        "reply of OSRM's table service, or of Valhalla's matrix service"));
  }
  return {*durations, Unit::seconds};
}

}  // namespace tourloop
