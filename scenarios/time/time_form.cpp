#include "scenarios/time/time_form.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "scenarios/time/clock_time.hpp"

namespace tourloop::text {
namespace {

std::optional<DateTime> clock_within_two_days(double seconds) {
  if (seconds < 0 || seconds >= 2 * seconds_per_day) return std::nullopt;
  return DateTime{.clock = seconds};
}

std::optional<DateTime> of_hhmm(double number) {
  const double whole = std::round(number);
  const double minutes = std::fmod(whole, 100);
  if (std::abs(number - whole) > 1e-6 || minutes >= 60) return std::nullopt;
  return clock_within_two_days((whole - minutes) / 100 * seconds_per_hour + minutes * 60);
}

std::optional<DateTime> of_hhmmss(double number) {
  const double seconds = std::fmod(number, 100);
  const auto minute = seconds >= 0 && seconds < 60 ? of_hhmm((number - seconds) / 100) : std::nullopt;
  return minute ? clock_within_two_days(minute->clock.value_or(0) + seconds) : std::nullopt;
}

}  // namespace

const std::vector<std::string>& time_form_names() {
  static const std::vector<std::string> names = {"from-start", "seconds-from-start", "hhmm",           "hhmmss",
                                                 "hh.mm",      "hours-of-day",       "minutes-of-day", "seconds-of-day",
                                                 "unix",       "spreadsheet"};
  return names;
}

std::optional<DateTime> in_form(double number, TimeForm form) {
  switch (form) {
    case TimeForm::hhmm:
      return of_hhmm(number);
    case TimeForm::hhmmss:
      return of_hhmmss(number);
    case TimeForm::hh_dot_mm:
      return of_hhmm(number * 100);
    case TimeForm::hours_of_day:
      return clock_within_two_days(std::round(number * seconds_per_hour));
    case TimeForm::minutes_of_day:
      return clock_within_two_days(std::round(number * 60));
    case TimeForm::seconds_of_day:
      return clock_within_two_days(number);
    case TimeForm::unix_time:
      return of_unix_time(number);
    case TimeForm::spreadsheet:
      return number < 2 ? clock_within_two_days(std::round(number * seconds_per_day)) : of_serial_day(number);
    case TimeForm::from_start:
    case TimeForm::seconds_from_start:
      break;
  }
  return std::nullopt;
}

std::string form_words(TimeForm form, double number) {
  constexpr std::array words = {"counts from the start",
                                "seconds from the start",
                                "clock times without a colon",
                                "clock times with seconds and without colons",
                                "clock times with a dot",
                                "the time of day in decimal hours",
                                "the time of day in minutes since midnight",
                                "the time of day in seconds since midnight",
                                "Unix timestamps",
                                "a spreadsheet's fractions of a day or serial dates"};
  const auto moment = in_form(number, form);
  std::string example = moment ? date_time_spelling(*moment) : "";
  if (example.ends_with(":00")) example.resize(example.size() - 3);
  return fmt::format("{} ({} for {})", words.at(static_cast<std::size_t>(form)), number, example);
}

std::vector<TimeForm> possible_forms(std::span<const double> numbers, double earliest_clock) {
  const auto all = [&](auto test) { return std::all_of(numbers.begin(), numbers.end(), test); };
  const bool whole = all([](double number) { return number == std::floor(number); });
  using enum TimeForm;
  std::vector<TimeForm> forms;
  for (const TimeForm form :
       {unix_time, spreadsheet, hhmm, hh_dot_mm, hours_of_day, minutes_of_day, seconds_of_day, hhmmss}) {
    const auto fits = [&](double number) {
      const auto moment = form == hhmmss && number < 10'000 ? std::nullopt : in_form(number, form);
      return moment && (moment->day || (moment->clock >= earliest_clock && moment->clock <= 1.25 * seconds_per_day));
    };
    if (!(whole && (form == spreadsheet || form == hh_dot_mm)) && all(fits)) forms.push_back(form);
  }
  return forms;
}

}  // namespace tourloop::text
