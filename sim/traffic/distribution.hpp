#pragma once

#include <string>
#include <vector>

#include "tourloop/traffic.hpp"

namespace tourloop {

double mean_of(const Distribution& distribution);

/// The mean of max(value, 0): that of a factor or an incident's delay as the model counts it.
double positive_mean_of(const Distribution& distribution);

/// Whether every draw is the same.
bool is_constant(const Distribution& distribution);

/// The least value that at least `share` of draws don't exceed, for `share` strictly between 0 and 1.
double quantile_of(const Distribution& distribution, double share);

/// The chance of each of the values; they add up to 1.
std::vector<double> chances_of(const Empirical& distribution);

/// The normal distribution of a lognormal's logarithm.
Normal logarithm_of(const Lognormal& distribution);

/// A few words for people: "lognormal, mean 1, sd 0.3".
std::string describe(const Distribution& distribution);

}  // namespace tourloop
