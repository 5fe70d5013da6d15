#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "scenarios/fit/effects.hpp"
#include "tourloop/traffic.hpp"

namespace tourloop {

/// Makes noise of a given mean and spread, lognormal or in the shape that the trips show, rounded for a file.
class NoiseShapes {
 public:
  NoiseShapes(const Effects& effects, bool empirical);

  /// Whether `leg` has trips enough for a shape of its own; other legs share one.
  [[nodiscard]] bool has_own_shape(std::size_t leg) const { return leg < own_.size() && !own_[leg].empty(); }
  [[nodiscard]] Distribution noise(double mean, double cv, std::optional<std::size_t> leg = {}) const;

 private:
  std::vector<double> shared_;  ///< Equally likely factors; empty for a lognormal.
  std::vector<std::vector<double>> own_;
};

}  // namespace tourloop
