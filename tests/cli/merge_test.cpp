#include "analysis/answer/findings.hpp"
#include "analysis/answer/json_summary.hpp"
#include "analysis/runs/saved_state.hpp"
#include "tests/cli/run_support.hpp"

namespace tourloop::testing {
namespace {

using Catch::Contains;

/// Runs shard `index` of 3, and returns its folder.
std::string run_shard(const TempFolder& folder, const Words& run, int index, const std::string& prefix = "shard-") {
  std::string path = folder.path(prefix + std::to_string(index));
  summary_printed_by(run + Words{"--shard", std::to_string(index) + "/3", "--out", path});
  return path;
}

std::string version_1_sample(const std::string& name) { return TOURLOOP_SOURCE_DIR "/tests/cli/samples/v1/" + name; }

/// Every figure that `old` has must be in `now` too, with the same value.
void check_still_holds(const nlohmann::json& old, const nlohmann::json& now) {
  for (const auto* list : {"results", "comparisons"}) {
    const auto figures = old.at(list).flatten();
    REQUIRE(figures.size() > 1);
    for (const auto& figure : figures.items()) {
      const auto& found = now.at(list).at(nlohmann::json::json_pointer(figure.key()));
      INFO(list << figure.key());
      if (figure.value().is_number_float()) {
        CHECK(found.get<double>() == Approx(figure.value().get<double>()).epsilon(1e-9));
      } else if (!figure.value().is_null()) {
        CHECK(found == figure.value());
      }
    }
  }
}

TEST_CASE("merge: three shards give the bytes of the whole run") {
  const TempFolder folder;
  // With 150 days, two of the shards are empty.
  const Words run = study_of(GENERATE(150, 5001)) + Words{"--days", "--sweep", "travel_cost=0,1"};
  summary_printed_by({"merge", run_shard(folder, run, 3), run_shard(folder, run, 1), run_shard(folder, run, 2), "--out",
                      folder.path("merged")});
  summary_printed_by(run + Words{"--out", folder.path("whole")});
  for (const std::string name : {"summary.json", "summary.csv", "stops.csv", "days.csv", "scenario.yaml"}) {
    INFO(name);
    CHECK((read_file(folder.path("merged/" + name)) == read_file(folder.path("whole/" + name))));
  }
}

TEST_CASE("merge: a missing, repeated, foreign or unfinished shard is named") {
  const TempFolder folder;
  const Words run = study_of(1000);
  const std::string first = run_shard(folder, run, 1);
  const std::string second = run_shard(folder, run, 2);
  const std::string third = run_shard(folder, run, 3);
  const Words merge{"merge", "--out", folder.path("merged")};
  check_refused(merge + Words{first, third}, "shard 2 of 3 is missing");
  check_refused(merge + Words{first}, "shards 2 to 3 of 3 are missing");
  check_refused(merge + Words{first, second, second, third}, "shard 2/3 is repeated");
  check_refused(merge + Words{run_shard(folder, run + Words{"--seed", "2"}, 1, "seed-"), second, third},
                "seed-1 is foreign");
  check_refused(merge + Words{first, second, run_shard(folder, run + Words{"--set", "travel_cost=1"}, 3, "other-")},
                "the scenario differs");
  check_refused(merge + Words{first, second, third, folder.path("nowhere")}, "nowhere holds no run");
  check_refused({"merge", first, second, third, "--out", first, "--overwrite"}, "is one of the shards");
  REQUIRE(std::remove((third + "/state/case-2").c_str()) == 0);
  check_refused(merge + Words{first, second, third}, "shard 3/3 in " + third + " is unfinished");
  CHECK_FALSE(file_exists(folder.path("merged")));
}

TEST_CASE("shards of version 1 still merge, to the result folder of version 1") {
  const TempFolder folder;
  check_still_holds(
      summary_in(version_1_sample("result")),
      summary_printed_by({"merge", version_1_sample("shard-1"), version_1_sample("shard-2"), "--out", folder.path()}));
  const std::string old_table = read_file(version_1_sample("result/summary.csv"));
  CHECK_THAT(read_file(folder.path("summary.csv")), Catch::StartsWith(old_table.substr(0, old_table.find('\n'))));
}

TEST_CASE("the scenario in a result folder of version 1 still repeats its run") {
  // Another build may draw other days, so only the distribution must be the same.
  const auto old = summary_in(version_1_sample("result")).at("results");
  const auto now = summary_printed_by({"run", version_1_sample("result/scenario.yaml")}).at("results");
  REQUIRE(now.size() == old.size());
  for (std::size_t index = 0; index < old.size(); ++index) {
    for (const auto* field : {"traffic", "policy", "replications"}) CHECK(now[index].at(field) == old[index].at(field));
    const auto& cost = old[index].at("cost");
    const double width = cost.at("ci95")[1].get<double>() - cost.at("ci95")[0].get<double>();
    CHECK(now[index].at("cost").at("mean").get<double>() == Approx(cost.at("mean")).margin(width));
  }
}

TEST_CASE("the saved state of an interrupted run of version 1 still reads") {
  const RunRecord record = load_state(version_1_sample("interrupted"));
  CHECK_FALSE(record.finished());
  check_still_holds(summary_in(version_1_sample("interrupted")),
                    nlohmann::json::parse(summary_json(record, results_of(record))));
}

TEST_CASE("a later version resumes a run of version 1, unless a strategy has changed") {
  RunRecord record = load_state(version_1_sample("interrupted"));
  record.plan.version = "0.0.1";
  const std::int64_t saved_days = record.days();
  const TempFolder folder;
  const std::string scenario = folder.write("round.yaml", record.plan.scenario_yaml);
  const auto saved_in = [&](const std::string& name) {
    run_shell(R"(mkdir -p "$1")", {state_folder(folder.path(name))});
    save_plan(folder.path(name), record.plan);
    save_case(folder.path(name), record, 0);
    return folder.path(name);
  };
  // The run is far too long to finish, so it is stopped once it has written to its state.
  const Finished resumed = run_shell(R"sh(before=$(cat "$2"/state/* | cksum)
                                          "$3" run "$1" --out "$2" --resume --json & run=$!
                                          while kill -0 $run && [[ $(cat "$2"/state/* | cksum) == "$before" ]]; do
                                            sleep 0.1
                                          done
                                          kill -TERM $run; wait $run)sh",
                                     {scenario, saved_in("same"), tourloop_path()});
  REQUIRE(resumed.status == 130);
  CHECK(nlohmann::json::parse(resumed.out).at("resumed_days") == saved_days);

  record.cases[0].facts[0].predicted_cost = 99;
  const Finished refused = run_tourloop({"run", scenario, "--out", saved_in("changed"), "--resume"});
  CHECK(refused.status == 2);
  CHECK_THAT(refused.err, Contains("policy \"dp\" now solves to another strategy"));
}

}  // namespace
}  // namespace tourloop::testing
