#include "scenarios/files/stops_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/names.hpp"
#include "scenarios/files/named_file.hpp"
#include "scenarios/limits.hpp"
#include "scenarios/read/sections.hpp"
#include "scenarios/text/csv.hpp"
#include "scenarios/text/strings.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

/// The name comes first.
const std::vector<CsvColumn>& stop_columns() {
  static const std::vector<CsvColumn> columns = {{{"name", "stop_name", "stop", "id", "stop_id"}},
                                                 {{"due", "due_date", "due_time", "deadline"}},
                                                 {{"ready", "ready_time"}},
                                                 {{"weight"}},
                                                 {{"stopover", "service", "service_time"}},
                                                 {{"min_stopover"}},
                                                 {{"stopover_cost"}},
                                                 {{"lat", "latitude"}},
                                                 {{"lon", "lng", "long", "longitude"}}};
  return columns;
}

void warn_of_unused_columns(const CsvHeader& header, const Place& place, Report& report) {
  std::vector<std::string> absent;
  for (std::size_t column = 0; column < header.positions.size(); ++column) {
    if (!header.positions[column]) absent.push_back(stop_columns()[column].headings.front());
  }
  std::vector<std::string> unused;
  for (std::size_t position = 0; position < header.row.cells.size(); ++position) {
    const std::string& heading = header.row.cells[position];
    if (heading.empty() || std::count(header.positions.begin(), header.positions.end(), position) > 0) continue;
    const auto close = closest_name(heading.substr(0, heading.find_first_of(" ([")), absent);
    if (close) {
      report.warn(place, fmt::format("the column {} is not used (did you mean \"{}\"?)", text::quote(heading), *close));
    } else {
      unused.push_back(text::quote(heading));
    }
  }
  if (!unused.empty()) report.warn(place, fmt::format("columns that are not used: {}", text::some_of(unused)));
}

/// What spreadsheets and statistics programs write for an empty cell.
bool means_no_value(std::string_view cell) {
  const std::string word = text::lower(cell);
  return word.empty() || word == "-" || word == "na" || word == "n/a" || word == "null" || word == "none";
}

Node stop_of_row(const CsvRow& row, const CsvHeader& header, const NumberStyle& style, const Place& place,
                 Report& report) {
  Node stop(Node::Kind::map, {}, place);
  if (row.width() > header.row.cells.size()) {
    report.fault(place,
                 fmt::format("this row has {} cells, and the header {}; put a cell with a separator in double quotes",
                             row.width(), header.row.cells.size()));
  }
  const std::string_view name = row.cell(header.positions[0].value_or(0));
  // A name may be wrapped in its cell, but one with a separator after the line break has swallowed the next row.
  const bool swallowed = name.find_first_of(",;\t", name.find('\n')) != std::string_view::npos;
  stop.add("name", Node(Node::Kind::string, swallowed ? std::string(name) : text::single_spaced(name), place));
  for (std::size_t column = 1; column < header.positions.size(); ++column) {
    if (!header.positions[column]) continue;
    const std::string_view cell = row.cell(*header.positions[column]);
    const std::string& key = stop_columns()[column].headings.front();
    if (means_no_value(cell)) continue;
    if (style.is_ambiguous(cell))
      report.fault(place, key + ": " + NumberStyle::ambiguity(cell, "--set stops.decimal="));
    stop.add(key, Node(Node::Kind::word, style.plain(cell), place));
  }
  return stop;
}

}  // namespace

bool is_stops_file(const TextFile& file) {
  const auto header = find_header(file, csv_separator(file), stop_columns());
  return header && header->positions[0];
}

Node read_stops_file(const TextFile& file, std::optional<Decimal> decimal, Report& report) {
  const char separator = csv_separator(file);
  const auto header = find_header(file, separator, stop_columns());
  if (!header || !header->positions[0]) {
    throw InputError(
        file.place.at(header ? header->row.line : 1)
            .says("no column is headed \"name\"; a file of stops needs a header such as name,due,stopover"));
  }
  warn_of_unused_columns(*header, file.place.at(header->row.line), report);

  std::vector<CsvRow> rows;
  NumberStyle style(separator, decimal);
  CsvReader reader(file, separator);
  while (const CsvRow* const row = reader.next()) {
    if (!is_data_row(*row, *header)) continue;
    if (rows.size() == limits::places) past_limit(file.place.at(row->line), limits::stops, "stops besides the depot");
    rows.push_back(*row);
    for (std::size_t column = 1; column < header->positions.size(); ++column) {
      if (header->positions[column]) style.observe(row->cell(*header->positions[column]));
    }
  }
  Node stops(Node::Kind::list, {}, file.place);
  for (const CsvRow& row : rows) stops.push(stop_of_row(row, *header, style, file.place.at(row.line), report));
  if (const std::string last = rows.empty() ? "" : text::lower(rows.back().cell(*header->positions[0]));
      last == "total" || last == "sum") {
    report.warn(file.place.at(rows.back().line),
                "this row is taken for a stop; remove it if it only adds up the others");
  }
  return stops;
}

void inline_stops_file(Node& root, const std::string& folder, Report& report) {
  const Node* const stops = root.find("stops");
  if (stops == nullptr || !(stops->is_scalar() || stops->find("file") != nullptr)) return;
  const Field field(*stops, "stops", report);
  if (stops->is_map() && !field.is_map_of({"file", "decimal"})) return;
  const auto named = read_named_file(field, folder, limits::file_bytes);
  if (!named) return;
  const auto position = static_cast<std::size_t>(stops - root.items().data());
  root.item(position) = read_stops_file(named->file, named->decimal, report);
}

}  // namespace tourloop
