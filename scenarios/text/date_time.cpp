#include "scenarios/text/date_time.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <span>

#include "scenarios/text/clock_time.hpp"
#include "scenarios/text/scanner.hpp"
#include "scenarios/text/strings.hpp"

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
  const std::chrono::year_month_day date = std::chrono::year(year) / month / day;
  if (year == 0 || !date.ok()) return std::nullopt;
  result.day = static_cast<int>(std::chrono::sys_days(date).time_since_epoch().count());
  return result;
}

/// `Z`, `UTC`, `+01`, `-0500` or `GMT+01:00`.
std::optional<double> to_zone(std::string_view written) {
  Scanner scanner(written);
  if (!scanner.take("z") && !scanner.take("utc")) scanner.take("gmt");
  if (scanner.done()) return 0;
  const int sign = scanner.take("-") ? -1 : 1;
  if (sign > 0 && !scanner.take("+")) return std::nullopt;
  const auto hours = scanner.digits(1, 2);
  scanner.take(":");
  const int minutes = scanner.digits(2, 2).value_or(0);
  if (!hours || !scanner.done()) return std::nullopt;
  return sign * (*hours * seconds_per_hour + minutes * 60);
}

std::optional<DateTime> with_clock(DateTime moment, std::string_view written) {
  if (const std::size_t at = written.find_first_of("+-ZzUuGg"); at != std::string_view::npos) {
    moment.zone = to_zone(written.substr(at));
    if (!moment.zone) return std::nullopt;
    written = trim(written.substr(0, at));
  }
  moment.clock = to_clock(written);
  if (!moment.clock && moment.day && (written.size() == 4 || written.size() == 6) &&
      std::all_of(written.begin(), written.end(), is_digit)) {
    std::string spelt(written);
    for (std::size_t at = spelt.size() - 2; at > 0; at -= 2) spelt.insert(at, 1, ':');
    moment.clock = to_clock(spelt);
  }
  return moment.clock ? std::optional(moment) : std::nullopt;
}

/// Seconds or milliseconds since 1970, or a spreadsheet's days since 1899, each for the years of about 1980 to 2100.
std::optional<DateTime> of_serial_number(double number) {
  constexpr double spreadsheet_1970 = 25569;
  DateTime moment;
  double seconds = 0;
  if (number > 29'000 && number < 73'000) {
    seconds = std::round((number - spreadsheet_1970) * seconds_per_day);
  } else {
    seconds = number > 3e11 ? number / 1000 : number;
    if (seconds < 3e8 || seconds > 4.1e9) return std::nullopt;
    moment.zone = 0;
  }
  moment.day = static_cast<int>(seconds / seconds_per_day);
  moment.clock = std::fmod(seconds, seconds_per_day);
  return moment;
}

}  // namespace

std::optional<DateTime> to_date_time(std::string_view text, DateOrder order) {
  if (const auto number = to_number(text)) {
    if (const auto moment = of_serial_number(*number)) return moment;
  }
  Scanner scanner(text);
  const auto date = take_date(scanner, order);
  if (!date) return with_clock({}, text);
  skip_punctuation(scanner);
  if (!scanner.take("at") && !scanner.take("t")) scanner.take("_");
  return scanner.done() ? date : with_clock(*date, scanner.rest());
}

}  // namespace tourloop::text
