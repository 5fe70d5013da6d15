#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "scenarios/time/date_time.hpp"

namespace tourloop::text {

/// What a bare number in a column of instants stands for.
enum class TimeForm {
  from_start,
  seconds_from_start,
  hhmm,
  hhmmss,
  hh_dot_mm,
  hours_of_day,
  minutes_of_day,
  seconds_of_day,
  unix_time,
  spreadsheet
};

/// The values of the option that says so, in step with TimeForm.
const std::vector<std::string>& time_form_names();

inline bool counts_from_start(TimeForm form) { return form <= TimeForm::seconds_from_start; }

/// Empty where `number` can't be one of this form, and for the forms that count from the start.
std::optional<DateTime> in_form(double number, TimeForm form);

/// "clock times without a colon (930 for 09:30)", with `number` as the example.
std::string form_words(TimeForm form, double number);

/// The forms that all of these bare numbers could have as times of day from `earliest_clock` on, the likeliest first.
std::vector<TimeForm> possible_forms(std::span<const double> numbers, double earliest_clock);

}  // namespace tourloop::text
