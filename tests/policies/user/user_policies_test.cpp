#include <chrono>
#include <csignal>
#include <fstream>
#include <sstream>
#include <thread>

#include "tests/support/json.hpp"

namespace tourloop::testing {
namespace {

using Catch::Contains;
using Fault = std::pair<std::string, std::string>;

const std::string python_example = "python=" PYTHON " '" TOURLOOP_SOURCE_DIR "/examples/external/earliest_due.py'";
const std::string state_on_day_3 = R"(on day 3, at "Alessandria" at time )";

std::vector<std::string> run_on_genova(const std::vector<std::string>& flags) {
  std::vector<std::string> words{"run", example_path("genova-stopovers.yaml"), "--traffic", "incidents"};
  words.insert(words.end(), flags.begin(), flags.end());
  return words;
}

std::string faulty_program(const std::string& fault, const TempFolder& folder) {
  return "mine=" PYTHON " '" TOURLOOP_SOURCE_DIR "/tests/policies/user/faulty_program.py' " + fault + " " +
         folder.path();
}

template <class Condition>
bool becomes_true(const Condition& condition) {
  for (int tries = 0; tries < 2000 && !condition(); ++tries) std::this_thread::sleep_for(std::chrono::milliseconds(10));
  return condition();
}

/// A process that was killed after its parent is a zombie until init collects it.
bool is_running(const std::string& id) {
  std::string stat;
  return std::getline(std::ifstream("/proc/" + id + "/stat"), stat) && stat.find(") Z ") == std::string::npos;
}

void check_nothing_is_left(const TempFolder& folder) {
  std::istringstream ids(read_file(folder.path("ids")));
  for (std::string id; ids >> id;) CHECK(becomes_true([&] { return !is_running(id); }));
}

}  // namespace

TEST_CASE("the example plug-in and the Python example give the results of edd") {
  const std::string engine = GENERATE("direct", "simgrid");
  const std::string change = GENERATE("stops.Milano.ready=170", "due_at=arrival", "stops.Torino.due=null");
  CAPTURE(engine, change);
  auto results = tourloop_json(
      run_on_genova({"-n", "100", "--engine", engine, "--set", change, "--plugin", EXAMPLE_PLUGIN, "--external",
                     python_example, "--policy", "edd", "--policy", "earliest_due", "--policy", "python"}))["results"];
  REQUIRE(results.size() == 3);
  CHECK(results[0]["cost"]["sd"] > 0);
  for (auto& result : results) result.erase("policy");
  CHECK(results[1] == results[0]);
  CHECK(results[2] == results[0]);
}

TEST_CASE("users' policies give the same results on one thread and on two") {
  const auto results_on = [](const std::string& threads) {
    return tourloop_json(run_on_genova({"-n", "2500", "--threads", threads, "--plugin", EXAMPLE_PLUGIN, "--external",
                                        python_example, "--policy", "earliest_due", "--policy", "python"}))["results"];
  };
  CHECK(results_on("1") == results_on("2"));
}

TEST_CASE("a plug-in's policy is listed, traced and solved, and has its options checked") {
  const std::string round = example_path("genova-stopovers.yaml");
  CHECK_THAT(run_tourloop({"policies", "--plugin", EXAMPLE_PLUGIN}).out, Contains("margin=TIME"));
  const auto traces = tourloop_json(
      {"trace", round, "--plugin", EXAMPLE_PLUGIN, "--policy", "edd", "--policy", "earliest_due"})["traces"];
  CHECK(traces[1]["events"] == traces[0]["events"]);

  const auto first_stopover = [&](const std::string& policy) {
    return tourloop_json({"solve", round, "--plugin", EXAMPLE_PLUGIN, "--policy", policy})["plan"][0]["stopover"];
  };
  CHECK(first_stopover("earliest_due:margin=1000") < first_stopover("earliest_due"));
  for (const auto& [policy, message] : {Fault{"earliest_due:margin=x", "margin takes a number"},
                                        Fault{"earliest_due:margn=1", R"(did you mean "margin")"}}) {
    const Finished finished = run_tourloop({"solve", round, "--plugin", EXAMPLE_PLUGIN, "--policy", policy});
    CHECK(finished.status == 2);
    CHECK_THAT(finished.err, Contains(message));
  }
}

TEST_CASE("a plug-in's failure ends the run with status 4, and names the policy, the day and the state") {
  const std::string engine = GENERATE("direct", "simgrid");
  const auto [fault, message] = GENERATE(
      Fault{"visited", "already visited"}, Fault{"stopover", "a stopover of -1"}, Fault{"nan", "a stopover of nan"},
      Fault{"throw", "threw: out of ideas"}, Fault{"input_error", "threw: out of ideas"},
      Fault{"abort", "crashed with signal 6"}, Fault{"crash", "crashed with signal 11"},
      Fault{"recurse", "crashed with signal 11"}, Fault{"exit", "called exit"}, Fault{"hang", "within 0.5 s"});
  CAPTURE(engine, fault);
  const Finished finished =
      run_tourloop(run_on_genova({"--engine", engine, "--plugin", FAULTY_PLUGIN, "--policy", "faulty:fault=" + fault,
                                  "-n", "10", "--policy-timeout", fault == "hang" ? "0.5" : "20"}));
  CHECK(finished.status == 4);
  CHECK_THAT(finished.err, Contains("policy \"faulty") && Contains("on day 3, at \"") &&
                               Contains("\"Torino\" unvisited") && Contains(message));
  CHECK(finished.out.empty());
}

TEST_CASE("a plug-in's failure before the first day gives status 4 too") {
  const auto [option, message] =
      GENERATE(Fault{"solving=throw", "while solving: threw"}, Fault{"solving=crash", "while solving: crashed"},
               Fault{"fault=no_policy", "returned no policy"});
  const Finished finished = run_tourloop(run_on_genova({"--plugin", FAULTY_PLUGIN, "--policy", "faulty:" + option}));
  CHECK(finished.status == 4);
  CHECK_THAT(finished.err, Contains(message));
}

TEST_CASE("a library that is no plug-in of this version is refused by name") {
  const auto [path, message] =
      GENERATE(Fault{LATER_PLUGIN, "built for version 99"}, Fault{"absent.so", "No such file"},
               Fault{example_path("genova.yaml"), "can't load it"}, Fault{INSTALLED_LIBRARY, "no entry point"});
  const Finished finished = run_tourloop({"policies", "--plugin", path});
  CHECK(finished.status == 2);
  CHECK_THAT(finished.err, Contains("plug-in " + path) && Contains(message));
}

TEST_CASE("a user's policy can't take a name that is in use, or none") {
  CHECK(run_tourloop({"policies", "--plugin", EXAMPLE_PLUGIN, "--plugin", EXAMPLE_PLUGIN}).status == 2);
  for (const char* external : {"dp=true", "=true", "mine=", "mine"}) {
    CHECK(run_tourloop({"policies", "--external", external}).status == 2);
  }
}

TEST_CASE("an external program is sent the messages of protocol 1, and nothing that it started outlives the run") {
  const TempFolder folder;
  const std::string round = R"(
stops: [{name: D}, {name: A, due: 5, stopover: 2}]
travel: [[0, 10], [7, 0]]
seed: 5)";
  tourloop_json({"run", "-", "-n", "1", "--external", faulty_program("record", folder), "--policy", "mine"}, round);
  std::istringstream sent(read_file(folder.path("sent")));
  std::vector<nlohmann::json> lines;
  for (std::string line; std::getline(sent, line);) lines.push_back(nlohmann::json::parse(line));
  REQUIRE(lines.size() == 4);
  CHECK(lines[0]["protocol"] == 1);
  CHECK(lines[0]["traffic"] == "nominal");
  CHECK(lines[0]["scenario"]["travel"] == R"([[0, 10], [7, 0]])"_json);
  CHECK_FALSE(lines[0]["scenario"].contains("seed"));
  CHECK(
      lines[1] ==
      R"({"type": "depart", "day": 0, "purpose": "counted", "time": 0, "at": 0, "unvisited": [1], "allowed": [1]})"_json);
  CHECK(
      lines[2] ==
      R"({"type": "arrive", "day": 0, "purpose": "counted", "time": 10, "at": 1, "unvisited": [], "travelled": 10})"_json);
  CHECK(lines[3] == R"({"type": "end", "day": 0, "purpose": "counted", "cost": 7})"_json);
  check_nothing_is_left(folder);
}

TEST_CASE("an external program's failure ends the run with status 4, and leaves no process") {
  const std::string engine = GENERATE("direct", "simgrid");
  const auto [fault, message] = GENERATE(
      Fault{"visited", state_on_day_3}, Fault{"stopover", "a stopover of 1000000"},
      Fault{"nonsense", "printed \"thinking...\""}, Fault{"fraction", "WHOLE_NUMBER"}, Fault{"name", state_on_day_3},
      Fault{"flood", "without ending the line"}, Fault{"die", "exited with status 7"},
      Fault{"hang", "did not answer within 1 s"}, Fault{"protocol", "speaks protocol 2"});
  CAPTURE(engine, fault);
  const TempFolder folder;
  const Finished finished =
      run_tourloop(run_on_genova({"--engine", engine, "--external", faulty_program(fault, folder), "--policy", "mine",
                                  "-n", "10", "--policy-timeout", fault == "hang" ? "1" : "20"}));
  CHECK(finished.status == 4);
  CHECK_THAT(finished.err, Contains("policy \"mine\" on day ") && Contains(message));
  check_nothing_is_left(folder);
}

TEST_CASE("a command that doesn't exist is the policy's failure") {
  const Finished finished = run_tourloop(run_on_genova({"--external", "mine=/absent/program", "--policy", "mine"}));
  CHECK(finished.status == 4);
  CHECK_THAT(finished.err, Contains("exited with status 127"));
}

TEST_CASE("a hanging external program dies with a run that is killed") {
  const TempFolder folder;
  std::vector<std::string> words = run_on_genova({"--engine", GENERATE("direct", "simgrid"), "--external",
                                                  faulty_program("hang", folder), "--policy", "mine", "-n", "10"});
  words.insert(words.begin(), tourloop_path());
  Process run(words);
  REQUIRE(becomes_true([&] { return file_exists(folder.path("hanging")); }));
  run.signal(SIGKILL);
  run.wait();
  check_nothing_is_left(folder);
}

}  // namespace tourloop::testing
