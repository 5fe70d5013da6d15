#include "scenarios/fit/log_header.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "scenarios/text/heading.hpp"
#include "scenarios/text/strings.hpp"

namespace tourloop {
namespace {

bool is_word_for_actual(std::string_view word) {
  return text::is_one_of(word, {"actual", "actuals", "act", "real", "realised", "realized", "observed", "recorded",
                                "measured", "ist", "ata", "atd"});
}

/// "Actual arrival (UTC)" gives "arrival utc".
std::string without_actual(std::string_view heading) {
  std::string rest;
  for (const std::string& word : heading_words(heading)) {
    if (word == "ata" || word == "atd") rest += word == "ata" ? "arrival " : "departure ";
    if (!is_word_for_actual(word)) rest += word + " ";
  }
  return rest;
}

bool speaks_of_time(std::string_view heading) {
  const std::vector<std::string> words = heading_words(without_actual(heading));
  return words.empty() || std::any_of(words.begin(), words.end(), [](const std::string& word) {
           return word.starts_with("arr") || word.starts_with("dep") || text::unit_word(word) ||
                  text::is_one_of(word,
                                  {"time", "duration", "start", "end", "finish", "in", "out", "left", "entry", "exit"});
         });
}

std::string without_part(std::string key, std::string_view part) {
  const std::size_t at = key.find(part);
  return at == std::string::npos ? key : key.erase(at, part.size());
}

}  // namespace

bool tells_actual(std::string_view heading) {
  const std::vector<std::string> words = heading_words(heading);
  // At the end, IST is India's zone.
  return std::any_of(words.begin(), words.end(), [&](const std::string& word) {
    return is_word_for_actual(word) && (word != "ist" || &word == &words.front());
  });
}

std::optional<CsvHeader> find_log_header(const TextFile& file, char separator, const std::vector<CsvColumn>& columns) {
  auto header = find_header(file, separator, columns);
  if (!header) return header;
  for (std::size_t position = header->row.cells.size(); position-- > 0;) {
    const std::string& heading = header->row.cells[position];
    if (!tells_actual(heading) || !speaks_of_time(heading)) continue;
    const auto named = match_header({{without_actual(heading)}}, columns, file.place).positions;
    const std::size_t column = std::find(named.begin(), named.end(), 0U) - named.begin();
    const auto user = std::find(header->positions.begin(), header->positions.end(), position);
    const bool is_taken = user != header->positions.end() && columns[user - header->positions.begin()].chosen;
    if (column < columns.size() && !columns[column].chosen && !is_taken) header->positions[column] = position;
  }
  return header;
}

void warn_of_planned_times(const CsvRow& headings, const std::vector<std::size_t>& timed, const Place& place,
                           Report& report) {
  std::vector<std::string> plain;
  for (const std::size_t position : timed) {
    if (!tells_actual(headings.cell(position))) plain.push_back(text::quote(headings.cell(position)));
  }
  std::vector<std::string> actual;
  for (const std::string& heading : headings.cells) {
    if (tells_actual(heading) && speaks_of_time(heading)) actual.push_back(text::quote(heading));
  }
  if (plain.empty() || actual.empty()) return;
  report.warn(place.at(headings.line),
              fmt::format("what happened is read from {}, which beside {} may be the plan; name the columns of the "
                          "actual times with --columns",
                          text::some_of(plain), text::some_of(actual)));
}

std::optional<std::size_t> date_column_of(const CsvRow& headings, std::size_t position) {
  const std::string_view heading = headings.cell(position);
  for (const std::string& spelling : {std::string(heading), without_actual(heading)}) {
    const std::string event = without_part(read_heading(spelling).stem, "time");
    for (std::size_t other = 0; other < headings.cells.size() && !event.empty(); ++other) {
      const std::string key = heading_key(headings.cells[other]);
      if (other != position && key != event && without_part(key, "date") == event) return other;
    }
  }
  return std::nullopt;
}

}  // namespace tourloop
