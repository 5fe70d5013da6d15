#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "scenarios/fit/effects.hpp"
#include "scenarios/fit/leg_estimates.hpp"
#include "tourloop/traffic.hpp"

namespace tourloop {

/// The mean factor of each of some parts of the sorted `residuals`, which are logarithms.
Empirical observed_shape(std::vector<double> residuals);
/// An observed shape, raised to the power that gives this cv, and scaled to this mean. Both are rounded for a file.
Empirical with_moments(const Empirical& shape, double mean, double cv);
Lognormal written_lognormal(double mean, double cv);

/// Makes noise of a given mean, lognormal or in the shape that the trips show, rounded for a file.
class NoiseShapes {
 public:
  /// Both must outlive it.
  NoiseShapes(const Effects& effects, const LegEstimates& estimates, NoiseShape shape);

  /// For a leg without trips. `doubt` is the variance of the logarithm of its mean.
  [[nodiscard]] Distribution general_noise(double mean, double doubt) const;
  [[nodiscard]] Distribution leg_noise(double mean, std::size_t leg) const;
  /// Whether the general noise has the spread and the shape of this leg's.
  [[nodiscard]] bool is_like_general(std::size_t leg, double doubt) const;

 private:
  [[nodiscard]] double general_cv(double doubt) const;
  [[nodiscard]] double general_stretch(double doubt) const;

  const LegEstimates& estimates_;
  Empirical shared_;  ///< With a mean of about 1; empty for a lognormal.
  std::vector<Empirical> own_;
  double log_variance_;
};

}  // namespace tourloop
