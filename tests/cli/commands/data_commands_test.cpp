#include <nlohmann/json.hpp>

#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"

namespace tourloop::testing {
namespace {

TEST_CASE("check says what it understood, and what solving will need") {
  const Finished checked = run_tourloop({"check", example_path("genova.yaml"), "--set", "stops.Torino.ready=12:00"});
  CHECK(checked.status == 0);
  CHECK_THAT(checked.out, Catch::Contains("4 stops from the depot \"Genova\"") && Catch::Contains("11:15 (195)") &&
                              Catch::Contains("Traffic \"rush-hour\"") && Catch::Contains("\n  dp ") &&
                              Catch::Contains("1 warning"));
  CHECK_THAT(checked.err, Catch::StartsWith("warning: ") && Catch::Contains("always late"));

  const auto report = nlohmann::json::parse(
      run_tourloop({"check", example_path("genova.yaml"), "--json", "--set", "policies=[dp]"}).out);
  CHECK(report["valid"] == true);
  CHECK(report["scenario"]["stops"][4]["due"] == 195);
  CHECK(report["solving"].size() == 3);
}

TEST_CASE("check shows the keys of the working day") {
  const Finished checked = run_tourloop({"check", TOURLOOP_SOURCE_DIR "/tests/scenarios/samples/working-day.yaml"});
  CHECK_THAT(checked.out, Catch::Contains("costs 0.4") && Catch::Contains("until 08:45") &&
                              Catch::Contains("\"Reload\" lies at \"Yard\"") &&
                              Catch::Contains("\"Bakery\" comes after \"Mill\"") &&
                              Catch::Contains("from 07:00 to 09:00 daily: a typical leg takes 30, against 20") &&
                              Catch::Contains("at \"Mill\", \"Reload\": exponential"));
}

TEST_CASE("check shows loads and the price of a missed window") {
  const Finished checked =
      run_tourloop({"check", TOURLOOP_SOURCE_DIR "/fuzz/seeds/scenario/loads.yaml", "--set", "policies=[edd]"});
  CHECK_THAT(checked.out, Catch::Contains("1 and 15 if late") && Catch::Contains("the capacity is [70, 2]") &&
                              Catch::Contains("\"B\" receives [65, 2], loaded at \"R\"") &&
                              Catch::Contains("hands over [10, 0.5], unloaded at \"R\""));
}

TEST_CASE("check shows a fleet's vehicles, routes and docks") {
  const Finished checked =
      run_tourloop({"check", TOURLOOP_SOURCE_DIR "/tests/scenarios/samples/fleet.yaml", "--set", "policies=[edd]"});
  // Van 3 drives the shortest leg, and Van 1 may drive the longest, from the yard to the bakery.
  CHECK_THAT(checked.out, Catch::Contains("4 stops shared out among 3 vehicles") && Catch::Contains("take 3 to 35") &&
                              Catch::Contains("\"Van 1\": Mill, Bakery") && Catch::Contains("(its last stop)") &&
                              Catch::Contains("08:30 (30)  12:00 (240)") &&
                              Catch::Contains("Mill       1         2       2"));
}

TEST_CASE("import --route all makes a fleet") {
  const TempFolder folder;
  const std::string solution = folder.write("plan.sol", "Route #1: 2\nRoute #2: 1\n");
  const std::string instance = "EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n3 6 8\n4 9 9\n";
  const Finished made = run_tourloop({"import", "-", "--solution", solution, "--route", "all"}, instance);
  CHECK_THAT(made.out, Catch::Contains(R"({name: route-1, source_id: "1", route: ["3"]})"));
  CHECK_THAT(made.err, Catch::Contains("understood: 2 vehicles and 2 stops") && Catch::Contains("left out: \"4\""));
  const Finished misspelt = run_tourloop({"import", "-", "--solution", solution, "--route", "al"}, instance);
  CHECK(misspelt.status == 2);
  CHECK_THAT(misspelt.err, Catch::Contains("--route all"));
}

TEST_CASE("fit keeps a fleet, and gives its depots no stopover") {
  const Finished fitted =
      run_tourloop({"fit", "-", TOURLOOP_SOURCE_DIR "/fuzz/seeds/trips/visits.csv"},
                   "stops: [D, A, '7']\nvehicles: [{name: V, route: A, end: '7', leave: 5}]\ndocks: {A: 2}");
  CHECK_THAT(fitted.out, Catch::Contains("{name: V, end: \"7\", leave: ") && Catch::Contains("docks:\n  A: 2") &&
                             Catch::Contains("{name: \"7\"}"));
  CHECK_THAT(fitted.err, !Catch::Contains("no effect"));
}

TEST_CASE("fit takes stays and trips from logs of visits, also beside a file of trips") {
  const TempFolder folder;
  const std::string visits = TOURLOOP_SOURCE_DIR "/fuzz/seeds/trips/visits.csv";
  const std::string trips = folder.write("trips.csv", "depart,from,to,minutes\n2026-03-09 09:00,7,D,5\n");
  // The stays at A are 10, 12, 16, 12 and 10 minutes, and those at 7 are 22, 24, 26, 18 and 20.
  const Finished fitted = run_tourloop({"fit", "-", trips, visits}, "stops: [D, A, '7']");
  CHECK(fitted.status == 0);
  CHECK_THAT(fitted.out, Catch::Contains("11 trips and 10 stays") && Catch::Contains("{name: A, stopover: 12}") &&
                             Catch::Contains("stopover: 22}") &&
                             Catch::Contains("stopover_noise: {distribution: lognormal, mean: 1,"));
}

TEST_CASE("check gives all faults and warnings, as text and as JSON") {
  const Finished checked = run_tourloop({"check", "-", "--json"},
                                        "stops: [D, {name: A, ready: 9, due: 5}]\ntravel: [[0, -1], [1, 0]]\nsed: 1");
  CHECK(checked.status == 2);
  CHECK_THAT(checked.err, Catch::Contains("warning: <stdin>:1: ") && Catch::Contains("error: <stdin>:2: ") &&
                              Catch::Contains("error: <stdin>:3: "));
  const auto report = nlohmann::json::parse(checked.out);
  CHECK(report["valid"] == false);
  CHECK(report["faults"].size() == 2);
  CHECK(report["warnings"].size() == 1);
}

TEST_CASE("check names the line of each policy that can't be solved") {
  const Finished checked =
      run_tourloop({"check", "-"}, "stops: [D, A]\ntravel: [[0, 1], [1, 0]]\npolicies:\n- dpp\n- fixed:schedule=x\n");
  CHECK(checked.status == 2);
  CHECK_THAT(checked.err, Catch::Contains("<stdin>:4: policies: ") && Catch::Contains("<stdin>:5: policies: "));
}

TEST_CASE("a scenario past the size limit gives status 3") {
  const TempFolder folder;
  const Finished checked = run_shell(R"(truncate -s 2049M "$1" && tourloop check "$1")", {folder.path("large.yaml")});
  CHECK(checked.status == 3);
  CHECK_THAT(checked.err, Catch::Contains("more than 2048 MB"));
}

TEST_CASE("a table with too many stops for one vehicle says how to import a fleet") {
  const TempFolder folder;
  std::string table = "name,van\n";
  for (int stop = 0; stop < 1002; ++stop) table += "s" + std::to_string(stop) + ",A\n";
  const Finished imported = run_tourloop({"import", folder.write("stops.csv", table)});
  CHECK(imported.status == 3);
  CHECK_THAT(imported.err, Catch::Contains("more than 1000 stops") && Catch::Contains("--columns vehicle=HEADING"));
}

TEST_CASE("an import can be piped into a run, which visits stops at one address") {
  const TempFolder folder;
  const std::string stops =
      folder.write("stops.csv", "name,lat,lon,due,stopover\nD,45,7\nA,45,7,0,2\nB,45.1,7,0,2\nC,45.1,7,0,2\n");
  const Finished run = run_shell(R"(tourloop import "$1" | tourloop run - --cv 0.3 -n 50 --json)", {stops});
  REQUIRE(run.status == 0);
  const auto summary = nlohmann::json::parse(run.out);
  REQUIRE(!summary["results"].empty());
  for (const auto& result : summary["results"]) {
    CHECK(result["cost"]["mean"].get<double>() > 0);
    for (const auto& stop : result["stops"]) CHECK(stop["late_probability"] == (stop["name"] == "D" ? 0 : 1));
  }
}

TEST_CASE("import says what it understood, and fit replaces its guess from several files") {
  const TempFolder folder;
  const std::string stops = folder.write("stops.csv", "Kunde,lat,lon,Bis,Service (s)\nD,45,7\nA,45.1,7,9:30,600\n");
  const Finished made = run_tourloop({"import", stops, "--columns", "name=Kunde,due=Bis", "--set", "start=08:00"});
  REQUIRE(made.status == 0);
  CHECK_THAT(made.out, Catch::Contains("travel_guessed: true"));
  CHECK_THAT(made.err, Catch::Contains("the depot \"D\" and 1 stop, from 08:00") && Catch::Contains("due: 09:30") &&
                           Catch::Contains("leg: 28.91 minutes, guessed") && Catch::Contains("stopover: 10 minutes") &&
                           Catch::Contains("due from \"Bis\""));

  const std::string first =
      folder.write("a.csv", "depart,from,to,minutes\n2026-03-02 08:00,D,A,12\n2026-03-03 08:00,D,A,12\n");
  const std::string second = folder.write(
      "b.csv",
      "to,from,depart,seconds\nA,D,2026-03-05T07:00Z,720\nA,D,2026-03-06T07:00Z,720\nA,D,2026-03-06T23:30Z,3000\n");
  const Finished fitted =
      run_tourloop({"fit", "-", first, second, "--weekdays", "mon-fri", "--timezone", "Europe/Rome"}, made.out);
  REQUIRE(fitted.status == 0);
  CHECK_THAT(fitted.err, Catch::Contains("used 4 of 5 trips") && Catch::Contains("replaced the travel times"));
  CHECK_THAT(fitted.out, Catch::Contains("[0, 12]") && !Catch::Contains("travel_guessed"));
}

TEST_CASE("the ends of --plausible are minutes or durations, and trips of seconds are doubted") {
  const TempFolder folder;
  std::string rows = "depart,from,to,seconds\n";
  for (const char* seconds : {"1", "4", "5", "5", "6", "7", "90"})
    rows.append("2026-03-02 08:00,D,A,").append(seconds) += "\n";
  const std::string trips = folder.write("trips.csv", rows);
  const auto with = [&](const std::string& ends) {
    return run_tourloop({"fit", "-", trips, "--plausible", ends}, "stops: [D, A]").err;
  };
  CHECK_THAT(with("3s,1"), Catch::Contains("used 5 of 7 trips") && Catch::Contains("check the unit"));
  CHECK_THAT(with("0, 2 min"), Catch::Contains("used 7 of 7 trips"));
  CHECK_THAT(with("1h,30"), Catch::Contains("the least and the most minutes"));
}

TEST_CASE("a second fit keeps the travel times, and adds a second traffic") {
  const TempFolder folder;
  const auto trips = [&](const std::string& name, int minutes) {
    std::string content = "left,from,to,minutes\n";
    for (int i = 0; i < 6; ++i) content += "2026-03-04 08:00,D,A," + std::to_string(minutes) + "\n";
    return folder.write(name, content);
  };
  const Finished fitted =
      run_shell(R"(printf '# My round.\nstops: [D, A]' | tourloop fit - "$1" --columns depart=left --name dry |
                                       tourloop fit - "$2" --columns depart=left --name wet --test "$2")",
                {trips("dry.csv", 10), trips("wet.csv", 15)});
  REQUIRE(fitted.status == 0);
  CHECK_THAT(fitted.out, Catch::StartsWith("# My round.\n"));
  CHECK_THAT(fitted.err, Catch::Contains("used 6 of 6 trips") && Catch::Contains("guessed 1 of 2 legs") &&
                             Catch::Contains("log duration is 0.000"));
  const auto scenario = nlohmann::json::parse(run_tourloop({"check", "-", "--json"}, fitted.out).out)["scenario"];
  CHECK(scenario["travel"][0][1] == 10);
  CHECK(scenario["traffic"]["dry"]["noise"]["mean"] == 1);
  CHECK(scenario["traffic"]["wet"]["noise"]["mean"] == 1.5);
}

TEST_CASE("control characters in a name don't reach the terminal") {
  const std::string rename = R"(stops.Torino.name="To\u009b2Jrino")";
  for (const auto& flags : std::vector<std::vector<std::string>>{{"check"},
                                                                 {"check", "--json"},
                                                                 {"check", "--set", "schedules.a=[Nowhere]"},
                                                                 {"solve"},
                                                                 {"solve", "--json"},
                                                                 {"trace", "--day", "0", "--policy", "dp"}}) {
    std::vector<std::string> words = flags;
    words.insert(words.end(), {example_path("genova.yaml"), "--set", rename});
    const Finished finished = run_tourloop(words);
    CHECK_THAT(finished.out + finished.err, Catch::Contains("2Jrino") && !Catch::Contains("\u009b"));
  }
}

}  // namespace
}  // namespace tourloop::testing
