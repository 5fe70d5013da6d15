#include "scenarios/time/zone_rule.hpp"

#include <chrono>
#include <cmath>

#include "scenarios/text/scanner.hpp"
#include "scenarios/time/clock_time.hpp"

namespace tourloop::text {
namespace {

/// `CET`, or `<+0330>`.
std::string take_zone_letters(Scanner& scanner) {
  if (!scanner.take("<")) return std::string(scanner.letters());
  const std::string_view letters = scanner.rest().substr(0, scanner.rest().find('>'));
  scanner = Scanner(scanner.rest().substr(letters.size()));
  scanner.take(">");
  return std::string(letters);
}

/// `2`, `-1` or `10:30`, as seconds.
std::optional<double> take_signed_hours(Scanner& scanner) {
  const double sign = scanner.take("-") ? -1 : 1;
  scanner.take("+");
  const auto hours = scanner.digits(1, 3);
  if (!hours) return std::nullopt;
  double seconds = *hours * seconds_per_hour;
  for (const int unit : {60, 1}) seconds += scanner.take(":") ? scanner.digits(1, 2).value_or(0) * unit : 0;
  return sign * seconds;
}

std::optional<ZoneRule::Change> take_change(Scanner& scanner) {
  ZoneRule::Change change;
  if (!scanner.take(",")) return std::nullopt;
  if (scanner.take("m")) {
    change.month = scanner.digits(1, 2).value_or(0);
    change.week = scanner.take(".") ? scanner.digits(1, 1).value_or(0) : 0;
    if (change.month < 1 || change.month > 12 || change.week < 1 || change.week > 5 || !scanner.take("."))
      return std::nullopt;
  } else {
    change.skips_leap_day = scanner.take("j");
  }
  const auto day = scanner.digits(1, change.month > 0 ? 1 : 3);
  const auto clock = scanner.take("/") ? take_signed_hours(scanner) : 2 * seconds_per_hour;
  if (!day || !clock) return std::nullopt;
  change.day = *day - (change.skips_leap_day ? 1 : 0);
  change.clock = *clock;
  return change;
}

double local_time_of(const ZoneRule::Change& change, std::chrono::year year) {
  using std::chrono::sys_days;
  constexpr int first_of_march = 59;
  const std::chrono::weekday weekday(change.day);
  const int leap_day = change.skips_leap_day && year.is_leap() && change.day >= first_of_march ? 1 : 0;
  const sys_days day = change.month == 0  ? sys_days(year / 1 / 1) + std::chrono::days(change.day + leap_day)
                       : change.week == 5 ? sys_days(year / change.month / weekday[std::chrono::last])
                                          : sys_days(year / change.month / weekday[change.week]);
  return static_cast<double>(day.time_since_epoch().count()) * seconds_per_day + change.clock;
}

}  // namespace

std::optional<ZoneRule> ZoneRule::from_text(std::string_view written) {
  Scanner scanner(written);
  ZoneRule rule;
  // POSIX counts offsets westwards.
  const std::string letters = take_zone_letters(scanner);
  const auto behind = take_signed_hours(scanner);
  if (!behind) return std::nullopt;
  rule.standard_.period = {-*behind, letters, never};
  if (scanner.done()) return rule;
  const std::string summer_letters = take_zone_letters(scanner);
  const double summer_behind = take_signed_hours(scanner).value_or(*behind - seconds_per_hour);
  const auto begins = take_change(scanner);
  const auto ends = take_change(scanner);
  if (!begins || !ends || !scanner.done()) return std::nullopt;
  rule.standard_.until = *begins;
  rule.summer_ = {{-summer_behind, summer_letters}, *ends};
  return rule;
}

ZonePeriod ZoneRule::at_utc(double utc) const {
  ZonePeriod first_to_end = standard_.period;
  if (!summer_) return first_to_end;
  const std::chrono::sys_days day{std::chrono::days(std::lround(std::floor(utc / seconds_per_day)))};
  const std::chrono::year year = std::chrono::year_month_day(day).year();
  // Summer time comes first, since where it lasts all year, the other ends at the same moment.
  for (const Season* season : {&*summer_, &standard_}) {
    for (const int years : {-1, 0, 1}) {
      const double end = local_time_of(season->until, year + std::chrono::years(years)) - season->period.offset;
      if (end > utc && end < first_to_end.end) first_to_end = {season->period.offset, season->period.letters, end};
    }
  }
  return first_to_end;
}

}  // namespace tourloop::text
