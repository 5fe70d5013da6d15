#include "scenarios/files/travel/travel_file.hpp"

#include <algorithm>

#include "scenarios/text/strings.hpp"
#include "scenarios/tree/parse.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

/// What the corner says, where a row names every stop.
std::optional<Caption> corner_of_matrix(const TextFile& sheet, const StopNames& names) {
  CsvReader reader(sheet, ',');
  for (int count = 0; count < opening_rows; ++count) {
    const CsvRow* const row = reader.next();
    if (row == nullptr) break;
    std::vector<bool> named(names.all().size());
    std::string_view corner;
    for (const std::string& cell : row->cells) {
      const auto stop = names.match(cell);
      if (stop) named[*stop] = true;
      if (!stop && corner.empty()) corner = cell;
    }
    if (std::find(named.begin(), named.end(), false) == named.end()) return read_corner(corner);
  }
  return std::nullopt;
}

}  // namespace

bool means_no_road(std::string_view cell) {
  if (!cell.empty() && text::is_digit(cell.front())) return false;
  return text::means_no_value(cell) || text::is_one_of(text::lower(cell), {"x", "inf", "infinity"});
}

std::string travel_cell(std::string_view cell, const NumberStyle& style, const Place& file, int line, Report& report) {
  if (means_no_road(cell)) return {};
  if (style.is_ambiguous(cell)) report.fault(file.at(line), NumberStyle::ambiguity(cell, "--set travel.decimal="));
  return style.plain(cell);
}

void push_cell(Node& row, std::string_view text, int line) {
  row.push(text.empty() ? Node::Kind::null : Node::Kind::word, text, line);
}

Node empty_matrix(std::size_t size, const Place& place) {
  Node row(Node::Kind::list, {}, place);
  Node rows = row;
  for (std::size_t i = 0; i < size; ++i) row.push({});
  for (std::size_t i = 0; i < size; ++i) rows.push(row);
  return rows;
}

int travel_sheet_rating(const TextFile& sheet, const StopNames& names) {
  const std::vector<std::string> words = heading_words(sheet.sheet);
  const bool titled = std::any_of(words.begin(), words.end(), [](const std::string& word) {
    return text::is_one_of(word, {"travel", "matrix", "times", "durations"});
  });
  const auto corner = corner_of_matrix(sheet, names);
  const bool laid_out = corner || is_leg_list(sheet, ',');
  if (!titled && !laid_out) return 0;
  const auto is_of_no_times = [](const Caption& caption) {
    return !caption.unit && (caption.names_length || !caption.other_quantity.empty());
  };
  return is_of_no_times(read_caption(sheet.sheet)) || is_of_no_times(corner.value_or(Caption{}))
             ? 1
             : 1 + (titled ? 1 : 0) + (laid_out ? 2 : 0);
}

TravelFile read_travel_file(const DataFile& data, const TravelStops& round, const TableFormat& format, Report& report) {
  const auto rating = [&](const TextFile& sheet) { return travel_sheet_rating(sheet, round.names); };
  const TextFile& file = data.choose(format.sheet, rating, "--set travel.sheet=", report);
  const std::string_view content = text::trim(file.text);
  if (content.empty()) throw InputError(file.place.says("this is empty; it should hold the travel times"));
  if (looks_like_json(content) || (content.starts_with('[') && content.ends_with(']')))
    return read_engine_reply(file, round.stops, report);
  const char separator = csv_separator(file);
  if (auto list = read_leg_list(file, separator, round.names, format, report)) return std::move(*list);
  return read_csv_matrix(file, separator, round.names, NumberStyle(separator, format.decimal), report);
}

}  // namespace tourloop
