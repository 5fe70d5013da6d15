#include "scenarios/files/travel_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>

#include "scenarios/text/csv.hpp"
#include "scenarios/text/strings.hpp"
#include "scenarios/tree/parse.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

/// The first three times are in the order of Unit.
const std::vector<CsvColumn>& leg_list_columns() {
  static const std::vector<CsvColumn> columns = {
      {{"from", "origin", "source"}},
      {{"to", "destination", "target"}},
      {{"seconds", "time_s", "duration_s", "time_seconds", "duration_seconds"}},
      {{"minutes", "time_min", "duration_min", "time_minutes", "duration_minutes"}},
      {{"hours"}},
      {{"time", "duration", "travel_time"}}};
  return columns;
}

struct LegListLayout {
  std::size_t from = 0;
  std::size_t to = 0;
  std::size_t time = 0;
  std::optional<Unit> unit = {};
};

LegListLayout leg_list_layout(const CsvHeader& header, const Place& place) {
  constexpr std::size_t first_time = 2;
  for (std::size_t column = first_time; column < header.positions.size(); ++column) {
    if (!header.positions[column]) continue;
    LegListLayout layout{*header.positions[0], *header.positions[1], *header.positions[column]};
    if (column + 1 < header.positions.size()) layout.unit = static_cast<Unit>(column - first_time);
    return layout;
  }
  throw InputError(
      place.at(header.row.line).says("a list of legs needs a column headed time, seconds, minutes or hours"));
}

TravelFile read_leg_list(const TextFile& file, char separator, const CsvHeader& header, const StopNames& names,
                         NumberStyle style, Report& report) {
  const LegListLayout layout = leg_list_layout(header, file.place);
  for (CsvReader reader(file, separator); const CsvRow* const row = reader.next();)
    style.observe(row->cell(layout.time));

  Node empty_row(Node::Kind::list, {}, file.place);
  Node rows = empty_row;
  for (std::size_t i = 0; i < names.all().size(); ++i) empty_row.push({});
  for (std::size_t i = 0; i < names.all().size(); ++i) rows.push(empty_row);
  std::set<std::string> strangers;
  for (CsvReader reader(file, separator); const CsvRow* const row = reader.next();) {
    if (!is_data_row(*row, header)) continue;
    const Place place = file.place.at(row->line);
    if (row->width() > header.row.cells.size()) {
      report.fault(place, "this row has more cells than the header; put a cell with a separator in double quotes");
    }
    const auto from = names.match(row->cell(layout.from));
    const auto to = names.match(row->cell(layout.to));
    if (!from) strangers.insert(text::quote(row->cell(layout.from)));
    if (!to) strangers.insert(text::quote(row->cell(layout.to)));
    if (!from || !to || from == to) continue;
    Node& cell = rows.item(*from).item(*to);
    const Node given = travel_cell(row->cell(layout.time), style, place, report);
    if (cell.place().line > 0 && cell.text() != given.text()) {
      report.fault(
          place,
          fmt::format(
              "the leg from {} to {} has another time on line {}; keep one, or use tourloop fit for recorded trips",
              text::quote(names.all()[*from]), text::quote(names.all()[*to]), cell.place().line));
    }
    cell = given;
  }
  if (!strangers.empty()) {
    report.warn(file.place, fmt::format("legs of places that are not stops are left out: {}",
                                        text::some_of({strangers.begin(), strangers.end()})));
  }
  return {rows, layout.unit};
}

}  // namespace

bool means_no_road(std::string_view cell) {
  constexpr std::array<std::string_view, 10> words = {"",   "-",   "x",   "null", "none",
                                                      "na", "n/a", "nan", "inf",  "infinity"};
  return std::find(words.begin(), words.end(), text::lower(cell)) != words.end();
}

Node travel_cell(std::string_view cell, const NumberStyle& style, const Place& place, Report& report) {
  if (means_no_road(cell)) return Node(Node::Kind::null, {}, place);
  if (style.is_ambiguous(cell)) report.fault(place, NumberStyle::ambiguity(cell, "--set travel.decimal="));
  return Node(Node::Kind::word, style.plain(cell), place);
}

TravelFile read_travel_file(const TextFile& file, const StopNames& names, std::optional<Decimal> decimal,
                            Report& report) {
  const std::string_view content = text::trim(file.text);
  if (content.empty()) throw InputError(file.place.says("this is empty; it should hold the travel times"));
  if (looks_like_json(content) || (content.starts_with('[') && content.ends_with(']'))) return read_engine_reply(file);
  const char separator = csv_separator(file);
  const NumberStyle style(separator, decimal);
  if (const auto header = find_header(file, separator, leg_list_columns());
      header && header->positions[0] && header->positions[1]) {
    return read_leg_list(file, separator, *header, names, style, report);
  }
  return {read_csv_matrix(file, separator, names, style, report)};
}

}  // namespace tourloop
