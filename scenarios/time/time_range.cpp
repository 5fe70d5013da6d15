#include "scenarios/time/time_range.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "scenarios/text/scanner.hpp"
#include "scenarios/text/strings.hpp"
#include "scenarios/time/clock_time.hpp"
#include "scenarios/time/date_time.hpp"

namespace tourloop::text {
namespace {

std::string_view without_marks(std::string_view text, std::string_view marks) {
  text = trim(text);
  if (text.size() < 2 || marks.find(text.front()) == std::string_view::npos) return text;
  return marks.find(text.back()) == std::string_view::npos ? text : trim(text.substr(1, text.size() - 2));
}

bool is_range_end(std::string_view text) {
  const auto moment = to_written_time(text);
  return to_number(text) || (moment && moment->clock) || to_hour_alone(text);
}

/// In a span, 14h is a clock time.
std::string with_minutes(std::string_view end) {
  const auto clock = to_hour_alone(end);
  return clock ? fmt::format("{:g}h00", *clock / seconds_per_hour) : std::string(trim(end));
}

/// Beside a clock time, 9, 9.30 and 0930 are such too.
std::string as_clock(const std::string& end) {
  if (!to_number(end)) return end;
  const auto clock = to_clock((end.size() == 3 ? "0" : "") + end + " o'clock");
  return clock && *clock <= 2 * seconds_per_day ? clock_spelling(*clock) : end;
}

/// One end lends the other what is written only once: the am or pm of the second, and the date of the first.
TimeRange completed(std::string from, std::string to) {
  const auto has_half = [](std::string_view end) { return lower(end).ends_with('m') || lower(end).ends_with("m."); };
  if (const auto end = to_clock(to); end && has_half(to) && !has_half(from) && to_clock(from + " am")) {
    const double morning = to_clock(from + " am").value_or(0);
    const double before_end = *end - morning + (*end <= morning ? seconds_per_day : 0);
    from += before_end > seconds_per_day / 2 ? " pm" : " am";
  }
  if (to_clock(to)) from = as_clock(from);
  if (to_clock(from)) to = as_clock(to);
  const auto first = to_written_time(from);
  const auto end = to_clock(to);
  if (first && first->day && end) {
    const std::size_t hour = from.find_last_not_of("0123456789", from.find(':') - 1) + 1;
    to = from.substr(0, hour) + clock_spelling(*end + (end < first->clock ? seconds_per_day : 0));
  }
  return {from, to};
}

}  // namespace

std::optional<TimeRange> to_time_range(std::string_view text) {
  constexpr std::size_t longest = 150;
  text = without_marks(without_marks(text, "[]()"), "[]()");
  if (text.size() > longest) return std::nullopt;
  for (const char* word : {"before ", "by ", "until ", "till ", "bis ", "<=", "<"}) {
    Scanner scanner(text);
    if (scanner.take(word) && is_range_end(trim(scanner.rest()))) return TimeRange{"", with_minutes(scanner.rest())};
  }
  for (const char* word : {"after ", "from ", "between ", "von ", "ab ", ">=", ">"}) {
    Scanner scanner(text);
    if (!scanner.take(word)) continue;
    text = trim(scanner.rest());
    if (is_range_end(text) && !is_clock_range(text)) return TimeRange{with_minutes(text), ""};
  }
  if (text.starts_with('-') && to_clock(text.substr(1))) return TimeRange{"", std::string(trim(text.substr(1)))};
  if (const auto from = trim(text.substr(0, text.size() - 1)); text.ends_with('-') && to_clock(from))
    return TimeRange{std::string(from), ""};
  const std::string small = lower(text);
  for (const std::string_view mark :
       {"\u2013", "\u2014", "\u2212",   "\u2011", "\u2192", "->", "--", " - ", " to ", " until ",
        " and ",  " bis ",  " \u00e0 ", "..",     "~",      "/",  ",",  ";",   "|",    "-"}) {
    for (std::size_t at = small.find(mark); at != std::string::npos; at = small.find(mark, at + 1)) {
      const std::string_view from = without_marks(text.substr(0, at), "'\"");
      const std::string_view to = without_marks(text.substr(at + mark.size()), "'\"");
      if (is_clock_range(from) || is_clock_range(to)) continue;
      if (is_range_end(from) && is_range_end(to)) return completed(with_minutes(from), with_minutes(to));
    }
  }
  return std::nullopt;
}

bool is_clock_range(std::string_view text) {
  const std::size_t dash = text.find('-');
  if (dash == std::string_view::npos) return false;
  const std::string_view from = text.substr(0, dash);
  const std::string_view to = text.substr(dash + 1);
  // Programs that write an offset write the seconds too.
  const bool offset =
      std::count(from.begin(), from.end(), ':') > std::max<long>(std::count(to.begin(), to.end(), ':'), 1);
  if (offset) return false;
  return to_clock(to) ? to_clock(as_clock(std::string(trim(from)))).has_value() : to_clock(from) && to_number(to);
}

}  // namespace tourloop::text
