#pragma once

#include <cstdint>
#include <map>
#include <mutex>
#include <optional>
#include <vector>

#include "policies/solvers/planning/discrete_distribution.hpp"
#include "policies/solvers/planning/round.hpp"

// The strata of a Latin hypercube sample: all that samples of one size have in common.
// Invariant: slices are ascending, equally likely, and never change once they are made.

namespace tourloop {

/// The slices of each random quantity of a round's belief. Each takes some hundred quantiles, and is made when first
/// asked for. Threads may share one.
class SampleSlices {
 public:
  enum class Quantity { start, day, vehicle_day, shared_stay, noise, delay, stay };

  /// `size` is a power of two, at least 64. With no `time` the days begin at the belief's start delay. A slice counts
  /// as its mean, which blends a rare value with usual ones; or as the value `along` of the way through it.
  /// `round` must outlive it.
  SampleSlices(const Round& round, std::optional<double> time, std::size_t size, std::optional<double> along = {});

  [[nodiscard]] const Round& round() const { return round_; }
  /// `kind` is the roads' number for a noise, for incidents or for a stay's noise.
  [[nodiscard]] const std::vector<double>& of(Quantity quantity, int kind = 0) const;
  /// By dimension, for the first few: the slice that each Sobol point falls in.
  [[nodiscard]] const std::vector<std::vector<std::uint32_t>>& sobol_ranks() const { return sobol_ranks_; }
  /// The dimensions before this are drawn once a day.
  [[nodiscard]] std::size_t first_of_stops() const { return round_.roads->has_shared_stays() ? 4 : 2; }

 private:
  [[nodiscard]] DiscreteDistribution masses_of(Quantity quantity, int kind) const;

  const Round& round_;
  std::optional<double> time_;
  std::size_t size_;
  std::optional<double> along_;
  std::vector<std::vector<std::uint32_t>> sobol_ranks_;
  mutable std::mutex mutex_;
  mutable std::map<std::pair<Quantity, int>, std::vector<double>> slices_;
};

}  // namespace tourloop
