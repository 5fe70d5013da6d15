#include "scenarios/files/duration_columns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "scenarios/text/heading.hpp"
#include "scenarios/text/number_style.hpp"
#include "scenarios/text/strings.hpp"

namespace tourloop {

std::vector<DurationColumn> in_all_units(std::vector<DurationColumn> columns, const CsvRow& headings) {
  const auto unit_of = [](const DurationColumn& column) { return text::seconds_in(column.form); };
  if (!std::all_of(columns.begin(), columns.end(), unit_of)) return columns;
  std::optional<std::string> stem;
  if (!columns.empty()) stem = read_heading(headings.cell(columns.front().position)).stem;
  for (std::size_t position = 0; position < headings.cells.size(); ++position) {
    const Heading heading = read_heading(headings.cells[position]);
    const DurationColumn column{position, heading.durations};
    // A column headed "day" or "hour" tells when, and not how long.
    const bool tells_when = text::is_one_of(heading_key(headings.cells[position]), {"hour", "minute", "second"});
    if (!unit_of(column) || column.form == text::DurationForm::days || heading.times || tells_when) continue;
    if (!stem && text::is_one_of(heading.stem, {"", "time", "duration", "travel", "traveltime", "drive", "drivetime",
                                                "driving", "drivingtime", "trip", "triptime", "elapsed", "total"}))
      stem = heading.stem;
    const auto is_same_unit = [&](const DurationColumn& other) { return other.form == column.form; };
    if (heading.stem == stem && std::none_of(columns.begin(), columns.end(), is_same_unit)) columns.push_back(column);
  }
  std::sort(columns.begin(), columns.end(), [&](const auto& a, const auto& b) { return unit_of(a) < unit_of(b); });
  return columns;
}

std::vector<DurationColumn> duration_parts(std::vector<DurationColumn> columns, const TextFile& file, char separator,
                                           const CsvHeader& header, Report& report) {
  constexpr int most_rows = 5000;
  constexpr double nearly_all = 0.95;
  if (columns.size() < 2) return columns;
  const NumberStyle style(separator, std::nullopt);
  int rows = 0;
  int as_parts = 0;
  int as_totals = 0;
  for (CsvReader reader(file, separator); const CsvRow* const row = reader.next();) {
    if (!is_data_row(*row, header)) continue;
    const auto number = [&](std::size_t column) {
      return text::to_number(style.plain(row->cell(columns[column].position))).value_or(0);
    };
    const auto unit = [&](std::size_t column) { return text::seconds_in(columns[column].form).value_or(1); };
    bool parts = true;
    bool totals = true;
    for (std::size_t larger = 1; larger < columns.size(); ++larger) {
      parts =
          parts && number(larger) == std::floor(number(larger)) && number(larger - 1) * unit(larger - 1) < unit(larger);
      totals = totals && std::abs(number(larger) * unit(larger) - number(0) * unit(0)) < unit(larger);
    }
    as_parts += parts ? 1 : 0;
    as_totals += totals ? 1 : 0;
    if (++rows == most_rows) break;
  }
  // Minutes below 60 beside hours that are rounded down are both, and give the same either way.
  if (as_parts >= nearly_all * rows && (as_parts == rows || as_parts > as_totals)) return columns;
  if (as_totals < nearly_all * rows) {
    report.warn(file.place.at(header.row.line),
                fmt::format("the columns {} and {} neither agree nor are parts of one duration, so only the first is "
                            "used; remove the one that is wrong",
                            text::quote(header.row.cells[columns[0].position]),
                            text::quote(header.row.cells[columns[1].position])));
  }
  columns.resize(1);
  return columns;
}

}  // namespace tourloop
