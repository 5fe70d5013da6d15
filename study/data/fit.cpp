#include "scenarios/fit.hpp"

#include <fmt/core.h>

#include <utility>

#include "base/names.hpp"
#include "scenarios/document.hpp"
#include "scenarios/limits.hpp"
#include "scenarios/option_text.hpp"
#include "scenarios/text/strings.hpp"
#include "scenarios/write.hpp"
#include "study/inputs.hpp"
#include "tourloop/data.hpp"

namespace tourloop {
namespace {

/// Whether `value` is the first of the two words that `flag` takes.
bool is_first_choice(const std::string& flag, const std::string& value, const std::vector<std::string>& choices) {
  if (value != choices[0] && value != choices[1]) throw InputError(flag + ": " + unknown_name("value", value, choices));
  return value == choices[0];
}

TripFormat trip_format(const FitOptions& options) {
  TripFormat format;
  for (const std::string& list : options.columns) {
    for (const std::string& item : split_as_written(list, "--columns", ',')) {
      const auto [name, heading] = split_assignment(item, "--columns");
      format.columns[text::lower(text::trim(name))] = without_quotes(text::trim(heading));
    }
  }
  if (options.dates) {
    using enum text::DateOrder;
    format.dates = is_first_choice("--dates", *options.dates, {"dmy", "mdy"}) ? day_first : month_first;
  }
  if (options.decimal) {
    const bool point = is_first_choice("--decimal", *options.decimal, {"point", "comma"});
    format.decimal = point ? Decimal::point : Decimal::comma;
  }
  return format;
}

TripLog plausible_trips(const std::string& path, const FitOptions& options, const Scenario& scenario, Report& report) {
  const TripFormat format = trip_format(options);
  std::optional<Range> seconds;
  if (options.plausible) {
    const auto [least, most] = *options.plausible;
    if (!(least < most)) throw InputError("--plausible: the least minutes must be below the most, as in 1,60");
    seconds = Range{least * 60, most * 60};
  }
  TripLog log =
      read_trips(read_text_file(path, limits::trips_file_bytes, report), StopNames(scenario.stops), format, report);
  drop_implausible(log, seconds);
  return log;
}

std::vector<std::string> test_lines(const Scenario& fitted, const TripLog& log) {
  std::vector<std::string> lines = log.account();
  const Calibration result = calibrate(fitted, fitted.traffics.back(), log.trips);
  if (result.trips == 0) {
    throw InputError(log.place.says("no trip here can test the fit; check that its places are named as the stops are"));
  }
  lines.push_back(fmt::format("test: the 90% intervals hold {:.1f}% of {}, and the 50% intervals {:.1f}%",
                              100 * result.within_90, text::counted(result.trips, "trip"), 100 * result.within_50));
  lines.push_back(fmt::format("test: the error of log duration is {:.3f} (root mean square), with a mean of {:+.3f}",
                              result.log_error, result.log_bias));
  return lines;
}

}  // namespace

MadeScenario fit(const Source& source, const std::string& trips, const FitOptions& options) {
  if (source.path == "-" && trips == "-") {
    throw InputError("SCENARIO and TRIPS can't both be standard input; give a path for one");
  }
  const ScenarioSource opened = open_source(source);
  Report report = opened.document().report;
  Scenario scenario = read_scenario(opened.document(), report, TravelNeed::optional);
  const TripLog log = plausible_trips(trips, options, scenario, report);
  const Fit found = fit_traffic(std::move(scenario), log, {options.name, options.empirical}, report);

  MadeScenario made{
      fmt::format("{}# The traffic {} was fitted to {}.\n{}", opened.document().preamble, text::quote(options.name),
                  text::counted(log.trips.size(), "trip"), scenario_yaml(found.scenario)),
      log.account()};
  made.summary.insert(made.summary.end(), found.summary.begin(), found.summary.end());
  if (options.test) {
    const auto tested = test_lines(found.scenario, plausible_trips(*options.test, options, found.scenario, report));
    made.summary.insert(made.summary.end(), tested.begin(), tested.end());
  }
  made.warnings = report.warnings();
  tell_warnings(options.listener, made.warnings);
  return made;
}

}  // namespace tourloop
