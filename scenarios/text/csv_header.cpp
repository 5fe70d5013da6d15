#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/names.hpp"
#include "scenarios/text/csv.hpp"
#include "scenarios/text/heading.hpp"
#include "scenarios/text/strings.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

using Positions = std::vector<std::optional<std::size_t>>;

Positions column_positions(const CsvRow& row, const std::vector<CsvColumn>& columns) {
  std::vector<std::string> keys;
  std::vector<std::string> stems;
  for (const std::string& cell : row.cells) {
    keys.push_back(heading_key(cell));
    stems.push_back(cell.empty() || text::is_digit(cell.front()) ? "" : read_heading(cell).stem);
  }
  Positions positions(columns.size());
  const auto look = [&](std::size_t column, const std::vector<std::string>& among) {
    for (const std::string& heading : columns[column].headings) {
      const std::string key = heading_key(heading);
      const auto found = std::find(among.begin(), among.end(), key);
      if (!positions[column] && !key.empty() && found != among.end()) positions[column] = found - among.begin();
    }
  };
  // A heading that the user gave to one column is no longer that of another.
  for (std::size_t column = 0; column < columns.size(); ++column) {
    if (!columns[column].chosen) continue;
    for (const std::string& heading : columns[column].headings) {
      const auto exact = std::find(row.cells.begin(), row.cells.end(), heading);
      if (exact != row.cells.end()) positions[column] = exact - row.cells.begin();
    }
    look(column, keys);
    look(column, stems);
  }
  for (const auto position : positions) {
    if (position) keys[*position] = stems[*position] = "";
  }
  for (std::size_t column = 0; column < columns.size(); ++column) {
    look(column, keys);
    if (columns[column].takes_unit) look(column, stems);
  }
  return positions;
}

}  // namespace

std::vector<CsvColumn> with_headings(std::vector<CsvColumn> columns, const std::map<std::string, std::string>& chosen,
                                     const Place& place) {
  std::vector<std::string> names;
  names.reserve(columns.size());
  for (const CsvColumn& column : columns) names.push_back(column.headings.front());
  for (const auto& [name, heading] : chosen) {
    const auto found = std::find(names.begin(), names.end(), name);
    if (found == names.end()) {
      throw InputError(place.says(fmt::format("{}; our name comes first and then your heading, as in {}=HEADING",
                                              unknown_name("name", text::plain_excerpt(name), names), names.front())));
    }
    columns[found - names.begin()] = heading.empty() ? CsvColumn{} : CsvColumn{.headings = {heading}, .chosen = true};
  }
  return columns;
}

CsvHeader match_header(const CsvRow& row, const std::vector<CsvColumn>& columns, const Place& place) {
  CsvHeader header{row, column_positions(row, columns)};
  for (const auto position : header.positions) {
    if (!position) continue;
    const std::string key = heading_key(row.cells[*position]);
    const auto same = [&](const std::string& cell) {
      return key.empty() ? cell == row.cells[*position] : heading_key(cell) == key;
    };
    if (std::count_if(row.cells.begin(), row.cells.end(), same) == 1) continue;
    throw InputError(place.at(row.line).says(
        fmt::format("the column {} is there twice; keep one", text::quote(row.cells[*position]))));
  }
  return header;
}

void require_chosen(const CsvHeader& header, const std::vector<CsvColumn>& columns, const Place& place) {
  for (std::size_t column = 0; column < columns.size(); ++column) {
    if (!columns[column].chosen || header.positions[column]) continue;
    throw InputError(
        place.at(header.row.line)
            .says(unknown_name("heading", text::plain_excerpt(columns[column].headings.front()), header.row.cells)));
  }
}

std::optional<CsvHeader> find_header(const TextFile& file, char separator, const std::vector<CsvColumn>& columns) {
  std::optional<CsvRow> best;
  std::size_t most_found = 0;
  CsvReader reader(file, separator);
  for (int count = 0; count < opening_rows; ++count) {
    const CsvRow* const row = reader.next();
    if (row == nullptr) break;
    Positions found = column_positions(*row, columns);
    std::erase(found, std::nullopt);
    std::sort(found.begin(), found.end());
    found.erase(std::unique(found.begin(), found.end()), found.end());
    if (found.size() > most_found) best = *row;
    most_found = std::max(most_found, found.size());
  }
  return best ? std::optional(match_header(*best, columns, file.place)) : std::nullopt;
}

bool is_data_row(const CsvRow& row, const CsvHeader& header) {
  return row.line > header.row.line && row.cells != header.row.cells;
}

}  // namespace tourloop
