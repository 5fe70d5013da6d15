#include "analysis/runs/exhibits.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/runs/fingerprint.hpp"
#include "sim/driver.hpp"

namespace tourloop {
namespace {

/// Fills in the timelines of policy `index`.
void replay(const Experiment& experiment, const World& world, const Strategy& strategy, std::size_t index,
            std::vector<SampleDay>& days) {
  Driver driver(strategy, experiment.policies[index]);
  Tour tour(world.scenario());
  const std::string task = "replaying days of " + experiment.policies[index];
  for (SampleDay& sample : days) {
    if (experiment.progress) {
      experiment.progress(task, static_cast<double>(sample.day) / static_cast<double>(days.size()));
    }
    play_day(tour, driver, world, world.day(sample.day));
    sample.timelines[index] = {tour.left_at(), tour.visits(), tour.outcome().cost()};
  }
}

Fingerprint replayed_fingerprint(const Experiment& experiment, const World& world, const Strategy& strategy,
                                 std::size_t index, std::vector<SampleDay>& days) {
  const PolicyOrigin origin = experiment.origin(index);
  if (strategy.facts().bound) return {origin.revision};
  replay(experiment, world, strategy, index, days);
  Fingerprint fingerprint = fingerprint_of(origin.revision, days, index);
  if (origin.built_in) return fingerprint;
  // A user's policy may throw dice of its own, and then its days say nothing of which strategy it is.
  replay(experiment, world, strategy, index, days);
  if (!marks_agree(fingerprint, fingerprint_of(origin.revision, days, index))) fingerprint.marks.clear();
  return fingerprint;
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

void replay_first_days(const Experiment& experiment, const World& world,
                       const std::vector<std::shared_ptr<const Strategy>>& strategies, bool with_exhibits,
                       CaseRecord& record) {
  std::vector<SampleDay> days;
  const std::int64_t count = std::min<std::int64_t>(experiment.days, world.scenario().size() <= 32 ? 100 : 40);
  for (std::int64_t day = 0; day < count; ++day) days.push_back({day, std::vector<Timeline>(strategies.size())});
  for (std::size_t index = 0; index < strategies.size(); ++index) {
    record.fingerprints.push_back(replayed_fingerprint(experiment, world, *strategies[index], index, days));
  }
  if (!with_exhibits) return;

  Exhibits& exhibits = record.exhibits.emplace();
  for (const auto& strategy : strategies) {
    auto& decisions = exhibits.decisions.emplace_back(strategy->decisions());
    if (decisions) thin_out(decisions->cost_to_go);
  }
  exhibits.days_sampled = count;
  exhibits.typical = day_at_percentile(days, 50);
  exhibits.bad = day_at_percentile(days, 95);
}

}  // namespace tourloop
