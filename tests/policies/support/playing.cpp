#include "tests/policies/support/playing.hpp"

#include <algorithm>
#include <cmath>

#include "policies/planner.hpp"
#include "sim/engines/driver.hpp"
#include "tests/support/catch.hpp"

namespace tourloop::test {

std::shared_ptr<const Strategy> solved(const Scenario& scenario, const std::string& policy, const Traffic& traffic,
                                       const Start& start) {
  static const Registry registry;
  return Planner(registry).solve(std::make_shared<const Scenario>(scenario), traffic, policy, start);
}

double predicted(const Scenario& scenario, const std::string& policy, const Traffic& traffic, const Start& start) {
  return solved(scenario, policy, traffic, start)->facts().predicted_cost.value();
}

Drive driven(const Scenario& scenario, const Strategy& strategy, const Traffic& traffic, const Start& start) {
  const Roads roads(scenario, traffic);
  Driver driver(strategy, "under test");
  const Tour tour = play_mean_day(scenario, roads, driver, start);
  Drive drive;
  for (const Visit& visit : tour.visits()) {
    if (visit.stop != 0) drive.order.push_back(visit.stop);
  }
  drive.visits = tour.visits();
  drive.cost = tour.outcome().cost();
  return drive;
}

std::vector<double> daily_costs(const Scenario& scenario, const Strategy& strategy, const Traffic& traffic, int days) {
  const World world(scenario, traffic, /*seed=*/1);
  Outcomes outcomes;
  make_direct_engine(world, strategy, "under test")->run(0, days, outcomes);
  std::vector<double> costs;
  costs.reserve(days);
  for (const DayOutcome& day : outcomes.days) costs.push_back(day.cost());
  return costs;
}

Estimate estimate_of(std::vector<double> costs, const std::vector<double>& less) {
  for (std::size_t day = 0; day < less.size(); ++day) costs[day] -= less[day];
  const auto days = static_cast<double>(costs.size());
  Estimate estimate;
  for (const double cost : costs) estimate.mean += cost / days;
  for (const double cost : costs) estimate.error += (cost - estimate.mean) * (cost - estimate.mean);
  estimate.error = 3 * std::sqrt(estimate.error) / days;
  return estimate;
}

void check_prediction(const Scenario& scenario, const std::string& policy, const Traffic& traffic, int days) {
  CAPTURE(policy, traffic.name);
  const auto strategy = solved(scenario, policy, traffic);
  const double margin = strategy->facts().prediction_margin.value();
  const Estimate played = estimate_of(daily_costs(scenario, *strategy, traffic, days));
  // Four standard errors, as there are hundreds of these checks.
  const double allowed = std::min(margin, 0.01 * played.mean) + played.error * 4 / 3;
  CHECK(strategy->facts().predicted_cost.value() == Approx(played.mean).epsilon(0).margin(allowed + 1e-3));
  CHECK(margin <= 0.02 * played.mean + played.error + 0.01);
}

}  // namespace tourloop::test
