#include "scenarios/time/clock_time.hpp"

#include <fmt/core.h>

#include <cmath>

#include "scenarios/text/scanner.hpp"
#include "scenarios/text/strings.hpp"
#include "sim/model/clock.hpp"

namespace tourloop::text {
namespace {

/// `05`, `05:30` or `05:30.25`, as seconds.
std::optional<double> take_minutes(Scanner& scanner) {
  const auto minutes = scanner.digits(2, 2);
  if (!minutes || *minutes > 59) return std::nullopt;
  if (!scanner.take(":")) return *minutes * 60;
  const auto seconds = scanner.digits(2, 2);
  if (!seconds || *seconds > 59) return std::nullopt;
  return *minutes * 60 + *seconds + (scanner.take(".") || scanner.take(",") ? scanner.fraction() : 0);
}

}  // namespace

std::optional<double> to_clock(std::string_view text) {
  Scanner scanner(trim(text));
  if (scanner.take("noon")) return scanner.done() ? std::optional(12 * seconds_per_hour) : std::nullopt;
  // Without a colon or an h between its parts, only a word after it makes a number a clock time.
  Scanner packed = scanner;
  const auto hhmm = packed.digits(4, 4);
  auto hours = scanner.digits(1, hhmm ? 2 : 3);
  if (!hours) return std::nullopt;
  const bool marked = scanner.take(":") || scanner.take("h") || scanner.take(" h ");
  const bool has_minutes = marked || hhmm || scanner.take(".");
  const auto past_the_hour = has_minutes ? take_minutes(scanner) : 0.0;
  if (!past_the_hour) return std::nullopt;

  scanner.skip_spaces();
  const bool worded = scanner.take("uhr") || scanner.take("o'clock") ||
                      ((marked || hhmm) && (scanner.take("hrs") || scanner.take("h")));
  const bool morning = scanner.take("am") || scanner.take("a.m.");
  const bool afternoon = !morning && (scanner.take("pm") || scanner.take("p.m."));
  if (morning || afternoon) {
    if (*hours > 12) return std::nullopt;
    hours = *hours % 12 + (afternoon ? 12 : 0);
  } else if (!marked && !worded) {
    return std::nullopt;
  }

  scanner.skip_spaces();
  if (scanner.take("+")) {
    const auto days = scanner.digits(1, 2);
    scanner.skip_spaces();
    if (!days || !(scanner.take("days") || scanner.take("day") || scanner.take("d"))) return std::nullopt;
    *hours += 24 * *days;
  }
  if (!scanner.done()) return std::nullopt;
  return *hours * seconds_per_hour + *past_the_hour;
}

std::optional<double> to_hour_alone(std::string_view text) {
  Scanner scanner(trim(text));
  const auto hours = scanner.digits(1, 2);
  scanner.skip_spaces();
  if (!hours || *hours > 24 || !scanner.take("h") || !scanner.done()) return std::nullopt;
  return *hours * seconds_per_hour;
}

std::string clock_spelling(double seconds) {
  const long long whole = std::llround(seconds);
  const std::string to_the_minute = fmt::format("{:02}:{:02}", whole / 3600, whole / 60 % 60);
  return whole % 60 == 0 ? to_the_minute : fmt::format("{}:{:02}", to_the_minute, whole % 60);
}

double time_of_clock(double clock, double start, Unit unit) {
  const double after_start = clock - start;
  return (after_start < -seconds_per_day / 2 ? after_start + seconds_per_day : after_start) / seconds_per(unit);
}

SpeedWindow daily_window(double from_clock, double to_clock, double start, Unit unit) {
  const double length = to_clock - from_clock + (to_clock < from_clock ? seconds_per_day : 0);
  const double begin = std::fmod(from_clock, seconds_per_day) - start;
  return {.from = begin / seconds_per(unit), .to = (begin + length) / seconds_per(unit), .daily = true};
}

}  // namespace tourloop::text
