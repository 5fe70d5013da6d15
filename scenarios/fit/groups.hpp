#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <unordered_map>
#include <vector>

#include "scenarios/fit/trips.hpp"

namespace tourloop {

/// The upper one of an even number; 0 for none.
inline double median_of(std::vector<double> values) {
  if (values.empty()) return 0;
  const auto middle = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

/// Trips sorted into groups, such as legs or days. Groups are numbered as they first appear, and none is empty.
struct Groups {
  std::vector<int> of_trip;
  std::vector<double> sizes;
  std::vector<std::size_t> first_trip;

  template <class Key>
  static Groups by(std::span<const Trip> trips, Key key) {
    Groups groups;
    std::unordered_map<long, int> numbers;
    for (const Trip& trip : trips) {
      const auto [entry, fresh] = numbers.try_emplace(key(trip), static_cast<int>(groups.count()));
      if (fresh) {
        groups.sizes.push_back(0);
        groups.first_trip.push_back(groups.of_trip.size());
      }
      ++groups.sizes[entry->second];
      groups.of_trip.push_back(entry->second);
    }
    return groups;
  }

  static Groups by_leg(std::span<const Trip> trips) {
    return by(trips, [](const Trip& trip) { return (static_cast<long>(trip.from) << 16U) + trip.to; });
  }

  [[nodiscard]] std::size_t count() const { return sizes.size(); }

  /// For each group, the mean of `value(trip's index)`.
  template <class Value>
  [[nodiscard]] std::vector<double> means(Value value) const {
    std::vector<double> result(count());
    for (std::size_t trip = 0; trip < of_trip.size(); ++trip) result[of_trip[trip]] += value(trip);
    for (std::size_t group = 0; group < count(); ++group) result[group] /= sizes[group];
    return result;
  }

  /// For each group, every `value(trip's index)`.
  template <class Value>
  [[nodiscard]] std::vector<std::vector<double>> split(Value value) const {
    std::vector<std::vector<double>> result(count());
    for (std::size_t trip = 0; trip < of_trip.size(); ++trip) result[of_trip[trip]].push_back(value(trip));
    return result;
  }
};

}  // namespace tourloop
