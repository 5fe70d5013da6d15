// Programs that were written, and plug-ins that were built, against a release work with this one.

#include "tests/released/samples.hpp"
#include "tourloop/study.hpp"

namespace tourloop::testing {
namespace {

using Catch::Contains;

void check_all_tie(const nlohmann::json& summary) {
  REQUIRE_FALSE(summary.at("comparisons").empty());
  for (const auto& comparison : summary.at("comparisons")) CHECK(comparison.at("ties") == 1);
}

std::string built_plugin(const std::string& kind, const std::string& version) {
  return BUILT_HERE "/lib" + kind + "_plugin_" + version + ".so";
}

TEST_CASE("an external policy of a release gives the figures that it gave") {
  const std::string version = GENERATE("0.1.0", "0.2.0");
  const std::string program = "mine=" PYTHON " " + released(version + "/examples/external/earliest_due.py");
  check_still_holds(released_json(version + "/external.json"),
                    summary_printed_by({"run", released(version == "0.1.0" ? "0.1.0/round.yaml" : "0.2.0/fleet.yaml"),
                                        "-n", "100", "--external", program, "--policy", "fixed", "--policy", "dp",
                                        "--policy", "edd", "--policy", "mine"}));
}

TEST_CASE("the example programs of a release build and answer") {
  const std::string version = GENERATE("0.1.0", "0.2.0");
  const Finished experiment = Process({BUILT_HERE "/experiment_" + version, released("0.1.0/round.yaml")}).wait();
  CHECK(experiment.status == 0);
  CHECK_THAT(experiment.out, Contains("calm: dp costs ") && Contains("rush: dp costs "));
  const Finished dispatcher =
      Process({BUILT_HERE "/dispatcher_" + version, example_path("genova.yaml")}, "99 62 70 70").wait();
  CHECK(dispatcher.status == 0);
  CHECK_THAT(dispatcher.out, Contains("At time 0, drive to Piacenza") && Contains("At time 231, drive to Torino"));
}

TEST_CASE("the example plug-in, built with the headers of a release, plays as edd does") {
  const std::string version = GENERATE("0.1.0", "0.2.0");
  const std::string engine = GENERATE("direct", "simgrid");
  const Words round{released(version + "/round.yaml"), "--plugin", built_plugin("example", version)};
  const Words run =
      Words{"run"} + round + Words{"-n", "300", "--engine", engine, "--policy", "edd", "--policy", "earliest_due"};
  check_all_tie(summary_printed_by(run));
  // It knows of no planned start, and so names none.
  const std::string route = version == "0.1.0" ? "[Clinic, Bakery, Mill, School]" : "[Mill, Clinic, Bakery, Empties]";
  const auto as_planned =
      summary_printed_by(run + Words{"--set", "schedules.planned={planned_start: 25, route: " + route + "}"});
  check_all_tie(as_planned);
  CHECK(as_planned.at("results").at(1).at("planned_start") == 25);
  check_refused(Words{"solve"} + round + Words{"--policy", "earliest_due:margin=x"}, "margin takes a number");
}

TEST_CASE("a plug-in of a release reads every field of its request") {
  const std::string version = GENERATE("0.1.0", "0.2.0");
  const Words round{released("0.1.0/round.yaml"), "--plugin", built_plugin("probe", version)};
  const auto solved = summary_printed_by(Words{"solve"} + round +
                                         Words{"--traffic", "calm", "--policy", "relay:word=hello", "--visited", "Mill",
                                               "--time", "45", "--set", "stops.Bakery.label=Bread"});
  CHECK(solved.at("notes").at(0) ==
        "Friday 1 28800 1 1 0.1 5 33 0 1200 7 1 | Clinic 105 30 4 15 5 3 45.07 7.69 | 0.3 0.15 20 0.05 0.6 2 | "
        "2 nominal calm hello 3 45");
  CHECK(solved.contains("decisions"));
  check_refused(Words{"run"} + round + Words{"--policy", "relay:stop=Clinik"}, R"(did you mean "Clinic")");
}

TEST_CASE("a plug-in of 0.2.0 reads the fields that came with it") {
  const auto solved = summary_printed_by(
      {"solve", released("0.2.0/round.yaml"), "--plugin", built_plugin("probe", "0.2.0"), "--traffic", "rush",
       "--policy", "relay:word=hello", "--visited", "Mill", "--time", "65", "--travelled", "27"});
  CHECK(solved.at("notes").at(1) == "0.2 40 0 0 | 1 1 | 0.25 3 60 120 44 1 | 27 0");
}

TEST_CASE("a plug-in of a release can build on the built-in policies, through the command and the library") {
  const std::string version = GENERATE("0.1.0", "0.2.0");
  const std::string round = released(version + "/round.yaml");
  const std::string plugin = built_plugin("probe", version);
  check_all_tie(
      summary_printed_by({"run", round, "-n", "300", "--plugin", plugin, "--policy", "sdp", "--policy", "relay"}));
  const RunOptions options{.policies = {"edd", "alias"}, .days = 300, .user_policies = {.plugins = {plugin}}};
  check_all_tie(nlohmann::json::parse(run({.path = round}, options).json()));
}

}  // namespace
}  // namespace tourloop::testing
