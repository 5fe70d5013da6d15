#include "analysis/runs/timetable.hpp"

#include <algorithm>
#include <atomic>

#include "base/parallel.hpp"
#include "sim/driver.hpp"

namespace tourloop {
namespace {

/// The least of `values` that at least `percent` of them don't exceed. It reorders them.
double percentile_of(std::vector<double>& values, std::int64_t percent) {
  const auto place = values.begin() + (std::ssize(values) * percent + 99) / 100 - 1;
  std::nth_element(values.begin(), place, values.end());
  return *place;
}

/// By stop, then by day.
std::vector<std::vector<double>> replayed_arrivals(const Experiment& experiment, const World& world,
                                                   const Strategy& strategy, const std::string& name,
                                                   std::int64_t days) {
  constexpr std::int64_t days_at_once = 10;
  const std::string task = "timing the stops of " + name;
  std::vector arrivals(world.scenario().stops.size(), std::vector<double>(days));
  std::atomic<std::int64_t> next = 0;
  parallel_ranges(thread_count(), 1, [&](std::size_t worker, std::size_t /*end*/) {
    Driver driver(strategy, name);
    Tour tour(world.scenario());
    try {
      for (std::int64_t first = next.fetch_add(days_at_once); first < days; first = next.fetch_add(days_at_once)) {
        if (worker == 0 && experiment.progress) {
          experiment.progress(task, static_cast<double>(first) / static_cast<double>(days));
        }
        for (std::int64_t day = first; day < std::min(first + days_at_once, days); ++day) {
          play_day(tour, driver, world, world.day(day));
          for (const Visit& visit : tour.visits()) arrivals[visit.stop][day] = visit.arrival;
        }
      }
    } catch (...) {
      next = days;  // So that the other threads stop too.
      throw;
    }
  });
  return arrivals;
}

}  // namespace

std::vector<PlannedTour> planned_tours(const Experiment& experiment, const Case& one,
                                       const std::vector<std::shared_ptr<const Strategy>>& strategies) {
  const Scenario& scenario = *one.scenario;
  const Traffic& simulated = scenario.traffic(one.traffic);
  std::vector<PlannedTour> tours(strategies.size());
  for (std::size_t index = 0; index < strategies.size(); ++index) {
    if (strategies[index]->facts().bound) continue;
    const std::string& name = experiment.policies[index];
    const Roads roads(scenario, experiment.belief ? experiment.belief(scenario, simulated, name) : simulated);
    Driver driver(*strategies[index], name);
    tours[index].plan = play_mean_day(scenario, roads, driver, {}).visits();
  }
  return tours;
}

void add_arrival_bands(const Experiment& experiment, const World& world,
                       const std::vector<std::shared_ptr<const Strategy>>& strategies, std::int64_t days,
                       std::vector<PlannedTour>& tours) {
  for (std::size_t index = 0; index < tours.size(); ++index) {
    if (tours[index].plan.empty()) continue;
    for (std::vector<double>& times : replayed_arrivals(
             experiment, world, *strategies[index], experiment.policies[index], std::min(days, most_days_for_bands))) {
      tours[index].arrivals.push_back({percentile_of(times, 5), percentile_of(times, 50), percentile_of(times, 95)});
    }
  }
}

}  // namespace tourloop
