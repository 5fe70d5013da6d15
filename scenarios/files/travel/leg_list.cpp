#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <unordered_map>
#include <utility>

#include "scenarios/files/duration_columns.hpp"
#include "scenarios/files/travel/travel_file.hpp"
#include "scenarios/text/packed_texts.hpp"
#include "scenarios/text/strings.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

constexpr std::size_t seconds_column = 2;
constexpr std::size_t time_column = 5;

/// The three with a unit are in the order of Unit.
const std::vector<CsvColumn>& leg_list_columns() {
  static const std::vector<CsvColumn> columns = {
      {{"from", "origin", "source", "from_id", "origin_id", "source_id", "from_stop", "from_stop_id", "from_name",
        "origin_name", "from_node", "from_location", "start_id", "orig_id", "src"}},
      {{"to", "destination", "target", "to_id", "destination_id", "target_id", "to_stop", "to_stop_id", "to_name",
        "destination_name", "to_node", "to_location", "end_id", "dest_id", "dest", "dst"}},
      {{"seconds", "time_s", "duration_s", "time_seconds", "duration_seconds", "secs", "sec"}},
      {{"minutes", "time_min", "duration_min", "time_minutes", "duration_minutes", "mins"}},
      {{"hours", "hrs"}},
      {{"time", "duration", "travel_time", "travel_duration", "drive_time", "driving_time", "travel", "travel_time_p50",
        "total_travel_time", "total_time"},
       true}};
  return columns;
}

std::vector<DurationColumn> leg_time_columns(const TextFile& file, char separator, const CsvHeader& header,
                                             const TableFormat& format, Report& report) {
  const bool chosen = format.columns.contains("time") || format.columns.contains("seconds") ||
                      format.columns.contains("minutes") || format.columns.contains("hours");
  const auto position = [&](std::size_t column) {
    const bool left_out = chosen && !format.columns.contains(leg_list_columns()[column].headings.front());
    return left_out ? std::nullopt : header.positions[column];
  };
  std::vector<DurationColumn> columns;
  for (std::size_t column = seconds_column; column < time_column; ++column) {
    if (const auto found = position(column))
      columns.push_back({*found, static_cast<text::DurationForm>(column - seconds_column)});
  }
  if (const auto found = position(time_column); found && columns.empty())
    columns.push_back({*found, read_heading(header.row.cells[*found]).durations});
  if (!chosen) columns = in_all_units(columns, header.row);
  if (!columns.empty()) return duration_parts(columns, file, separator, header, report);
  throw InputError(file.place.at(header.row.line)
                       .says("a list of legs needs a column headed time, seconds, minutes or hours; name another with "
                             "--set 'travel.columns={minutes: HEADING}'"));
}

/// In the unit of the first column. A cell that is no number stands for all, and is reported later.
std::string leg_time(const CsvRow& row, const std::vector<DurationColumn>& columns, const NumberStyle& style,
                     const Place& file, Report& report) {
  if (columns.size() == 1) return travel_cell(row.cell(columns[0].position), style, file, row.line, report);
  std::optional<double> total;
  for (const DurationColumn& column : columns) {
    std::string cell = travel_cell(row.cell(column.position), style, file, row.line, report);
    const auto number = text::to_number(cell);
    if (cell.empty()) continue;
    if (!number) return cell;
    total = total.value_or(0) +
            *number * text::seconds_in(column.form).value_or(1) / text::seconds_in(columns[0].form).value_or(1);
  }
  return total ? Node::number(*total).text() : "";
}

/// The legs from one stop, in the order of their lines.
struct ListedLegs {
  std::vector<int> ends;
  std::vector<int> lines;
  PackedTexts times;
};

/// Reports a leg that has two times.
Node row_of_legs(const ListedLegs& legs, std::size_t from, const StopNames& names, const Place& file, Report& report) {
  std::vector<std::optional<std::size_t>> listed(names.all().size());
  for (std::size_t leg = 0; leg < legs.ends.size(); ++leg) {
    const auto earlier = std::exchange(listed[legs.ends[leg]], leg);
    if (!earlier || legs.times[*earlier] == legs.times[leg]) continue;
    report.fault(
        file.at(legs.lines[leg]),
        fmt::format("the leg from {} to {} has another time on line {}; keep one, or use tourloop fit for "
                    "recorded trips",
                    text::quote(names.all()[from]), text::quote(names.all()[legs.ends[leg]]), legs.lines[*earlier]));
  }
  Node row(Node::Kind::list, {}, file);
  for (const auto leg : listed) push_cell(row, leg ? legs.times[*leg] : "", leg ? legs.lines[*leg] : 0);
  row.shrink_to_fit();
  return row;
}

}  // namespace

bool is_leg_list(const TextFile& file, char separator) {
  const auto header = find_header(file, separator, leg_list_columns());
  return header && header->positions[0] && header->positions[1];
}

std::optional<TravelFile> read_leg_list(const TextFile& file, char separator, const StopNames& names,
                                        const TableFormat& format, Report& report) {
  const std::vector<CsvColumn> wanted = with_headings(leg_list_columns(), format.columns, file.place);
  const auto header = find_header(file, separator, wanted);
  if (header) require_chosen(*header, wanted, file.place);
  if (!header || !header->positions[0] || !header->positions[1]) {
    if (format.columns.empty()) return std::nullopt;
    throw InputError(
        file.place.says("a list of legs needs the columns from and to; check their headings in travel.columns"));
  }
  const std::vector<DurationColumn> times = leg_time_columns(file, separator, *header, format, report);
  NumberStyle style(separator, format.decimal);
  for (CsvReader reader(file, separator); const CsvRow* const row = reader.next();)
    style.observe(row->cell(times[0].position));

  std::set<std::string> strangers;
  std::unordered_map<std::string, std::optional<int>> matches;
  const auto stop_named = [&](std::string_view name) {
    const auto [match, is_new] = matches.try_emplace(std::string(name));
    if (is_new) match->second = names.match(name);
    if (is_new && !match->second) strangers.insert(text::quote(name));
    return match->second;
  };
  std::vector<ListedLegs> legs(names.all().size());
  for (CsvReader reader(file, separator); const CsvRow* const row = reader.next();) {
    if (!is_data_row(*row, *header)) continue;
    if (row->width() > header->row.cells.size()) {
      report.fault(file.place.at(row->line),
                   "this row has more cells than the header; put a cell with a separator in double quotes");
    }
    const auto from = stop_named(row->cell(*header->positions[0]));
    const auto to = stop_named(row->cell(*header->positions[1]));
    if (!from || !to || from == to) continue;
    legs[*from].ends.push_back(*to);
    legs[*from].lines.push_back(row->line);
    legs[*from].times.push(leg_time(*row, times, style, file.place, report));
  }
  Node rows(Node::Kind::list, {}, file.place);
  for (std::size_t from = 0; from < legs.size(); ++from)
    rows.push(row_of_legs(std::exchange(legs[from], {}), from, names, file.place, report));
  if (!strangers.empty()) {
    report.warn(file.place, fmt::format("legs of places that are not stops are left out: {}",
                                        text::some_of({strangers.begin(), strangers.end()})));
  }
  return TravelFile{.rows = rows, .unit = times[0].form, .caption = read_caption(file.sheet), .matched = true};
}

}  // namespace tourloop
