#include "policies/solvers/planning/rehearsal.hpp"

#include <array>
#include <numeric>

#include "base/parallel.hpp"
#include "policies/solvers/planning/sample_days.hpp"
#include "sim/driver.hpp"

namespace tourloop {

double rehearsed_cost(const Scenario& scenario, const Round& round, const Start& start, const Strategy& strategy) {
  const int stops = round.size();
  const std::size_t days_a_part = stops <= 8 ? 32768 : (stops <= 24 ? 16384 : (stops <= 250 ? 2048 : 512));
  constexpr std::uint64_t first_stream = 100;
  std::array<double, 4> totals{};
  parallel_ranges(totals.size(), 1, [&](std::size_t part, std::size_t /*end*/) {
    SampleDays days(round, start.time, days_a_part, first_stream + part);
    const auto policy = strategy.make_policy();
    Driver driver(*policy, "rehearsal");
    Tour tour(scenario);
    Start day_start = start;
    double total = 0;
    for (std::size_t day = 0; day < days.size(); ++day) {
      day_start.time = days.starts()[day];
      driver.begin_day(tour, day_start);
      drive(tour, driver, [&](const Tour& now) {
        return arrival_after(*round.roads, now,
                             days.leg(round.places[now.at()], round.places[now.heading()]).work(day));
      });
      total += tour.outcome().cost();
    }
    totals[part] = total;
  });
  return std::accumulate(totals.begin(), totals.end(), 0.0) / static_cast<double>(totals.size() * days_a_part);
}

}  // namespace tourloop
