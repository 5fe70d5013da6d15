#pragma once

#include <cstddef>
#include <vector>

#include "tourloop/traffic.hpp"

namespace tourloop {

struct Atom {
  double value = 0;
  double chance = 0;
};

/// A distribution as a few values with chances that add up to 1, ascending by value.
using Atoms = std::vector<Atom>;

/// `distribution` itself if it has few values; else about 200 that have its mean, and its shape out to a chance of
/// one in a million.
Atoms atoms_of(const Distribution& distribution);

/// The same for a factor or a delay, where a negative value counts as 0.
Atoms positive_atoms_of(const Distribution& distribution);

double mean_of_atoms(const Atoms& atoms);
double variance_of_atoms(const Atoms& atoms);

/// The least value that at least `share` of the chance doesn't exceed.
double quantile_of_atoms(const Atoms& atoms, double share);

/// At most `count` atoms with the same mean and about the same variance and tails. `atoms` may be in any order.
Atoms compressed(Atoms atoms, std::size_t count);

/// The mean of each of `count` equally likely slices, ascending.
std::vector<double> slice_means(const Atoms& atoms, std::size_t count);

}  // namespace tourloop
