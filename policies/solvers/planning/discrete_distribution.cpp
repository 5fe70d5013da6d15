#include "policies/solvers/planning/discrete_distribution.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "sim/traffic/distribution.hpp"

namespace tourloop {
namespace {

constexpr std::size_t fine_masses = 200;

double normal_share_below(double z) { return std::erfc(-z / std::numbers::sqrt2) / 2; }

/// Joins the ascending `atoms` into slices of equal width in normal scores, from −`reach` to `reach`, which makes them
/// finer in chance towards the tails.
DiscreteDistribution sliced(const DiscreteDistribution& atoms, std::size_t count, double reach) {
  const double width = 2 * reach / static_cast<double>(count);
  DiscreteDistribution slices;
  double below = 0;
  double slice_end = 0;
  std::size_t slices_passed = 0;
  for (const PointMass& atom : atoms) {
    if (atom.chance <= 0) continue;
    const double middle = below + atom.chance / 2;
    below += atom.chance;
    if (middle > slice_end && (slices.empty() || atom.value != slices.back().value)) {
      while (middle > slice_end) {
        ++slices_passed;
        slice_end = slices_passed < count ? normal_share_below(static_cast<double>(slices_passed) * width - reach) : 2;
      }
      slices.push_back(atom);
      continue;
    }
    PointMass& slice = slices.back();
    slice.chance += atom.chance;
    slice.value += (atom.value - slice.value) * atom.chance / slice.chance;
  }
  return slices;
}

/// The trapezoid rule in the normal score, which is right to many digits for the moments of a smooth distribution.
DiscreteDistribution by_normal_scores(const Distribution& distribution, int points) {
  constexpr double reach = 6.5;
  const double spacing = 2 * reach / (points - 1);
  DiscreteDistribution atoms;
  double total = 0;
  for (int i = 0; i < points; ++i) {
    const double z = i * spacing - reach;
    atoms.push_back({quantile_of(distribution, normal_share_below(z)), std::exp(-z * z / 2)});
    total += atoms.back().chance;
  }
  for (PointMass& atom : atoms) atom.chance /= total;
  return atoms;
}

DiscreteDistribution listed_masses(const Empirical& empirical) {
  const std::vector<double> chances = chances_of(empirical);
  DiscreteDistribution atoms;
  for (std::size_t i = 0; i < chances.size(); ++i) {
    if (chances[i] > 0) atoms.push_back({empirical.values[i], chances[i]});
  }
  return compressed(atoms, fine_masses);
}

}  // namespace

DiscreteDistribution discretised(const Distribution& distribution, Tails tails) {
  if (is_constant(distribution)) return {{mean_of(distribution), 1}};
  if (const auto* empirical = std::get_if<Empirical>(&distribution)) return listed_masses(*empirical);
  DiscreteDistribution atoms = by_normal_scores(distribution, tails == Tails::dense ? 2601 : 261);
  return tails != Tails::usual ? atoms : sliced(atoms, fine_masses + 1, 5.025);
}

DiscreteDistribution discretised_positive(const Distribution& distribution, Tails tails) {
  DiscreteDistribution atoms = discretised(distribution, tails);
  for (PointMass& atom : atoms) atom.value = std::max(atom.value, 0.0);
  const double mean = mean_of_masses(atoms);
  const double true_mean = positive_mean_of(distribution);
  if (mean > 0 && std::abs(mean - true_mean) > 1e-12 * mean) {
    for (PointMass& atom : atoms) atom.value *= true_mean / mean;
  }
  return atoms;
}

DiscreteDistribution discretised_relative(const Distribution& distribution, Tails tails) {
  DiscreteDistribution atoms = discretised_positive(distribution, tails);
  const double mean = mean_of_masses(atoms);
  if (mean == 0) return {{1, 1}};
  for (PointMass& atom : atoms) atom.value /= mean;
  return atoms;
}

DiscreteDistribution product_of(const DiscreteDistribution& a, const DiscreteDistribution& b) {
  DiscreteDistribution product;
  for (const PointMass& one : a) {
    for (const PointMass& other : b) product.push_back({one.value * other.value, one.chance * other.chance});
  }
  return product;
}

double mean_of_masses(const DiscreteDistribution& atoms) {
  double mean = 0;
  for (const PointMass& atom : atoms) mean += atom.chance * atom.value;
  return mean;
}

double variance_of_masses(const DiscreteDistribution& atoms) {
  if (atoms.size() == 1) return 0;
  const double mean = mean_of_masses(atoms);
  double variance = 0;
  for (const PointMass& atom : atoms) variance += atom.chance * (atom.value - mean) * (atom.value - mean);
  return variance;
}

double quantile_of_masses(const DiscreteDistribution& atoms, double share) {
  for (const PointMass& atom : atoms) {
    share -= atom.chance;
    if (share <= 0) return atom.value;
  }
  return atoms.back().value;
}

DiscreteDistribution compressed(DiscreteDistribution atoms, std::size_t count) {
  std::ranges::sort(atoms, {}, &PointMass::value);
  if (atoms.size() <= count) return atoms;
  DiscreteDistribution slices = sliced(atoms, count, std::min(1.5 + std::sqrt(static_cast<double>(count)) / 2, 5.0));
  // Give back the variance that was inside the slices, without going below the least value.
  const double variance = variance_of_masses(slices);
  if (variance == 0) return slices;
  const double mean = mean_of_masses(slices);
  const double stretch = std::sqrt(variance_of_masses(atoms) / variance);
  const double least = atoms.front().value;
  for (PointMass& slice : slices) slice.value = std::max(mean + (slice.value - mean) * stretch, least);
  const double back_to_mean = (mean - least) / (mean_of_masses(slices) - least);
  for (PointMass& slice : slices) slice.value = least + (slice.value - least) * back_to_mean;
  return slices;
}

std::vector<double> slice_means(const DiscreteDistribution& atoms, std::size_t count) {
  std::vector<double> means(count);
  const auto slices = static_cast<double>(count);
  double from = 0;
  for (const PointMass& atom : atoms) {
    const double to = &atom == &atoms.back() ? slices : std::min(from + atom.chance * slices, slices);
    for (auto i = static_cast<std::size_t>(from); static_cast<double>(i) < to; ++i) {
      means[i] += atom.value * (std::min(to, static_cast<double>(i + 1)) - std::max(from, static_cast<double>(i)));
    }
    from = to;
  }
  return means;
}

std::vector<double> slice_points(const DiscreteDistribution& atoms, std::size_t count, double along) {
  std::vector<double> points;
  points.reserve(count);
  double below = 0;
  for (const PointMass& atom : atoms) {
    below += atom.chance * static_cast<double>(count);
    while (points.size() < count && static_cast<double>(points.size()) + along < below) points.push_back(atom.value);
  }
  points.resize(count, atoms.back().value);
  return points;
}

}  // namespace tourloop
