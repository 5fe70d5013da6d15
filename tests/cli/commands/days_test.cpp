// A traffic's `days`, from the command line. Every expected cost is worked out here by hand.

#include <array>
#include <filesystem>
#include <sstream>

#include "scenarios/days/npy.hpp"
#include "tests/cli/run_support.hpp"

namespace tourloop::testing {
namespace {

using SampledMatrix = std::array<std::array<double, 4>, 4>;

/// As a round it drives A, B, C. As a fleet, one van drives A, B, and the other C.
const std::string three_stops = R"(
start: "08:00"
stops: [Yard, {name: A, due: 15, stopover: 5}, {name: B, due: 30, weight: 2}, {name: C, due: 12}]
travel: [[0, 10, 10, 10], [10, 0, 10, 10], [10, 10, 0, 10], [10, 10, 10, 0]]
)";
const std::string as_round = "schedules: {planned: [A, B, C]}\n";
const std::string as_fleet = "vehicles: [{name: One, route: [A, B]}, {name: Two, route: [C]}]\n";

SampledMatrix sampled_matrix(std::size_t day) {
  SampledMatrix times{};
  for (std::size_t from = 0; from < 4; ++from) {
    for (std::size_t to = 0; to < 4; ++to)
      times.at(from).at(to) =
          static_cast<double>(4 + day % 7 + (day * 31 + from * 17 + to * 7) % 11) + static_cast<double>(day) / 1024;
  }
  return times;
}

std::string sampled_npy(std::size_t first, std::size_t count) {
  std::string bytes = npy_heading(count, 4, 4);
  for (std::size_t day = first; day < first + count; ++day) {
    for (const auto& row : sampled_matrix(day)) append_npy_numbers(row, bytes);
  }
  return bytes;
}

double planned_cost_on(const SampledMatrix& times, bool is_fleet) {
  const double leaves_a = times[0][1] + 5;
  const double leaves_b = leaves_a + times[1][2];
  const double leaves_c = is_fleet ? times[0][3] : leaves_b + times[2][3];
  return std::max(leaves_a - 15, 0.0) + 2 * std::max(leaves_b - 30, 0.0) + std::max(leaves_c - 12, 0.0);
}

/// A column of days.csv, for rows without a comma in a name.
std::vector<double> column_of_days(const std::string& folder, const std::string& traffic, std::size_t column) {
  std::istringstream rows(read_file(folder + "/days.csv"));
  std::vector<double> values;
  for (std::string row; std::getline(rows, row);) {
    if (!row.starts_with(traffic + ",")) continue;
    std::istringstream cells(row);
    std::string cell;
    for (std::size_t at = 0; at <= column; ++at) std::getline(cells, cell, ',');
    values.push_back(std::stod(cell));
  }
  return values;
}
constexpr std::size_t cost_column = 3;
constexpr std::size_t duration_column = 7;

std::string sampled_scenario(const TempFolder& folder, const std::string& plan, std::size_t days) {
  folder.write("sampled.npy", sampled_npy(0, days));
  return folder.write("round.yaml", three_stops + plan + "traffic: {sampled: {days: sampled.npy}}");
}

Words doubts_of(const nlohmann::json& summary, const std::string& kind) {
  Words policies;
  for (const auto& doubt : summary["verdicts"].back()["doubts"]) {
    if (doubt["kind"] == kind) policies.push_back(doubt["policy"]);
  }
  return policies;
}

TEST_CASE("days: a frozen order costs on each sampled day what arithmetic gives") {
  const std::string engine = GENERATE("direct", "simgrid");
  const bool is_fleet = GENERATE(false, true);
  const TempFolder folder;
  const auto summary =
      summary_printed_by({"run", sampled_scenario(folder, is_fleet ? as_fleet : as_round, 230), "--policy",
                          "fixed:schedule=planned", "--engine", engine, "--days", "--out", folder.path("out")});
  const std::vector<double> costs = column_of_days(folder.path("out"), "sampled", cost_column);
  REQUIRE(costs.size() == 230);
  for (std::size_t day = 0; day < costs.size(); ++day)
    CHECK(costs[day] == Approx(planned_cost_on(sampled_matrix(day), is_fleet)).margin(1e-9));
  CHECK(summary["results"][0]["recorded"] == 1);
}

TEST_CASE("days: -n plays the first of them, and never more than there are") {
  const TempFolder folder;
  const Words run{"run", sampled_scenario(folder, as_round, 9), "--policy", "fixed:schedule=planned", "-n"};
  const auto two = summary_printed_by(run + Words{"2"})["results"][0];
  CHECK(two["cost"]["mean"] ==
        Approx((planned_cost_on(sampled_matrix(0), false) + planned_cost_on(sampled_matrix(1), false)) / 2));
  CHECK(summary_printed_by(run + Words{"500"})["results"][0]["replications"] == 9);
  check_refused({"trace", folder.path("round.yaml"), "--day", "9"},
                "has 9 days, numbered from 0, so there is no day 9");
}

TEST_CASE("days: shards, a resumed run and the merged folder alone give the results of one run") {
  const TempFolder folder;
  const std::string scenario = sampled_scenario(folder, GENERATE(as_round, as_fleet), 450);
  const Words run{"run", scenario, "--policy", "robust", "--policy", "edd"};
  const std::string whole = findings_of(summary_printed_by(run));
  for (const std::string shard : {"1", "2"})
    summary_printed_by(run + Words{"--shard", shard + "/2", "--out", folder.path(shard)});
  std::filesystem::remove(folder.path("2/state/case-1"));
  summary_printed_by(run + Words{"--shard", "2/2", "--out", folder.path("2"), "--resume"});
  CHECK(findings_of(summary_printed_by({"merge", folder.path("1"), folder.path("2"), "--out", folder.path("all")})) ==
        whole);

  CHECK(run_shell(R"(rm "$1"/2/*.npy; mv "$1"/1/*.npy "$1"/)", {folder.path()}).status == 0);
  check_refused({"merge", folder.path("1"), folder.path("2"), "--out", folder.path("none")}, "no shard has days-");

  folder.write("sampled.npy", sampled_npy(1, 450));
  check_refused(run + Words{"--shard", "1/2", "--out", folder.path("1"), "--resume"}, "can't resume");
  CHECK(read_file(folder.path("all/scenario.yaml")).size() < 1500);
  CHECK(findings_of(summary_printed_by(
            {"run", folder.path("all/scenario.yaml"), "--out", folder.path("all"), "--overwrite"})) == whole);

  // Other days take the place of the folder's file.
  summary_printed_by(run + Words{"--out", folder.path("all"), "--overwrite"});
  CHECK(run_shell(R"(ls "$1" | grep -c '\.npy$')", {folder.path("all")}).out == "1\n");
}

TEST_CASE("days: only a planner that learnt from the days it is scored on is in doubt for it") {
  const TempFolder folder;
  folder.write("others.npy", sampled_npy(50, 20));
  folder.write("overlapping.npy", sampled_npy(45, 20));
  const auto summary = summary_printed_by(
      Words{"run", sampled_scenario(folder, as_round, 50), "--traffic", "sampled", "--set",
            "traffic.others.days=others.npy", "--set", "traffic.overlapping.days=overlapping.npy"} +
      Words{"--policy", "sdp", "--policy", "sdp:assume=others", "--policy", "robust:assume=overlapping"} +
      Words{"--policy", "dp", "--policy", "edd", "--policy", "hindsight"});
  CHECK(doubts_of(summary, "in_sample") == Words{"sdp", "robust:assume=overlapping"});
  CHECK_THAT(summary["verdicts"][0]["doubts"].dump(), Catch::Contains("5 of the 50 days"));
  for (const auto& result : summary["results"])
    CHECK(result["cost"]["mean"] >= summary["results"].back()["cost"]["mean"]);
  const Words believing{"run", folder.path("round.yaml"), "--policy", "sdp", "--set", "traffic.sampled.noise=1.2"};
  CHECK(doubts_of(summary_printed_by(believing), "in_sample").empty());
}

TEST_CASE("days: mend measures its saving on them only where it hasn't learnt from them") {
  const TempFolder folder;
  const Words mend{"mend", sampled_scenario(folder, as_fleet, 30), "--effort", "0.01", "--vehicles", "3"};
  const Finished learning = run_tourloop(mend);
  CHECK(learning.status == 0);
  CHECK_THAT(learning.err, Catch::Contains("drawn from its statistics") && Catch::Contains("On 20,000 days"));
  CHECK_THAT(run_tourloop(mend + Words{"--set", "traffic.sampled.noise=1"}).err, Catch::Contains("On 30 days"));
}

TEST_CASE("days: a program is told their statistics, and neither them nor their file") {
  const TempFolder folder;
  const std::string program = folder.write("listen.sh", R"(read -r hello; echo "$hello" > "$1"; exit 1)");
  run_tourloop({"run", sampled_scenario(folder, GENERATE(as_round, as_fleet), 3), "--policy", "mine", "--threads", "1",
                "--external", "mine=bash " + program + " " + folder.path("hello")});
  const std::string hello = read_file(folder.path("hello"));
  CHECK_THAT(hello, !Catch::Contains("days") && !Catch::Contains("npy"));
  const double mean = (sampled_matrix(0)[0][1] + sampled_matrix(1)[0][1] + sampled_matrix(2)[0][1]) / 3;
  CHECK(nlohmann::json::parse(hello)["scenario"]["traffic"]["sampled"]["travel"][0][1] == Approx(mean));
}

TEST_CASE("days: a logged leg takes its logged time when it leaves as logged, and meets the windows otherwise") {
  const TempFolder folder;
  folder.write("log.csv", R"(vehicle,stop,arrived,left
Van,Yard,,2026-03-04 08:10
Van,A,2026-03-04 08:30,2026-03-04 08:50
Van,B,2026-03-04 09:10,2026-03-04 09:10
Van,Yard,2026-03-04 09:25,
)");
  const std::string scenario = folder.write("round.yaml", R"(
start: "08:00"
stops: [Yard, {name: A, stopover: 10, min_stopover: 5, stopover_cost: 0}, B]
travel: [[0, 10, 10], [10, 0, 10], [10, 10, 0]]
schedules: {full: {route: [A, B], stopovers: {A: 10}}, cut: {route: [A, B], stopovers: {A: 5}}}
traffic: {past: {speed: [{from: "08:00", to: "08:50", factor: 0.5}], days: log.csv}})");
  const auto results = summary_printed_by({"run", scenario, "--policy", "fixed:schedule=full", "--policy",
                                           "fixed:schedule=cut", "--engine", GENERATE("direct", "simgrid")})["results"];
  CHECK(results[0]["duration"]["mean"] == Approx(75));
  // It leaves A at 08:40, covers 5 of the 20 by 08:50, and reaches B at 09:05.
  CHECK(results[1]["duration"]["mean"] == Approx(70));
}

TEST_CASE("days: a fleet's date replays with its starts, its waits and its queue, each counted once") {
  const TempFolder folder;
  // Red waits for the mill to open, and Blue then queues behind it. The log calls Blue otherwise.
  folder.write("log.csv", R"(vehicle,stop,arrived,left
Red,Yard,,2026-03-04 06:05
Red,Mill,2026-03-04 06:20,2026-03-04 06:55
Red,Yard,2026-03-04 07:11,
Truck 7,Yard,,2026-03-04 06:12
Truck 7,Mill 2,2026-03-04 06:35,2026-03-04 07:05
Truck 7,Yard,2026-03-04 07:22,
Red,Yard,,2026-03-05 06:20
Red,Mill,2026-03-05 06:40,2026-03-05 06:50
Red,Yard,2026-03-05 07:00,
)");
  const std::string scenario = folder.write("fleet.yaml", R"(
start: "06:00"
stops: [Yard, {name: Mill, stopover: 20, ready: "06:30"}, {name: Mill 2, place: Mill, stopover: 20}]
travel: [[0, 15], [15, 0]]
docks: {Mill: 1}
vehicles: [{name: Red, route: [Mill]}, {name: Blue, route: [Mill 2], leave: "06:10"}]
traffic: {past: {noise: 1, days: log.csv}})");
  const auto summary =
      summary_printed_by({"run", scenario, "--policy", "fixed", "--days", "--out", folder.path("out")});
  // On the second date Blue is drawn: it has the dock from 06:25 to 06:45, so Red queues for 5.
  CHECK_THAT(column_of_days(folder.path("out"), "past", duration_column),
             Catch::Matchers::Approx(std::vector<double>{66 + 70, 45 + 50}));
  CHECK(summary["results"][0]["recorded"] == 0.75);
  CHECK(summary["results"][0]["vehicles"][1]["recorded"] == 0.5);
  const Words trace{"trace", scenario, "--policy", "fixed", "--day"};
  CHECK_THAT(run_tourloop(trace + Words{"0"}).out, Catch::Contains("reaches Mill 2 after 23 (planned: 15)"));
  CHECK_THAT(run_tourloop(trace + Words{"1"}).out, Catch::Contains("reaches Mill 2 after 15 (drawn; planned: 15)"));
}

/// Tours of A, B, C from `first` March on, whose legs take `usual` minutes or a fifth more.
std::string log_of_march(int first, int days, int usual) {
  std::string log = "depart,from,to,minutes\n";
  const std::array stops{"Yard", "A", "B", "C", "Yard"};
  for (int day = first; day < first + days; ++day) {
    for (std::size_t leg = 0; leg < 4; ++leg) {
      log += "2026-03-" + std::to_string(day) + " " + std::to_string(8 + leg) + ":00," + stops.at(leg) + "," +
             stops.at(leg + 1) + "," + std::to_string((day + leg) % 2 == 0 ? usual : usual + usual / 5) + "\n";
    }
  }
  return log;
}

TEST_CASE("days: a backtest gives the cost on the log beside what the fit foretold, and the share recorded") {
  const TempFolder folder;
  const Words fit{"fit", folder.write("round.yaml", three_stops + as_round),
                  folder.write("fitted.csv", log_of_march(10, 10, 10)), "--replay"};
  const Words run{"run", folder.path("both.yaml"), "--policy", "fixed:schedule=planned", "--policy", "robust"};
  folder.write("both.yaml", run_tourloop(fit + Words{folder.write("later.csv", log_of_march(20, 2, 20))}).out);
  const auto summary = summary_printed_by(run);
  const auto& replayed = summary["results"][2];
  // The stops are done at 25, 49 and 69 on one day, and at 29, 49 and 73 on the other.
  CHECK(replayed["cost"]["mean"] == Approx((10 + 38 + 57 + 14 + 38 + 61) / 2.0));
  CHECK(replayed["recorded"] == 1);
  CHECK(replayed["foretold"]["mean"] == Approx(summary["results"][0]["cost"]["mean"].get<double>()));
  CHECK(summary["results"][3]["recorded"] < 1);
  CHECK(doubts_of(summary, "in_sample").empty());
  CHECK_THAT(summary["verdicts"][1]["answer"].dump(),
             Catch::Contains("is more than the luck") && !Catch::Contains("logged starts"));
  const Finished early = run_tourloop(run + Words{"--set", "start=07:00"});
  CHECK_THAT(early.out, Catch::Contains("for the logged starts") && Catch::Contains("start_delay"));
  CHECK_THAT(run_tourloop(run).out, Catch::Contains("legs recorded"));

  const Finished same_log = run_tourloop(fit + Words{folder.path("fitted.csv")});
  CHECK_THAT(same_log.err, Catch::Contains("of dates that the traffic is fitted to"));
  folder.write("both.yaml", same_log.out);
  CHECK(doubts_of(summary_printed_by(run), "in_sample") == Words{"robust"});
}

TEST_CASE("days: check tells the number of days that run plays under each traffic") {
  const TempFolder folder;
  const std::string scenario = sampled_scenario(folder, as_round, 12);
  const auto checked = [&](const Words& flags) { return run_tourloop(Words{"check", scenario} + flags).out; };
  CHECK_THAT(checked({}), Catch::Contains("(12 days, seed 1)"));
  CHECK_THAT(checked({"--set", "replications=5"}), Catch::Contains("(5 days, seed 1)"));
  CHECK_THAT(checked({"--set", "replications=50", "--set", "traffic.late={start_delay: 5}"}),
             Catch::Contains("(12 days of sampled and 50 days of late, seed 1)"));
}

}  // namespace
}  // namespace tourloop::testing
