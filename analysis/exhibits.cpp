#include "analysis/exhibits.hpp"

#include <algorithm>
#include <cmath>

#include "sim/tour.hpp"

namespace tourloop {
namespace {

Timeline replay(Tour& tour, const World& world, const Day& day) {
  tour.begin(world, day);
  while (const auto next = tour.depart()) {
    tour.arrive(world.roads().speed(tour.at(), *next).arrival(tour.time(), world.work(day, tour.at(), *next)));
  }
  return {day.start_delay, tour.visits(), tour.outcome().cost()};
}

/// The day on which the policies' costs are nearest, all told, to each one's own percentile.
const SampleDay& day_at_percentile(const std::vector<SampleDay>& days, std::size_t percent) {
  std::vector<double> distances(days.size());
  for (std::size_t policy = 0; policy < days.front().timelines.size(); ++policy) {
    std::vector<double> costs(days.size());
    std::ranges::transform(days, costs.begin(), [&](const SampleDay& day) { return day.timelines[policy].cost; });
    std::ranges::sort(costs);
    const double aim = costs[(costs.size() * percent + 99) / 100 - 1];
    const double spread = costs.back() - costs.front();
    if (spread == 0) continue;
    for (std::size_t day = 0; day < days.size(); ++day) {
      distances[day] += std::abs(days[day].timelines[policy].cost - aim) / spread;
    }
  }
  return days[std::ranges::min_element(distances) - distances.begin()];
}

/// Drops the points that a chart couldn't show, but keeps both ends.
void thin_out(std::vector<DecisionTable::Point>& points) {
  constexpr std::size_t most_points = 400;
  if (points.size() <= most_points) return;
  const double least_step = (points.back().time - points.front().time) / most_points;
  std::vector<DecisionTable::Point> kept{points.front()};
  for (std::size_t i = 1; i + 1 < points.size(); ++i) {
    if (points[i + 1].time - kept.back().time > least_step) kept.push_back(points[i]);
  }
  kept.push_back(points.back());
  points = std::move(kept);
}

}  // namespace

Exhibits gather_exhibits(const Experiment& experiment, const World& world,
                         const std::vector<std::shared_ptr<const Strategy>>& strategies) {
  Exhibits exhibits;
  exhibits.days_sampled = std::min<std::int64_t>(experiment.days, world.scenario().size() <= 32 ? 100 : 40);
  std::vector<SampleDay> days;
  for (std::int64_t day = 0; day < exhibits.days_sampled; ++day) {
    days.push_back({day, std::vector<Timeline>(strategies.size())});
  }
  for (std::size_t index = 0; index < strategies.size(); ++index) {
    auto& decisions = exhibits.decisions.emplace_back(strategies[index]->decisions());
    if (decisions) thin_out(decisions->cost_to_go);
    if (strategies[index]->facts().bound) continue;
    const std::unique_ptr<Policy> policy = strategies[index]->make_policy();
    Tour tour(world.scenario(), *policy, experiment.policies[index]);
    const std::string task = "replaying days of " + experiment.policies[index];
    for (SampleDay& day : days) {
      if (experiment.progress)
        experiment.progress(task, static_cast<double>(day.day) / static_cast<double>(days.size()));
      day.timelines[index] = replay(tour, world, world.day(day.day));
    }
  }
  exhibits.typical = day_at_percentile(days, 50);
  exhibits.bad = day_at_percentile(days, 95);
  return exhibits;
}

}  // namespace tourloop
