#include <memory>
#include "policies/planner.hpp"
#include "scenarios/document.hpp"
#include "scenarios/fit.hpp"
#include "scenarios/text/csv.hpp"
#include "tests/scenarios/helpers.hpp"

namespace tourloop::testing {
namespace {

TextFile public_file(const std::string& name) {
  Report report;
  return read_text_file(TOURLOOP_SHARED_DIR "/data/" + name, 1U << 24U, report);
}

/// The rows below the header.
std::vector<CsvRow> public_table(const std::string& name) {
  const TextFile file = public_file(name);
  std::vector<CsvRow> rows;
  for (CsvReader reader(file, ','); const CsvRow* const row = reader.next();) {
    if (row->line > 1) rows.push_back(*row);
  }
  return rows;
}

double solved_cost(const std::string& name, const ImportRequest& options, const std::string& policy) {
  const Registry registry;
  const auto scenario = std::make_shared<const Scenario>(imported(public_file(name).text, options).scenario);
  return Planner(registry).solve(scenario, Traffic{}, policy)->facts().predicted_cost.value();
}

void check_tsptw(std::size_t most_stops) {
  const ImportRequest makespan{.overrides = {"stops.*.weight=1e6", "stops.depot.due=0", "stops.depot.weight=1"}};
  const ImportRequest travel_time{.overrides = {"stops.*.weight=1e6", "travel_cost=1"}};
  const std::vector<CsvRow> optima = public_table("tsptw/optima.csv");
  REQUIRE(optima.size() == 51);
  for (const CsvRow& row : optima) {
    const std::string name = "tsptw/" + row.cells[0];
    const std::size_t stops = std::stoul(row.cells[1]);
    CAPTURE(name);
    CHECK(imported(public_file(name).text).scenario.stops.size() == stops + 1);
    for (const std::string policy : {"fixed", "dp"}) {
      if (stops > most_stops || (policy == "dp" && stops > 18)) continue;
      CAPTURE(policy);
      CHECK(solved_cost(name, makespan, policy) == Approx(std::stod(row.cells[2])).epsilon(0).margin(0.001));
      CHECK(solved_cost(name, travel_time, policy) == Approx(std::stod(row.cells[3])).epsilon(0).margin(0.01));
    }
  }
}

void check_tsplib(int most_stops) {
  for (const CsvRow& row : public_table("tsplib/optima.csv")) {
    const std::string name = "tsplib/" + row.cells[0];
    const int stops = imported(public_file(name).text).scenario.size() - 1;
    if (stops > most_stops) continue;
    CAPTURE(name);
    const double ratio = solved_cost(name, {}, "fixed") / std::stod(row.cells[1]);
    CHECK(ratio >= 1);
    CHECK(ratio <= (stops <= 20 ? 1 : stops <= 60 ? 1.01 : 1.03));
  }
}

TEST_CASE("small TSPTW instances give both published values") { check_tsptw(13); }
TEST_CASE("all TSPTW instances give both published values", "[.published]") { check_tsptw(1000); }
TEST_CASE("small TSPLIB instances give their optima") { check_tsplib(16); }
TEST_CASE("all TSPLIB instances come near their optima", "[.published]") { check_tsplib(1000); }

TEST_CASE("the planned routes of Solomon's instances add up to the published costs") {
  const auto [name, routes, published] =
      GENERATE(table<std::string, int, double>({{"C101", 10, 827.3}, {"R101", 20, 1637.7}, {"RC201", 9, 1261.8}}));
  double total = 0;
  for (int route = 1; route <= routes; ++route) {
    total +=
        solved_cost("solomon/" + name + ".txt", {.solution = public_file("solomon/" + name + ".sol"), .route = route},
                    "fixed:schedule=planned");
  }
  CHECK(total == Approx(published).epsilon(1e-9));

  const Scenario fleet = imported(public_file("solomon/" + name + ".txt").text,
                                  {.solution = public_file("solomon/" + name + ".sol"), .all_routes = true})
                             .scenario;
  CHECK(std::ssize(fleet.vehicles) == routes);
  CHECK(fleet.size() == 101);
  CHECK(driving_of(fleet) == Approx(published).epsilon(1e-9));
}

TEST_CASE("C101 in LKH-3's dialect has the times and windows of the original") {
  const Scenario original = imported(public_file("solomon/C101.txt").text).scenario;
  Scenario dialect = imported(public_file("solomon/C101.25.3.vrptw").text).scenario;
  REQUIRE(dialect.size() == 26);
  for (int stop = 0; stop < 26; ++stop) {
    dialect.stops[stop].name = original.stops[stop].name;
    CHECK(dialect.stops[stop] == original.stops[stop]);
    CHECK(dialect.travel[stop] ==
          std::vector<double>(original.travel[stop].begin(), original.travel[stop].begin() + 26));
  }
}

TEST_CASE("the routing engines' own samples are read") {
  const std::string folder = "routing-engines/";
  CHECK(solved_cost(folder + "vroom/example_2.json", {.solution = public_file(folder + "vroom/example_2_sol.json")},
                    "fixed:schedule=planned") == 5461);
  CHECK(driving_of(imported(public_file(folder + "vroom/example_2.json").text,
                            {.solution = public_file(folder + "vroom/example_2_sol.json"), .all_routes = true})
                       .scenario) == 5461);
  CHECK(imported(public_file(folder + "vroom/example_1.json").text).scenario.stops[1].due == 7200);
  const std::string path = TOURLOOP_SHARED_DIR "/data/" + folder;
  CHECK(imported("name\na\nb\nc", {.travel = path + "osrm/table_response_full.json"}).scenario.travel[0] ==
        std::vector{0.0, 0.65, 0.78});
  CHECK(imported("name\na\nb", {.travel = path + "valhalla/sources_to_targets.json"}).scenario.travel ==
        Times{{0, 1.75}, {1.8, 0}});
}

Scenario taxi_zones() {
  const ScenarioSource source =
      ScenarioSource::from_text("start: '08:00'\nstops: zones.csv", "zones", TOURLOOP_SHARED_DIR "/data/taxi");
  Report report;
  return read_scenario(source.document(), report, TravelNeed::optional);
}

TripLog taxi_trips(const std::string& name, std::optional<Range> seconds, const TripFormat& format = {}) {
  Report report;
  TripLog log =
      read_trips(DataFile::of_text(public_file("taxi/" + name)), StopNames(taxi_zones().stops), format, report);
  drop_implausible(log, seconds);
  return log;
}

TEST_CASE("a fit to the raw taxi trips of 2018 foretells those of 2019") {
  const auto shape = GENERATE(as<std::optional<NoiseShape>>(), std::nullopt, NoiseShape::lognormal);
  Report report;
  const Scenario fitted =
      fit_traffic(taxi_zones(), taxi_trips("trips-2018.csv", {}), {.shape = shape}, report).scenario;
  const Calibration result =
      calibrate(fitted, fitted.traffics.back(), taxi_trips("trips-2019.csv", Range{60, 3600}).trips);
  CHECK(result.trips > 22'000);
  CHECK(result.within_90 == Approx(0.9).margin(0.02));
  CHECK(result.log_error <= 0.455);
}

TEST_CASE("the monthly taxi file is read as published") {
  const TripLog log = taxi_trips("yellow_tripdata_sample_2019-03.csv", Range{0, 1e6},
                                 {.columns = {{"depart", "pickup_datetime"},
                                              {"arrive", "dropoff_datetime"},
                                              {"from", "pickup_location_id"},
                                              {"to", "dropoff_location_id"}}});
  // The extract of 2019 holds the same trips, with their durations worked out.
  constexpr int first_of_march = 17956;
  const auto march_seconds = [](const TripLog& trips) {
    double total = 0;
    for (const Trip& trip : trips.trips)
      total += trip.day >= first_of_march && trip.day < first_of_march + 31 ? trip.seconds : 0;
    return total;
  };
  CHECK(log.rows == 10'000);
  CHECK(march_seconds(log) == march_seconds(taxi_trips("trips-2019.csv", Range{0, 1e6})));
}

}  // namespace
}  // namespace tourloop::testing
