#include "scenarios/option_text.hpp"
#include "scenarios/time/duration.hpp"
#include "scenarios/write.hpp"
#include "tests/scenarios/helpers.hpp"

namespace tourloop::testing {
namespace {

TEST_CASE("the usual spellings of a duration are read") {
  const std::string written =
      GENERATE("1h 15m", "1h15", "1 h 15 min", "75 mins.", "75'", "4500s", "1.25 hours", "1,25 h",
               "1 hour and 15 minutes", "PT1H15M", "P0DT1H15M0S", "1:15:00", "1:15 h", "0 days 01:15:00",
               "4500s (~1.25 hours)", "1H 15M 0S", "1899-12-30 01:15:00", "1:15:00 AM");
  CAPTURE(written);
  CHECK(text::to_duration(written) == 4500);
}

TEST_CASE("what could be two durations, or is none, is not read") {
  const std::string written = GENERATE("75", "1:15", "1,250 s", "15m 1h", "P1M", "5 km", "h", "", "10-15 min");
  CAPTURE(written);
  CHECK(!text::to_duration(written));
}

TEST_CASE("every key that takes a duration takes its spellings") {
  const Scenario scenario =
      load_scenario_text(small_round,
                         {"stops.A.due=1h 30m", "stops.A.stopover=90s", "travel.0.1=0:12:30",
                          "traffic.t={start_delay: -5 min, speed: [{from: 0, to: +2h, factor: 0.5}], incidents: "
                          "{probability: 5%, delay: {distribution: exponential, mean: PT1H}}}"})
          .scenario;
  CHECK(scenario.stops[1] == Stop{.name = "A", .due = 90, .stopover = 1.5, .min_stopover = 1.5});
  CHECK(scenario.travel[0][1] == 12.5);
  CHECK(scenario.traffics[0] ==
        Traffic{
            .name = "t", .start_delay = Constant{-5}, .incidents = {0.05, Exponential{60}}, .speed = {{0, 120, 0.5}}});
  CHECK(parse_time(scenario, "90 min", "--time") == 90);
  CHECK_THAT(faults_of(small_round, {"stops.A.stopover=1:15"}), Contains("write 1:15:00 or 0:01:15"));
  CHECK_THAT(faults_of(small_round, {"stops.A.due=9h"}), Contains("a clock time such as"));
}

TEST_CASE("dated and zoned times are counted from the start") {
  const auto [start, first, second, minutes] =
      GENERATE(table<std::string, std::string, std::string, std::vector<double>>(
          {{"08:00", "2026-03-04 09:30", "5 Mar 2026 7:00 AM", {90, 1380}},
           {"22:00", "2026-03-05 01:00", "2026-03-05 02:00", {180, 240}},
           {"2026-03-03 08:00", "2026-03-04 09:30", "10:00", {1530, 120}},
           {"22:00", "1899-12-30 23:00", "1899-12-30 01:00", {60, 180}},
           {"08:00", "03/04/2026 09:30", "03/04/2026 10:00", {90, 120}},
           {"08:00", "03/13/2026 09:30", "03/14/2026 08:00", {90, 1440}},
           {"08:00", "2026-03-04T09:30:00+01:00", "2026-03-04 10:00 CET", {90, 120}},
           {"08:00+01:00", "08:30Z", "2026-03-04T04:00:00-05:00", {90, 120}},
           // The clocks skip an hour in this night.
           {"2026-03-28 22:00 Europe/Rome", "2026-03-29 04:00", "04:00", {300, 300}},
           {"08:00", "Wed Mar  4 09:30:00 2026", "07:00 5.3.2026", {90, 1380}},
           {"22:00", "1/0/1900 23:00", "00.01.1900 01:00", {60, 180}},
           {"08:00", "9.30 Uhr", "1000 hrs", {90, 120}}}));
  CAPTURE(start, first, second);
  const auto [scenario, warnings] =
      load_scenario_text(small_round, {"start=" + start, "stops.A.due=" + first, "stops.B.due=" + second});
  CHECK(std::vector{scenario.stops[1].due, scenario.stops[2].due} == minutes);
  CHECK(warnings.empty());
}

TEST_CASE("a time that leaves something open is refused, or draws a warning") {
  const auto with = [](const std::string& first, const std::string& second) {
    return std::vector<std::string>{"start=08:00", "stops.A.due=" + first, "stops.B.due=" + second};
  };
  CHECK_THAT(faults_of(small_round, with("03/04/2026 09:30", "04/04/2026 09:30")), Contains("the day or the month"));
  CHECK_THAT(faults_of(small_round, with("2026-03-04", "60")), Contains("without a time of day"));
  CHECK_THAT(faults_of(small_round, with("08:30-09:30", "60")), Contains("expected a number, a clock time"));
  CHECK_THAT(joined(load_scenario_text(small_round, with("2026-03-04T09:30Z", "60")).warnings), Contains("zone UTC"));
  CHECK_THAT(joined(load_scenario_text(small_round, with("0930", "1115")).warnings), Contains("930 for 09:30"));
}

TEST_CASE("a due time before the start and its ready time is on the next day, and written scenarios keep theirs") {
  CHECK(load_scenario_text(small_round, {"start=08:00", "stops.A.ready=22:00", "stops.A.due=02:00"})
            .scenario.stops[1]
            .due == 1080);
  const Scenario late = load_scenario_text(small_round, {"start=08:00", "stops.A.ready=40"}).scenario;
  CHECK(load_scenario_text(scenario_yaml(late)).scenario == late);
}

TEST_CASE("a cv that looks like a percentage is pointed out") {
  const auto with = [](const std::string& cv) {
    return std::vector{"traffic.t.noise={distribution: gamma, cv: " + cv + "}"};
  };
  CHECK_THAT(faults_of(small_round, with("30")), Contains("for 30% write 0.3"));
  CHECK_THAT(joined(load_scenario_text(small_round, with("10")).warnings), Contains("for 10% write 0.1"));
  CHECK(load_scenario_text(small_round, with("30%")).scenario.traffics[0].noise == Distribution(Gamma{1, 0.3}));
}

}  // namespace
}  // namespace tourloop::testing
