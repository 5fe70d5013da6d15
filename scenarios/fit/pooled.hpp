#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "scenarios/fit/groups.hpp"

namespace tourloop {

struct Pooled {
  std::vector<double> by_group;
  double overall = 0;
};

/// Each group's mean of `value(trip's index)`, drawn to the overall mean as a one-way analysis of variance suggests.
/// A group's only trip has no residual, and doesn't count.
template <class Value>
Pooled pool_over_groups(const Groups& groups, Value value) {
  const std::vector<double> means = groups.means(value);
  const std::vector<double> squares =
      groups.means([&](std::size_t trip) { return std::pow(value(trip) - means[groups.of_trip[trip]], 2); });
  const auto size = [&](std::size_t group) { return groups.sizes[group] > 1 ? groups.sizes[group] : 0; };
  double trips = 0;
  double counted_groups = 0;
  double within = 0;
  Pooled pooled;
  for (std::size_t group = 0; group < groups.count(); ++group) {
    trips += size(group);
    counted_groups += size(group) > 0 ? 1 : 0;
    within += size(group) * squares[group];
    pooled.overall += size(group) * means[group];
  }
  pooled.overall /= trips;
  within /= trips - counted_groups;
  double excess = -(counted_groups - 1) * within;
  for (std::size_t group = 0; group < groups.count(); ++group)
    excess += size(group) * std::pow(means[group] - pooled.overall, 2);
  const double between = std::max(excess / trips, 0.0);

  // Two trips lie equally far from their mean, which looks like certainty about their spread.
  constexpr double least_pooled_trips = 5;
  const double pooled_trips = between > 0 ? std::max(within / between, least_pooled_trips) : never;
  for (std::size_t group = 0; group < groups.count(); ++group) {
    pooled.by_group.push_back(pooled.overall +
                              size(group) / (size(group) + pooled_trips) * (means[group] - pooled.overall));
  }
  return pooled;
}

}  // namespace tourloop
