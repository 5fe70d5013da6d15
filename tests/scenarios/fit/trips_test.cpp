#include "scenarios/fit/trips.hpp"
#include "tests/scenarios/helpers.hpp"

namespace tourloop::testing {
namespace {

/// 4 March 2026, in days since 1970.
constexpr int fourth_of_march = 20516;

TripLog trips_in(const std::string& content, const TripFormat& format = {}) {
  Report report;
  return read_trips(DataFile::of_text(text_file("trips.csv", content)), StopNames({{.name = "Depot"}, {.name = "A"}}),
                    format, report);
}

TEST_CASE("the usual spellings of a date and time are read") {
  const std::string written = GENERATE(
      "2026-03-04 20:05:00", "2026-03-04T20:05", "2026-03-04T20:05:00.000+01:00", "2026/3/4 8:05 PM",
      "04.03.2026 20:05", "4/3/26 20:05", "4 Mar 2026 20:05", "04-MAR-26 20:05", "Wed, 04 Mar 2026 20:05:00 GMT",
      "March 4th, 2026 at 8:05 p.m.", "20260304T200500Z", "1772654700", "1772654700000", "46085.8368055556");
  CAPTURE(written);
  const auto moment = text::to_date_time(written, text::DateOrder::day_first);
  REQUIRE(moment);
  CHECK(moment->day == fourth_of_march);
  CHECK(moment->clock == 20 * 3600 + 5 * 60);
}

TEST_CASE("a date or a time that doesn't exist is not read") {
  const std::string written =
      GENERATE("2026-02-30 08:00", "2026-03-04 08:60", "2026-03-04 13:00 PM", "4 Mars 2026 08:00", "soon", "12", "");
  CHECK(!text::to_date_time(written, text::DateOrder::day_first));
}

TEST_CASE("the order of day and month is settled by the file or by an option") {
  const std::string unsettled = "depart,from,to,seconds\n03/04/2026 08:00,Depot,A,60\n";
  CHECK_THAT(faults_from([&] { return trips_in(unsettled); }),
             Contains("trips.csv:2") && Contains("--dates dmy or --dates mdy"));
  CHECK(trips_in(unsettled, {.dates = text::DateOrder::month_first}).trips.at(0).day == fourth_of_march);
  CHECK(trips_in(unsettled + "03/14/2026 08:00,A,Depot,60\n").trips.at(0).day == fourth_of_march);
  CHECK(trips_in(unsettled + "14/04/2026 08:00,A,Depot,60\n").trips.at(0).day == fourth_of_march + 30);
}

TEST_CASE("every way to give a duration gives the same trip") {
  const std::string content =
      GENERATE("depart,from,to,seconds\n2026-03-04 23:55,Depot,A,630",
               "Trips\nMinutes;To;From;Depart\n10,5;a;DEPOT;4.3.2026 23:55",
               "depart,from,to,arrive\n2026-03-04 23:55,Depot,A,2026-03-05 00:05:30",
               "date,depart,from,to,arrive\n2026-03-04,23:55,Depot,A,00:05:30",
               "depart,from,to,arrive\n2026-03-04T23:55+01:00,Depot,A,2026-03-05T01:05:30+02:00",
               "depart,from,to,duration\n2026-03-04 23:55,Depot,A,0:10:30",
               "depart,from,to,duration\n2026-03-04 23:55:00 CET,Depot,A,0 days 00:10:30",
               "depart,from,to,Duration (min)\n202603042355,Depot,A,10.5",
               "depart,from,to,hours,minutes,seconds\n2026-03-04 23.55,Depot,A,0,10,30",
               "depart,from,to,duration_min,duration_s\n2026-03-04 23:55,Depot,A,10,30",
               "depart,from,to,trip_ms\n2026-03-04 23:55,Depot,A,630000",
               "depart,from,to,minutes,seconds\n2026-03-04 23:55,Depot,A,10.5,630",
               "depart,from,to,arrive\n46085.9965277778,Depot,A,46086.0038194444",
               "depart,from,to,arrive\n2026-03-04 23:55 EST,Depot,A,2026-03-05T05:05:30Z");
  CAPTURE(content);
  const Trip trip = trips_in(content).trips.at(0);
  CHECK(std::tuple(trip.from, trip.to, trip.day, trip.clock, trip.seconds) ==
        std::tuple(0, 1, fourth_of_march, 86100.0, 630.0));
}

TEST_CASE("durations survive a change of the clocks, and departures come on the round's clock") {
  const std::string spring = "depart,arrive,from,to\n2026-03-29 01:50,2026-03-29 03:10,Depot,A\n";
  const TripLog log = trips_in(spring +
                                   "2026-10-25 02:50,2026-10-25 02:10,Depot,A\n2026-10-25 02:50,03:10,Depot,A\n"
                                   "2026-07-01T22:30:00Z,2026-07-02 00:50,Depot,A\n",
                               {.zone = text::Zone::from_text("Europe/Rome")});
  REQUIRE(log.trips.size() == 4);
  for (const Trip& trip : log.trips) CHECK(trip.seconds == 1200);
  CHECK(log.trips[3].clock == 1800);
  CHECK_THAT(joined(trips_in(spring).account()), Contains("used 0") && Contains("--timezone"));
}

TEST_CASE("bare departures are read only in the form that an option names") {
  const std::string content = "depart,arrive,from,to\n33600,34800,Depot,A\n36000,37200,A,Depot\n";
  CHECK_THAT(faults_from([&] { return trips_in(content); }), Contains("--times seconds-of-day"));
  const Trip trip = trips_in(content, {.times = text::TimeForm::seconds_of_day}).trips.at(0);
  CHECK(std::pair(trip.clock, trip.seconds) == std::pair(33600.0, 1200.0));
}

TEST_CASE("the logs of several files are joined, and a trip in both is pointed out") {
  const std::string content = "depart,from,to,seconds\n2026-03-04 08:00,Depot,A,60\n";
  TripLog log = trips_in(content);
  TripLog more = trips_in(content + "2026-03-04 09:00,Depot,Z,60\n");
  more.place = Place::in("april.csv");
  Report report;
  log.append(more, report);
  CHECK_THAT(joined(log.account()), Contains("used 2 of 3 trips") && Contains("line 3 of april.csv"));
  CHECK_THAT(joined(report.warnings()), Contains("counted twice"));
}

TEST_CASE("other headings are mapped, and a missing one is named") {
  const std::string content = "t,a,b,seconds,took\n2026-03-04 08:00,Depot,A,1,5\n";
  CHECK(trips_in(content, {.columns = {{"depart", "t"}, {"from", "a"}, {"to", "b"}, {"minutes", "took"}}})
            .trips.at(0)
            .seconds == 300);
  CHECK_THAT(faults_from([&] { return trips_in(content); }),
             Contains("no column is headed \"depart\"") && Contains("--columns"));
}

TEST_CASE("every dropped trip is accounted for") {
  std::string content = "depart,from,to,seconds\n";
  for (const char* seconds : {"500", "600", "700", "650", "2400", "86000", "2", "-5", "long"})
    content.append("2026-03-04 08:00,Depot,A,").append(seconds).append("\n");
  TripLog log = trips_in(content + "2026-03-04 08:00,Depot,Z,600\n2026-03-04 08:00,A,A,600\nsoon,Depot,A,600\n");
  drop_implausible(log, std::nullopt);
  CHECK(log.dropped.size() == 7);
  CHECK_THAT(joined(log.account()), Contains("used 5 of 12 trips") &&
                                        Contains("dropped 1 implausibly long for their leg (the first on line 7") &&
                                        Contains("not a stop (the first on line 11: \"Z\")"));
}

}  // namespace
}  // namespace tourloop::testing
