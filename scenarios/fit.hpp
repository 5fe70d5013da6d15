#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "scenarios/fit/noise_shapes.hpp"
#include "scenarios/fit/trips.hpp"
#include "tourloop/scenario.hpp"

namespace tourloop {

struct FitRequest {
  std::string name = "fitted";
  std::optional<NoiseShape> shape = {};  ///< Empty: the one that foretells held-out trips better.
  bool travel_guessed = false;
};

struct Fit {
  Scenario scenario;                 ///< With the new traffic as its last.
  std::vector<std::string> summary;  ///< Lines on what was found, and what was guessed.
};

/// Adds a traffic fitted to the trips: each leg's mean and spread, speed windows by time of day, and a day factor.
/// Where `scenario.travel` is empty or guessed it becomes the legs' mean work; else it stays, and the noise carries
/// the means.
/// The stays of a log of visits give `stopover_noise`, as `fit_stays` says.
/// Throws InputError where the trips are too few.
Fit fit_traffic(Scenario scenario, const TripLog& log, const FitRequest& options, Report& report);

/// How well a fitted traffic foretells single trips.
struct Calibration {
  std::size_t trips = 0;  ///< Without those on legs whose travel time is 0.
  double within_50 = 0;   ///< The share inside the central 50% interval.
  double within_90 = 0;
  double log_error = 0;  ///< The root mean square of log(duration / foretold duration).
  double log_bias = 0;   ///< Its mean.
};

/// For a traffic that `fit_traffic` made.
Calibration calibrate(const Scenario& scenario, const Traffic& fitted, std::span<const Trip> trips);

}  // namespace tourloop
