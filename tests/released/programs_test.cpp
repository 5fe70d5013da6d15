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

TEST_CASE("an external policy of 0.1.0 gives the figures that it gave") {
  const std::string program = "mine=" PYTHON " " + released("examples/external/earliest_due.py");
  check_still_holds(released_json("external.json"),
                    summary_printed_by({"run", released("round.yaml"), "-n", "100", "--external", program, "--policy",
                                        "fixed", "--policy", "dp", "--policy", "edd", "--policy", "mine"}));
}

TEST_CASE("the example programs of 0.1.0 build and answer") {
  const Finished experiment = Process({EXPERIMENT, released("round.yaml")}).wait();
  CHECK(experiment.status == 0);
  CHECK_THAT(experiment.out, Contains("calm: dp costs ") && Contains("rush: dp costs "));
  const Finished dispatcher = Process({DISPATCHER, example_path("genova.yaml")}, "99 62 70 70").wait();
  CHECK(dispatcher.status == 0);
  CHECK_THAT(dispatcher.out, Contains("At time 0, drive to Piacenza") && Contains("At time 231, drive to Torino"));
}

TEST_CASE("the example plug-in, built with the headers of 0.1.0, plays as edd does") {
  const std::string engine = GENERATE("direct", "simgrid");
  check_all_tie(summary_printed_by({"run", released("round.yaml"), "-n", "300", "--engine", engine, "--plugin",
                                    EXAMPLE_PLUGIN, "--policy", "edd", "--policy", "earliest_due"}));
  check_refused({"solve", released("round.yaml"), "--plugin", EXAMPLE_PLUGIN, "--policy", "earliest_due:margin=x"},
                "margin takes a number");
}

TEST_CASE("a plug-in of 0.1.0 reads every field of its request") {
  const auto solved = summary_printed_by({"solve", released("round.yaml"), "--plugin", PROBE_PLUGIN, "--traffic",
                                          "calm", "--policy", "relay:word=hello", "--visited", "Mill", "--time", "45"});
  CHECK(solved.at("notes").at(0) ==
        "Friday 1 28800 1 1 0.1 5 33 0 1200 7 1 | Clinic 105 30 4 15 5 3 45.07 7.69 | 0.3 0.15 20 0.05 0.6 2 | "
        "2 nominal calm hello 3 45");
  CHECK(solved.contains("decisions"));
  check_refused({"run", released("round.yaml"), "--plugin", PROBE_PLUGIN, "--policy", "relay:stop=Clinik"},
                R"(did you mean "Clinic")");
}

TEST_CASE("a plug-in of 0.1.0 can build on the built-in policies, through the command and the library") {
  const Words run_words{"run", released("round.yaml"), "-n", "300", "--plugin", PROBE_PLUGIN};
  check_all_tie(summary_printed_by(run_words + Words{"--policy", "sdp", "--policy", "relay"}));
  const RunOptions options{.policies = {"edd", "alias"}, .days = 300, .user_policies = {.plugins = {PROBE_PLUGIN}}};
  check_all_tie(nlohmann::json::parse(run({.path = released("round.yaml")}, options).json()));
}

}  // namespace
}  // namespace tourloop::testing
