#pragma once

#include <vector>

#include "policies/solvers/planning/discrete_distribution.hpp"
#include "policies/solvers/planning/round.hpp"

// A belief about traffic as discrete distributions, for the expectations of the recursion on a grid.
// Invariant: each keeps the mean of the distribution that it stands for.

namespace tourloop {

/// The distributions of a Roads as point masses, with the same indices.
struct DiscreteTraffic {
  struct Spread {
    explicit Spread(DiscreteDistribution masses, std::size_t coarse_count);

    DiscreteDistribution fine;
    DiscreteDistribution coarse;  ///< For pairing with the point masses of another distribution.
    double mean;
    double variance;

    [[nodiscard]] bool is_smooth() const { return tourloop::is_smooth(fine); }
  };

  DiscreteTraffic(const Roads& roads, Tails depth);

  Tails tails;
  Spread day;
  std::vector<Spread> noises;
  std::vector<Spread> delays;
  std::vector<Spread> stays;  ///< Each over its mean.

  /// Of a place whose stay is random.
  [[nodiscard]] const Spread& stay_at(const Round& round, int place) const {
    return stays[round.roads->stay_noise(round.numbers[place])];
  }
};

}  // namespace tourloop
