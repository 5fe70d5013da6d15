#include "tests/scenarios/helpers.hpp"

namespace tourloop::testing {
namespace {

const Times three_by_three = {{0, 10.5, 20}, {11, 0, 5}, {21, 6, 0}};

LoadedScenario with_files(const std::string& yaml, const std::string& content,
                          const std::vector<std::string>& overrides = {}) {
  const TempFolder folder;
  folder.write("data/file.csv", content);
  return load_scenario_file(folder.write("data/round.yaml", yaml), overrides);
}

LoadedScenario with_stops(const std::string& content, const std::vector<std::string>& overrides = {}) {
  return with_files("start: '08:00'\nstops: file.csv\ntravel: [[0, 1], [1, 0]]", content, overrides);
}

LoadedScenario with_travel(const std::string& content, const std::vector<std::string>& overrides = {}) {
  return with_files("stops: [Depot, 'A, b', Café]\ntravel: file.csv", content, overrides);
}

std::string utf16_of(const std::u16string& text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8U : unit & 0xffU);
    bytes += static_cast<char>(big_endian ? unit & 0xffU : unit >> 8U);
  }
  return bytes;
}

TEST_CASE("stops as people save them read like clean ones") {
  const std::string content =
      GENERATE(as<std::string>(), "name,due,weight\nDepot,,\n\"Müller, Sohn\",08:05,1.5\n",
               "\xef\xbb\xbfname,due,weight\r\nDepot\r\n\"Müller, Sohn\",08:05:00,1.5",
               "name,due,weight\rDepot,,\r\"M\xfcller, Sohn\",8:05 AM,1.5\r",
               "Friday, week 3;;\n;;\n Weight ;NAME;Due date;Phone\n;Depot;;1\n\n1,5;Müller, Sohn;8:05;2\n;;;\n",
               "sep=|\nname|due|weight\nDepot||n/a\nMüller, Sohn|5|1.5\n",
               "id,name,due,weight\n1,Depot,,\nid,name,due,weight\n2,\"Müller,\nSohn\",5,\"1,5\"\n",
               utf16_of(u"\ufeffname\tdue\tweight\r\nDepot\t\t\r\nMüller, Sohn\t8:05\t1.5\r\n", false),
               utf16_of(u"name\tdue\tweight\nDepot\t\t\nMüller, Sohn\t8:05\t1.5\n", true));
  CAPTURE(content);
  CHECK(with_stops(content).scenario.stops ==
        std::vector<Stop>{{.name = "Depot"}, {.name = "Müller, Sohn", .due = 5, .weight = 1.5}});
}

TEST_CASE("stops from a file can be overridden, and unused columns are named") {
  const auto [scenario, warnings] = with_stops("name,deu,stopover,phone\nDepot\nA,5,0:15,123\n", {"stops.A.weight=3"});
  CHECK(scenario.stops[1] == Stop{.name = "A", .weight = 3, .stopover = 15, .min_stopover = 15});
  CHECK_THAT(joined(warnings), Contains("\"deu\" is not used (did you mean \"due\"?)") && Contains("\"phone\""));
}

TEST_CASE("a number that could be two is settled by its file or by an option") {
  CHECK(with_stops("name;due;weight\nDepot\nA;1.234;0,5\n").scenario.stops[1].due == 1234);
  CHECK(with_stops("name;due;weight\nDepot\nA;1.234;0.5\n").scenario.stops[1].due == 1.234);
  CHECK(with_stops("name;due\nDepot\nA;1.234\n", {"stops.decimal=comma"}).scenario.stops[1].due == 1234);
  CHECK_THAT(faults_from([] { return with_stops("name;due\nDepot\nA;1.234\n"); }),
             Contains("file.csv:3: due: \"1.234\" could be 1.234 or 1234") && Contains("stops.decimal=comma"));
}

TEST_CASE("a broken file of stops is refused with its line") {
  const auto [content, fault] = GENERATE(
      table<std::string, std::string>({{"name,due\nDepot\nA,soon\n", "file.csv:3: stop \"A\": due: expected a number"},
                                       {"name,due\nDepot\nMüller, Sohn,5\n", "file.csv:3: this row has 3 cells"},
                                       {"name,due\n\"Depot,\nA,5\n", "file.csv:2: a quote in this row is never closed"},
                                       {"name,due\nDepot\n\"A,5\nB,6\n\"C\",7\n", "file.csv:3: stops: stop 2: name"},
                                       {"name,due,Due\nDepot\nA,5,6\n", "is there twice"},
                                       {"place,due\nDepot\nA,5\n", "no column is headed \"name\""},
                                       {"name\nMüller\nCaf\xe9\n", "file.csv:3: a byte here is not UTF-8"},
                                       {"PK\x03\x04", "save the sheet as CSV"}}));
  const std::string& file = content;
  CHECK_THAT(faults_from([&] { return with_stops(file); }), Contains(fault));
}

TEST_CASE("every form of travel times gives the same matrix") {
  const std::string content = GENERATE(
      as<std::string>(), "0,10.5,20\n11,0,5\n21,6,0\n", ",10.5,20\n11,,5\n21,6,\n", "0 10.5  20\n11 0 5\n21 6 0",
      "Times, in minutes\n\n0;10,5;20;\n11;0;5;\n21;6;0;\n",
      ",Café,Depot,\"A, b\"\n\"A, b\",5,11,0\nCafé,0,21,6\nDepot,20,0,10.5\n",
      "from/to\tDEPOT\tA,  B\tCAFE\u0301\nDepot\t-\t10.5\t20\nA, b\t11\t-\t5\nCafé\t21\t6\t-\n",
      "Café;Depot;A, b\n0;21;6\n20;0;10,5\n5;11;0\n", "Café;0;21;6\nDepot;20;0;10,5\nA, b;5;11;0\n",
      "Depot;A, b;;Café;Notes\n0;10,5;Depot;20;new\n11;0;A, b;5;\n21;6;Café;0;old\n",
      ";;Depot;A, b;Café\n;Depot;0;10,5;20\n;A, b;11;0;5\n;Café;21;6;0\n", ",0,1,2\n0,0,10.5,20\n1,11,0,5\n2,21,6,0\n",
      "To;From;Seconds\nA, b;Depot;630\nCafé;Depot;1.200,0\nDepot;A, b;660\nCafé;A, b;300\nDepot;Café;1260\nA, "
      "b;Café;360\n",
      R"({"code": "Ok", "durations": [[0, 630.0, 1200], [660, 0, 300], [1260, 360, 0]]})",
      R"({"sources_to_targets": {"durations": [[0, 630, 1200], [660, 0, 300], [1260, 360, 0]]}})",
      R"({"sources_to_targets": [
        [{"from_index": 0, "to_index": 0, "time": 0}, {"from_index": 0, "to_index": 2, "time": 1200}, {"from_index": 0, "to_index": 1, "time": 630}],
        [{"from_index": 1, "to_index": 0, "time": 660}, {"from_index": 1, "to_index": 1, "time": 0}, {"from_index": 1, "to_index": 2, "time": 300}],
        [{"from_index": 2, "to_index": 0, "time": 1260}, {"from_index": 2, "to_index": 1, "time": 360}, {"from_index": 2, "to_index": 2, "time": null}]]})");
  CAPTURE(content);
  CHECK(with_travel(content).scenario.travel == three_by_three);
}

TEST_CASE("stops that are named by numbers are matched by name too") {
  const std::string yaml = "stops: [30, 10, 20]\ntravel: file.csv";
  CHECK(with_files(yaml, "id,10,20,30\n10,0,5,11\n20,6,0,21\n30,10.5,20,0\n").scenario.travel == three_by_three);
  CHECK(with_files(yaml, ",10,20\n10,,30\n20,30,\n").scenario.travel == Times{{0, 10, 20}, {10, 0, 30}, {20, 30, 0}});
}

TEST_CASE("a file's unit, gaps and single directions are dealt with") {
  CHECK(with_travel("0,630,1200\n660,0,300\n1260,360,0\n", {"travel.unit=seconds"}).scenario.travel == three_by_three);
  CHECK(with_travel(R"({"durations": [[0, 630, 2147483647], [660, 0, 300], [null, 360, 0]]})").scenario.travel ==
        Times{{0, 10.5, 15.5}, {11, 0, 5}, {17, 6, 0}});
  CHECK(with_travel("from;to;time\nDepot;A, b;1\nDepot;Café;5\nA, b;Café;3\n", {"travel.symmetric=true"})
            .scenario.travel == Times{{0, 1, 5}, {1, 0, 3}, {5, 3, 0}});
}

TEST_CASE("a wrong file of travel times is refused with its cause") {
  const auto [content, fault] = GENERATE(table<std::string, std::string>(
      {{"0,1,2\n1,0,-0.1\n1,2,0\n", "file.csv:2: travel from \"A, b\" to \"Café\" (row 2, column 3)"},
       {"0,1,2\n1,0,1\n", "2 rows and 3 columns, but the depot and 2 stops need 3"},
       {"0,1,2,3\n1,0,1,2\n2,1,0,1\n3,2,1,0\n", "4 rows and 4 columns, but the depot and 2 stops need 3"},
       {"0,1,2\n1,0\n1,2,0\n", "file.csv:2: travel: row 2: it has 2 cells"},
       {",Depot,Café\nDepot,0,1\nCafé,1,0\n", "names 2 places along one side, but not \"A, b\""},
       {";Depot;A, b;Cafe\nDepot;0;1;1\nA, b;1;0;1\nCafé;1;1;0\n", "file.csv:1: unknown stop \"Cafe\""},
       {"from,to,time\nDepot,Café,1\nDepot,Café,2\n", "another time on line 2"},
       {R"({"code": "NoTable", "message": "No table found"})", "answered \"NoTable\""},
       {"{\"durations\": [[0, 1],\n[1, 0", "file.csv:2: not valid JSON"}}));
  const std::string& file = content;
  CHECK_THAT(faults_from([&] { return with_travel(file); }), Contains(fault));
}

TEST_CASE("times from coordinates follow the great circle, and are 0 at one address") {
  // A degree of latitude is 111.195 km, which takes as many minutes at 60 km/h.
  const Times travel =
      load_scenario_text(
          "stops: [{name: D, lat: 45, lon: 7}, {name: A, lat: 46, lon: 7}, {name: B, lat: 46, lon: 7},\n"
          "        {name: C, lat: 45, lon: 7}, {name: E, lat: -45, lon: -173}]\n"
          "travel: {speed_kmh: 60, detour: 2}")
          .scenario.travel;
  CHECK(travel[0][1] == Approx(2 * 111.195));
  CHECK(travel[0][4] == Approx(2 * 111.195 * 180));
  CHECK(travel[1][2] == 0);
  CHECK(travel[3][0] == 0);
}

}  // namespace
}  // namespace tourloop::testing
