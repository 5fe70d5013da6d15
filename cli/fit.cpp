#include "scenarios/fit.hpp"

#include <fmt/core.h>

#include <cstdio>
#include <utility>

#include "cli/arguments.hpp"
#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "cli/scenario_flags.hpp"
#include "scenarios/document.hpp"
#include "scenarios/limits.hpp"
#include "scenarios/option_text.hpp"
#include "scenarios/text/strings.hpp"
#include "scenarios/write.hpp"
#include "tourloop/error.hpp"

namespace tourloop::cli {
namespace {

TripFormat trip_format(const Arguments& arguments) {
  TripFormat format;
  for (const std::string& list : arguments.all("--columns")) {
    for (const std::string& item : split_as_written(list, "--columns", ',')) {
      const auto [name, heading] = split_assignment(item, "--columns");
      format.columns[text::lower(text::trim(name))] = without_quotes(text::trim(heading));
    }
  }
  if (const auto order = choice_argument(arguments, "--dates", {"dmy", "mdy"})) {
    format.dates = *order == "dmy" ? text::DateOrder::day_first : text::DateOrder::month_first;
  }
  if (const auto mark = choice_argument(arguments, "--decimal", {"point", "comma"})) {
    format.decimal = *mark == "point" ? Decimal::point : Decimal::comma;
  }
  return format;
}

std::optional<Range> plausible_seconds_argument(const Arguments& arguments) {
  const auto written = arguments.text("--plausible");
  if (!written) return std::nullopt;
  const std::vector<std::string> ends = split_names(*written, "--plausible");
  const auto least = ends.size() == 2 ? text::to_number(ends[0]) : std::nullopt;
  const auto most = ends.size() == 2 ? text::to_number(ends[1]) : std::nullopt;
  if (least && most && *least < *most) return Range{*least * 60, *most * 60};
  throw InputError(
      fmt::format("--plausible {}: expected the least and the most minutes, as in 1,60", text::quote(*written)));
}

TripLog trips_argument(const Arguments& arguments, const std::string& flag, const Scenario& scenario, Report& report) {
  const TripFormat format = trip_format(arguments);
  const auto plausible = plausible_seconds_argument(arguments);
  TripLog log = read_trips(read_text_file(arguments.text(flag).value_or("-"), limits::trips_file_bytes, report),
                           StopNames(scenario.stops), format, report);
  drop_implausible(log, plausible);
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

int run_fit(const Arguments& arguments) {
  if (arguments.text("SCENARIO") == "-" && arguments.text("TRIPS") == "-") {
    throw InputError("SCENARIO and TRIPS can't both be standard input; give a path for one");
  }
  const ScenarioSource source = scenario_source(arguments);
  Report report = source.document().report;
  Scenario scenario = read_scenario(source.document(), report, TravelNeed::optional);
  const TripLog log = trips_argument(arguments, "TRIPS", scenario, report);
  FitOptions options{.empirical = arguments.has("--empirical")};
  options.name = arguments.text("--name").value_or(options.name);
  const Fit fit = fit_traffic(std::move(scenario), log, options, report);

  std::vector<std::string> tested;
  if (arguments.has("--test"))
    tested = test_lines(fit.scenario, trips_argument(arguments, "--test", fit.scenario, report));
  print_warnings(report.warnings());
  for (const auto& lines : {log.account(), fit.summary, tested}) {
    for (const std::string& line : lines) std::fputs((line + "\n").c_str(), stderr);
  }
  print(fmt::format("{}# The traffic {} was fitted to {}.\n{}", source.document().preamble, text::quote(options.name),
                    text::counted(log.trips.size(), "trip"), scenario_yaml(fit.scenario)));
  return 0;
}

}  // namespace

Command fit_command() {
  return {
      "fit",
      "Add a traffic fitted to recorded trips to a scenario, on standard output.",
      {scenario_flag(),
       {"TRIPS", "", "A CSV file with the columns depart, from, to, and seconds, minutes or arrive."},
       {"--name", "NAME", "The name of the new traffic (default: fitted)."},
       {"--columns", "NAME=HEADING,...", "The file's own headings, as in depart=pickup_time,arrive=dropoff_time.",
        true},
       {"--empirical", "", "Keep the observed shape of the noise, in place of a lognormal."},
       {"--test", "FILE", "Report how well the fit foretells these other trips."},
       {"--plausible", "MIN,MAX", "Keep the trips of MIN to MAX minutes (default: those in proportion to their leg)."},
       {"--dates", "dmy|mdy", "Whether the day or the month comes first in a date such as 03/04/2026."},
       {"--decimal", "point|comma", "The decimal mark in a number such as 1.234."},
       set_flag()},
      run_fit};
}

}  // namespace tourloop::cli
