#include "scenarios/time/date_time.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <span>

#include "scenarios/text/scanner.hpp"
#include "scenarios/text/strings.hpp"
#include "scenarios/time/clock_time.hpp"

namespace tourloop::text {
namespace {

constexpr std::array<std::string_view, 12> month_names = {"january",   "february", "march",    "april",
                                                          "may",       "june",     "july",     "august",
                                                          "september", "october",  "november", "december"};
constexpr std::array<std::string_view, 7> weekday_names = {"monday", "tuesday",  "wednesday", "thursday",
                                                           "friday", "saturday", "sunday"};

/// Takes one of `names`, whole or cut to three letters or more, and gives its number from 1.
std::optional<int> take_name(Scanner& scanner, std::span<const std::string_view> names) {
  Scanner ahead = scanner;
  const std::string word = lower(ahead.letters());
  if (word.size() < 3) return std::nullopt;
  const auto found =
      std::find_if(names.begin(), names.end(), [&](std::string_view name) { return name.starts_with(word); });
  if (found == names.end()) return std::nullopt;
  scanner = ahead;
  return static_cast<int>(found - names.begin()) + 1;
}

void skip_punctuation(Scanner& scanner) {
  do {
    scanner.skip_spaces();
  } while (scanner.take("-") || scanner.take("/") || scanner.take(".") || scanner.take(","));
}

// These three give 0, which no date has, where the part is missing.

int take_day(Scanner& scanner) {
  const int day = scanner.digits(1, 2).value_or(0);
  for (const char* ending : {"st", "nd", "rd", "th"}) scanner.take(ending);
  skip_punctuation(scanner);
  return day;
}

int take_month(Scanner& scanner) {
  int month = scanner.digits(1, 2).value_or(0);
  if (month == 0) month = take_name(scanner, month_names).value_or(0);
  skip_punctuation(scanner);
  return month;
}

int take_year(Scanner& scanner) {
  if (const auto year = scanner.digits(4, 4)) return *year;
  const auto year = scanner.digits(2, 2);
  if (!year || scanner.rest().starts_with(':')) return 0;
  return *year + (*year < 70 ? 2000 : 1900);
}

std::optional<DateTime> take_date(Scanner& scanner, DateOrder order) {
  if (take_name(scanner, weekday_names)) skip_punctuation(scanner);
  DateTime result;
  int year = scanner.digits(4, 4).value_or(0);
  int month = 0;
  int day = 0;
  if (year != 0) {
    skip_punctuation(scanner);
    month = take_month(scanner);
    day = scanner.digits(1, 2).value_or(0);
  } else if (!scanner.done() && is_letter(scanner.rest().front())) {
    month = take_month(scanner);
    day = take_day(scanner);
    year = take_year(scanner);
  } else {
    // Those who write dots put the day first.
    const bool dotted = scanner.rest().substr(0, 3).find('.') != std::string_view::npos;
    day = take_day(scanner);
    const bool in_figures = !scanner.done() && is_digit(scanner.rest().front());
    month = take_month(scanner);
    year = take_year(scanner);
    result.rests_on_order = in_figures && !dotted && day != month;
    if (in_figures && order == DateOrder::month_first) std::swap(day, month);
  }
  // Excel shows its day 0 as 1/0/1900, or 00.01.1900.
  if (year == 1900 && month + day == 1) return DateTime{.day = 1 - spreadsheet_1970};
  const std::chrono::year_month_day date = std::chrono::year(year) / month / day;
  if (year == 0 || !date.ok()) return std::nullopt;
  result.day = static_cast<int>(std::chrono::sys_days(date).time_since_epoch().count());
  return result;
}

/// Takes the zone off the end of a clock time, where it has one.
std::optional<Zone> take_zone(std::string_view& written) {
  constexpr std::size_t longest_clock = 30;
  for (std::size_t at = 1; at < std::min(written.size(), longest_clock); ++at) {
    const char letter = written[at];
    if (letter != '+' && letter != '-' && (!is_letter(letter) || is_letter(written[at - 1]))) continue;
    if (const auto zone = Zone::from_text(written.substr(at))) {
      written = trim(written.substr(0, at));
      return zone;
    }
  }
  return std::nullopt;
}

std::optional<DateTime> with_clock(DateTime moment, std::string_view written) {
  moment.clock = to_clock(written);
  if (moment.clock) return moment;
  moment.zone = take_zone(written);
  if (std::string spelt(written); moment.day && spelt.size() > 3 && (spelt[1] == '.' || spelt[2] == '.')) {
    std::replace(spelt.begin(), spelt.end(), '.', ':');
    moment.clock = to_clock(spelt);
    if (moment.clock) return moment;
  }
  moment.clock = to_clock(written);
  if (!moment.clock && moment.day) moment.clock = to_hour_alone(written);
  if (!moment.clock && moment.day && (written.size() == 4 || written.size() == 6) &&
      std::all_of(written.begin(), written.end(), is_digit)) {
    std::string spelt(written);
    for (std::size_t at = spelt.size() - 2; at > 0; at -= 2) spelt.insert(at, 1, ':');
    moment.clock = to_clock(spelt);
  }
  return moment.clock ? std::optional(moment) : std::nullopt;
}

std::optional<DateTime> date_then_clock(std::string_view text, DateOrder order) {
  Scanner scanner(text);
  const auto date = take_date(scanner, order);
  if (!date) return with_clock({}, text);
  skip_punctuation(scanner);
  if (!scanner.take("at") && !scanner.take("t")) scanner.take("_");
  return scanner.done() ? date : with_clock(*date, scanner.rest());
}

/// "09:30 4.3.2026" and "Wed Mar 4 09:30:00 CET 2026", with the last word moved before the clock.
std::optional<DateTime> clock_before_year(std::string_view text, DateOrder order) {
  const std::size_t colon = text.find(':');
  const std::size_t last = text.rfind(' ');
  if (last == std::string_view::npos || colon > last) return std::nullopt;
  const std::size_t clock = text.rfind(' ', colon) + 1;
  const auto moment = date_then_clock(
      fmt::format("{}{} {}", text.substr(0, clock), text.substr(last + 1), text.substr(clock, last - clock)), order);
  return moment && moment->day ? moment : std::nullopt;
}

DateTime of_seconds_since_1970(double seconds, std::optional<Zone> zone) {
  return {static_cast<int>(seconds / seconds_per_day), std::fmod(seconds, seconds_per_day), zone};
}

}  // namespace

std::optional<DateTime> of_unix_time(double number) {
  for (const double per_second : {1.0, 1e3, 1e6, 1e9}) {
    const double seconds = number / per_second;
    if (seconds >= 3e8 && seconds <= 4.1e9) return of_seconds_since_1970(seconds, Zone::utc());
  }
  return std::nullopt;
}

std::optional<DateTime> of_serial_day(double number) {
  if (number <= 29'000 || number >= 73'000) return std::nullopt;
  return of_seconds_since_1970(std::round((number - spreadsheet_1970) * seconds_per_day), std::nullopt);
}

bool is_placeholder_day(int day) {
  constexpr int first_of_1904 = -24107;
  return (day >= -spreadsheet_1970 && day <= 2 - spreadsheet_1970) || day == first_of_1904 || day == 0;
}

std::string date_time_spelling(const DateTime& moment) {
  std::string result;
  if (moment.day) {
    const std::chrono::year_month_day date{std::chrono::sys_days(std::chrono::days(*moment.day))};
    result = fmt::format("{:04}-{:02}-{:02}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                         static_cast<unsigned>(date.day()));
  }
  if (!moment.clock) return result;
  const long long thousandths = std::llround(*moment.clock * 1000);
  const long long seconds = thousandths / 1000;
  result += fmt::format("{}{:02}:{:02}:{:02}", moment.day ? " " : "", seconds / 3600, seconds / 60 % 60, seconds % 60);
  if (thousandths % 1000 != 0) result += fmt::format(".{:03}", thousandths % 1000);
  return moment.zone == Zone::utc() ? result + "Z" : result;
}

std::optional<int> to_weekday(std::string_view name) {
  Scanner scanner(name);
  const auto number = take_name(scanner, weekday_names);
  return number && scanner.done() ? std::optional(*number - 1) : std::nullopt;
}

std::optional<DateTime> to_written_time(std::string_view text) {
  text = trim(text);
  if (to_number(text)) return std::nullopt;
  const auto moment = to_date_time(text, DateOrder::day_first);
  return moment ? moment : to_date_time(text, DateOrder::month_first);
}

std::optional<DateTime> to_date_time(std::string_view text, DateOrder order) {
  if (const auto number = to_number(text)) {
    if (const auto moment = *number < 1e5 ? of_serial_day(*number) : of_unix_time(*number)) return moment;
  }
  const auto moment = date_then_clock(text, order);
  return moment ? moment : clock_before_year(text, order);
}

}  // namespace tourloop::text
