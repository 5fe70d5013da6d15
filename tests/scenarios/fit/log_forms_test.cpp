#include <fmt/core.h>

#include "scenarios/fit/trips.hpp"
#include "tests/scenarios/helpers.hpp"

namespace tourloop::testing {
namespace {

struct LogReading {
  std::string trips;  ///< Each as "from-to:minutes ".
  std::string stays;
  std::string warnings;
  TripLog log;
};

LogReading reading_of(const std::string& csv, const TripFormat& format = {}) {
  Report report;
  const TripLog log = read_trips(DataFile::of_text(text_file("log.csv", csv)),
                                 StopNames({{.name = "D"}, {.name = "A"}, {.name = "B"}}), format, report);
  const auto spelt = [](const std::vector<Trip>& trips) {
    std::string all;
    for (const Trip& trip : trips) all += fmt::format("{}-{}:{:g} ", trip.from, trip.to, trip.seconds / 60);
    return all;
  };
  return {spelt(log.trips), spelt(log.stays), joined(report.warnings()), log};
}

TEST_CASE("of planned and actual times, the actual ones give a trip") {
  const std::string csv =
      GENERATE("date,from,to,departure,arrival,Actual Departure,Actual Arrival\n2026-05-04,D,A,7:00,7:10,7:05,7:30",
               "date,from,to,depart_actual,arrive_actual,depart,minutes\n2026-05-04,D,A,7:05,7:30,7:00,10",
               "date,from,to,ETD,ETA,ATD,ATA\n2026-05-04,D,A,7:00,7:10,7:05,7:30",
               "date,from,to,depart,actualDepart,minutes,Actual duration (s)\n2026-05-04,D,A,7:00,7:05,10,1500");
  CAPTURE(csv);
  const LogReading read = reading_of(csv);
  REQUIRE(read.trips == "0-1:25 ");
  CHECK(read.log.trips[0].clock == 7 * 3600 + 300);
  CHECK(read.warnings.empty());
}

TEST_CASE("a column that may hold the plan draws a warning, unless the user named it") {
  const std::string csv = "date,from,to,depart,arrive,actual start,actual end\n2026-05-04,D,A,7:00,7:10,7:05,7:30";
  CHECK_THAT(reading_of(csv).warnings, Contains("log.csv:1: ") && Contains("\"actual start\"") && Contains("the plan"));
  const LogReading named = reading_of(csv, {.columns = {{"depart", "depart"}, {"arrive", "arrive"}}});
  CHECK(named.trips == "0-1:10 ");
  CHECK(named.warnings.empty());
}

TEST_CASE("every form of a log of visits gives the same trip and stays") {
  const std::string csv = GENERATE(
      "van,stop,arrival,departure,actual arrival,actual departure\n"
      "v,A,2026-05-04 23:00,23:10,2026-05-04 23:45,00:05\nv,B,2026-05-04 23:20,23:30,2026-05-05 00:17,00:25",
      "van,stop,arrived,Dwell time (min)\nv,B,2026-05-05 00:17,8\nv,A,2026-05-04 23:45,20",
      "van,stop,left,Stop duration\nv,A,2026-05-05 00:05,0:20:00\nv,B,2026-05-05 00:25,8 min",
      "van,stop,Date in,Time in,Date out,Time "
      "out\nv,B,5.5.2026,00:17,5.5.2026,00:25\nv,A,4.5.2026,23:45,5.5.2026,00:05",
      "van,zone,timestamp,event\nv,B,2026-05-05 00:25,EXIT\nv,B,2026-05-05 00:17,ENTER\nv,,2026-05-05 "
      "00:10,ignitionOn\n"
      "v,A,2026-05-05 00:05,EXIT\nv,A,2026-05-04 23:45,ENTER",
      "van,site,date,time,direction\nv,A,2026-05-04,23:45,In\nv,A,2026-05-05,00:05,Out\nv,B,2026-05-05,00:17,In\n"
      "v,B,2026-05-05,00:25,Out");
  CAPTURE(csv);
  const LogReading read = reading_of(csv);
  CHECK(read.trips == "1-2:12 ");
  CHECK(read.stays == "1-1:20 2-2:8 ");
  CHECK(read.warnings.empty());
}

TEST_CASE("an entry or an exit that is missing gives no trip and no stay") {
  const LogReading read = reading_of(
      "van,geofence,time,type\nv,D,2026-05-04 07:00,geofenceExit\nv,A,2026-05-04 07:10,geofenceEnter\n"
      "v,B,2026-05-04 07:50,GEOFENCEEXIT\nv,D,2026-05-04 08:05,geofenceEnter");
  CHECK(read.trips == "0-1:10 2-0:15 ");
  CHECK(read.stays.empty());
  CHECK_THAT(faults_from([] { return reading_of("van,stop,time,type\nv,A,2026-05-04 07:10,parcel"); }),
             Contains("enter or exit under \"type\""));
}

TEST_CASE("a stay that is given by its length allows for a change of the clocks") {
  const std::string csv = "van,stop,arrived,stay\nv,A,2026-03-29 01:50,20 min\nv,B,2026-03-29 03:25,5 min";
  const LogReading read = reading_of(csv, {.zone = text::Zone::from_text("Europe/Rome")});
  CHECK(read.trips == "1-2:15 ");
  CHECK(read.stays == "1-1:20 2-2:5 ");
}

TEST_CASE("a heading that doesn't say what lasts so long draws a warning") {
  const std::string csv = "van,stop,arrived,duration\nv,A,2026-05-04 07:00,5 min";
  CHECK_THAT(reading_of(csv).warnings, Contains("not of the drive"));
  CHECK(reading_of(csv, {.columns = {{"duration", "duration"}}}).warnings.empty());
}

TEST_CASE("a moment in the fence of a stop that the tour serves later is no stay") {
  const std::string tour = "date,van,stop,arrived,left\n2026-05-04,v,A,07:10:00,07:10:30\n2026-05-04,v,B,07:15,07:16\n";
  const LogReading same_day = reading_of(tour + "2026-05-04,v,A,07:22,07:47");
  CHECK(same_day.stays == "2-2:1 1-1:25 ");
  CHECK_THAT(joined(same_day.log.account()), Contains("dropped 1 that only drive past"));
  CHECK(same_day.warnings.empty());
  const LogReading other_day = reading_of(tour + "2026-05-05,v,A,07:22,07:47");
  CHECK(other_day.stays == "1-1:0.5 2-2:1 1-1:25 ");
  CHECK_THAT(other_day.warnings, Contains("\"A\" (1 of 2)") && !Contains("\"B\""));
}

TEST_CASE("durations in fractions of a day are refused with the option that reads them") {
  const std::string csv = "depart,from,to,duration\n2026-05-04 07:00,D,A,0.03125";
  CHECK_THAT(faults_from([&] { return reading_of(csv); }), Contains("days=duration for a spreadsheet's fractions"));
  CHECK(reading_of(csv, {.columns = {{"days", "duration"}}}).trips == "0-1:45 ");
}

TEST_CASE("a trip's times take the dates of their own columns, and may be whole hours") {
  const LogReading read =
      reading_of("from,to,departure date,departure time,arrival date,arrival time\nD,A,2026-05-04,7h,2026-05-05,7h30");
  CHECK(read.trips == "0-1:1470 ");
  CHECK(read.warnings.empty());
}

}  // namespace
}  // namespace tourloop::testing
