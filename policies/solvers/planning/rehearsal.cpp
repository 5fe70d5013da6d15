#include "policies/solvers/planning/rehearsal.hpp"

#include <cmath>

#include "base/parallel.hpp"
#include "policies/solvers/planning/sample_days.hpp"
#include "sim/driver.hpp"

namespace tourloop {

Rehearsal rehearse(const Scenario& scenario, const Round& round, const Start& start, const Strategy& strategy) {
  const int stops = round.size();
  const std::size_t days_a_part = stops <= 8 ? 16384 : (stops <= 24 ? 8192 : (stops <= 250 ? 1024 : 256));
  constexpr std::uint64_t first_stream = 100;
  constexpr std::size_t parts = 8;
  constexpr double students_t = 3.5;
  Atoms means(parts);
  parallel_ranges(parts, 1, [&](std::size_t part, std::size_t /*end*/) {
    SampleDays days(round, start.time, days_a_part, first_stream + part, (static_cast<double>(part) + 0.5) / parts);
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
    means[part] = {total / static_cast<double>(days_a_part), 1.0 / parts};
  });
  return {mean_of_atoms(means), students_t * std::sqrt(variance_of_atoms(means) / (parts - 1))};
}

}  // namespace tourloop
