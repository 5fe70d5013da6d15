#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "scenarios/read/matrix.hpp"
#include "scenarios/read/sections.hpp"
#include "scenarios/text/strings.hpp"
#include "scenarios/time/clock_time.hpp"
#include "sim/model/clock.hpp"

namespace tourloop {
namespace {

using text::TimeForm;

/// The values of some keys, over all stops but the depot, that are numbers other than 0.
struct BareNumbers {
  std::vector<double> values;
  std::vector<std::string> spellings;
  Place place;
  double seconds_each = 0;  ///< What they are read as: a heading may have given them a unit.

  [[nodiscard]] double least() const { return *std::min_element(values.begin(), values.end()); }
  [[nodiscard]] double most() const { return *std::max_element(values.begin(), values.end()); }
  [[nodiscard]] double median() const {
    std::vector<double> sorted = values;
    std::sort(sorted.begin(), sorted.end());
    return sorted[sorted.size() / 2];
  }
  template <class Test>
  [[nodiscard]] bool any_spelt(Test test) const {
    return std::any_of(spellings.begin(), spellings.end(), test);
  }
};

struct CountedTime {
  double number = 0;
  double seconds_each = 1;
};

/// Of a duration: in its own unit where it has one, as "90 min" does, and else in hours. 0 for any other text.
CountedTime counted_time_of(std::string_view written) {
  const auto seconds = text::to_written_time(written) ? std::nullopt : text::to_time_after_start(written);
  if (!seconds || written.starts_with('+')) return {};
  const auto number = text::to_number(text::take_word(written));
  const auto unit = text::unit_word(text::trim(written));
  if (number && unit && *unit <= text::DurationForm::hours) return {*number, text::seconds_in(unit).value_or(1)};
  return {text::rounded(*seconds / text::seconds_per_hour, 6), text::seconds_per_hour};
}

BareNumbers bare_numbers(const Node& stops, std::initializer_list<const char*> keys, Unit unit, bool with_units) {
  BareNumbers numbers{{}, {}, {}, seconds_per(unit)};
  for (const Node& stop : stops.items().subspan(1)) {
    for (const char* key : keys) {
      const Node* const value = stop.find(key);
      if (value == nullptr) continue;
      const auto bare = text::to_number(value->text());
      const auto amount = bare         ? CountedTime{*bare, seconds_per(unit)}
                          : with_units ? counted_time_of(value->text())
                                       : CountedTime{};
      if (amount.number == 0) continue;
      if (numbers.values.empty()) numbers = {{}, {}, value->place(), amount.seconds_each};
      numbers.values.push_back(amount.number * (amount.seconds_each / numbers.seconds_each));
      numbers.spellings.emplace_back(bare ? value->text() : "");
    }
  }
  return numbers;
}

/// No person types 0.395833333.
bool has_many_decimals(const std::string& spelling) {
  return spelling.find('.') != std::string::npos && spelling.size() - spelling.find('.') > 4;
}

/// Weighs whether bare ready and due times are more likely of another form than counts from the start.
class TimeLookalikes {
 public:
  TimeLookalikes(const BareNumbers& numbers, const Scenario& scenario, bool from_file)
      : numbers_(numbers), has_start_(scenario.start.has_value()), from_file_(from_file) {
    if (scenario.travel.empty()) return;
    double tour = typical_leg(scenario.travel) * scenario.size();
    for (const Stop& stop : scenario.stops) tour += stop.stopover;
    tour /= static_cast<double>(std::max<std::size_t>(scenario.vehicles.size(), 1));
    tour_ = tour * seconds_per(scenario.unit) / numbers.seconds_each;
  }

  [[nodiscard]] bool is_likely(TimeForm form) const {
    const bool own_unit = numbers_.spellings.front().empty();
    // Read from the start, the first due date would come after the whole round is done.
    const bool all_slack =
        from_file_ && numbers_.least() > tour_.value_or(0) && (has_start_ || !tour_ || numbers_.least() > 4 * *tour_);
    const bool all_late = from_file_ && !own_unit &&
                          (tour_ ? 2 * numbers_.most() < *tour_ && (has_start_ || has_fractions()) : has_start_);
    const bool in_hours = numbers_.seconds_each == text::seconds_per_hour;
    switch (form) {
      case TimeForm::unix_time:
        return from_file_ || has_start_;
      case TimeForm::spreadsheet:
        return !own_unit && (numbers_.any_spelt(has_many_decimals) ? from_file_ || has_start_
                                                                   : all_late || (all_slack && numbers_.least() > 2));
      case TimeForm::hhmm:
        return !own_unit && (numbers_.any_spelt([](const std::string& each) {
          return each.size() == 4 && each[0] == '0';
        }) || (from_file_ && (all_slack || (numbers_.seconds_each > 1 && distinct() > 2))));
      case TimeForm::hh_dot_mm:
        return !own_unit &&
               (all_late || (in_hours && all_slack) || (has_start_ && numbers_.any_spelt([](const std::string& each) {
                  return each.ends_with(".30");
                }) && !numbers_.any_spelt([](const std::string& each) { return each.size() - each.find('.') != 3; })));
      case TimeForm::hours_of_day:
        return in_hours ? all_slack : all_late;
      case TimeForm::minutes_of_day:
        return all_slack && (!own_unit || numbers_.seconds_each == 60) && (has_start_ || !tour_);
      case TimeForm::seconds_of_day:
        return all_slack && (!own_unit || numbers_.seconds_each == 1);
      case TimeForm::hhmmss:
        return all_slack && !own_unit && numbers_.seconds_each > 1;
      case TimeForm::from_start:
      case TimeForm::seconds_from_start:
        break;
    }
    return false;
  }

  /// Whether even the first time is days away, and far beyond the round's end.
  [[nodiscard]] bool are_far_off() const {
    return from_file_ && numbers_.least() * numbers_.seconds_each > text::seconds_per_day &&
           (tour_ ? numbers_.least() > 10 * *tour_ : has_start_);
  }

 private:
  [[nodiscard]] std::size_t distinct() const { return std::set(numbers_.values.begin(), numbers_.values.end()).size(); }
  [[nodiscard]] bool has_fractions() const {
    return std::any_of(numbers_.values.begin(), numbers_.values.end(),
                       [](double each) { return each != std::floor(each); });
  }

  const BareNumbers& numbers_;
  bool has_start_;
  bool from_file_;
  std::optional<double> tour_;  ///< About how long the round takes, in the numbers' unit.
};

std::string_view unit_words(const BareNumbers& numbers) {
  return numbers.seconds_each == 1 ? "seconds" : numbers.seconds_each == 60 ? "minutes" : "hours";
}

void warn_of_time_lookalikes(const Node& stops, const Scenario& scenario, bool from_file, Report& report) {
  constexpr double first_working_hour = 5 * text::seconds_per_hour;
  BareNumbers numbers = bare_numbers(stops, {"due"}, scenario.unit, from_file);
  // A stop may be open before the start, but is hardly due then, unless the round runs through the night.
  double earliest = scenario.start.value_or(first_working_hour);
  if (numbers.values.empty()) {
    numbers = bare_numbers(stops, {"ready"}, scenario.unit, from_file);
    earliest = std::min(earliest, first_working_hour);
  }
  if (numbers.values.empty()) return;
  std::vector<TimeForm> forms = text::possible_forms(numbers.values, earliest);
  const TimeLookalikes lookalikes(numbers, scenario, from_file);
  if (forms.empty() && lookalikes.are_far_off()) forms = text::possible_forms(numbers.values, first_working_hour);
  const bool marked = numbers.any_spelt([](const std::string& each) {
    return (each.size() == 4 && each[0] == '0' && each[1] != '.') || (each[0] == '0' && has_many_decimals(each));
  });
  if (marked && forms.empty()) {
    forms = text::possible_forms(numbers.values, 0);
    std::erase_if(forms, [](TimeForm form) { return form != TimeForm::hhmm && form != TimeForm::spreadsheet; });
  }
  std::erase_if(forms, [&](TimeForm form) { return !lookalikes.is_likely(form); });
  if (forms.empty() && lookalikes.are_far_off() && numbers.seconds_each > 1) {
    report.warn(
        numbers.place,
        fmt::format("the stops' times are read as {} from the start, which puts the first {:.1f} days after it; "
                    "if they are seconds, give --set stops.times=seconds-from-start, or from-start to keep them",
                    unit_words(numbers), numbers.least() * numbers.seconds_each / text::seconds_per_day));
  }
  if (forms.empty()) return;
  std::vector<std::string> words;
  std::vector<std::string> names;
  for (const TimeForm form : forms) {
    words.push_back(text::form_words(form, numbers.values.front()));
    names.push_back(text::time_form_names()[static_cast<std::size_t>(form)]);
  }
  const std::string remedy = from_file
                                 ? fmt::format("give --set stops.times={} to read them so, or from-start to keep them",
                                               fmt::join(names, " or "))
                                 : "write a clock time as \"09:30\"";
  report.warn(numbers.place, fmt::format("the stops' times are read as {} from the start, but look like {}; {}",
                                         unit_words(numbers), fmt::join(words, " or "), remedy));
}

void warn_of_stopover_lookalikes(const Node& stops, Unit unit, Report& report) {
  const BareNumbers numbers = bare_numbers(stops, {"stopover"}, unit, false);
  if (numbers.values.empty()) return;
  const auto whole_minutes = [](double seconds) { return std::fmod(seconds, 30) == 0; };
  const char* form = nullptr;
  const char* words = "";
  if (numbers.most() < 0.2 && numbers.any_spelt(has_many_decimals) && (unit != Unit::hours || numbers.most() < 0.05)) {
    form = "days";
    words = "a spreadsheet's fractions of a day";
  } else if (numbers.least() >= 60'000) {
    form = words = "milliseconds";
  } else if (unit != Unit::seconds &&
             (numbers.median() >= 300 || (numbers.least() >= 60 && numbers.most() >= 300 &&
                                          std::all_of(numbers.values.begin(), numbers.values.end(), whole_minutes)))) {
    form = words = "seconds";
  } else if (unit != Unit::hours && numbers.median() < 1 && numbers.most() <= 2) {
    form = words = "hours";
  }
  if (form == nullptr) return;
  report.warn(numbers.place, fmt::format("stopovers such as {} are read as {}, but look like {}; give --set "
                                         "stops.durations={} to read them so, or {} to keep them",
                                         numbers.values.front(), unit_name(unit), words, form, unit_name(unit)));
}

/// Programs write 0 or -1 for a stop without a window. A depot that is due at 0 may be meant to price the tour's
/// length.
void warn_of_zero_dues(const Node& stops, const Scenario& scenario, Report& report) {
  std::vector<std::string> names;
  Place first;
  for (int stop = 0; stop < scenario.size(); ++stop) {
    const Node* const due = stops.items()[stop].find("due");
    const double time = scenario.stops[stop].due;
    // What --set gave has no line.
    if (due == nullptr || due->place().line == 0 || text::to_written_time(due->text())) continue;
    if (time != 0 && text::to_number(due->text()) != -1) continue;
    if (stop == 0 && time == 0 && stops.items()[0].find("ready") == nullptr) continue;
    if (names.empty()) first = due->place();
    names.push_back(text::quote(scenario.stops[stop].name));
  }
  if (names.empty()) return;
  report.warn(first, fmt::format("due: 0 or -1 is read as due by the start, which makes {} always late; for no window, "
                                 "leave the cell empty",
                                 text::some_of(names)));
}

}  // namespace

void warn_of_lookalikes(const Field& stops, const Scenario& scenario, const StopsOrigin* origin) {
  if (origin != nullptr) warn_of_zero_dues(stops.node(), scenario, stops.report());
  if (origin == nullptr || !origin->times_stated)
    warn_of_time_lookalikes(stops.node(), scenario, origin != nullptr, stops.report());
  if (origin != nullptr && !origin->durations_stated)
    warn_of_stopover_lookalikes(stops.node(), scenario.unit, stops.report());
}

}  // namespace tourloop
