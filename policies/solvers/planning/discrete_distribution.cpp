#include "policies/solvers/planning/discrete_distribution.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <utility>

#include "sim/traffic/distribution.hpp"

namespace tourloop {
namespace {

constexpr std::size_t fine_masses = 200;

double normal_share_below(double z) { return std::erfc(-z / std::numbers::sqrt2) / 2; }

/// The chance below the end of each of `count` slices of equal width in normal scores; 2 for the last. The solvers ask
/// for the same few very often.
const std::vector<double>& slice_ends(std::size_t count, double reach) {
  thread_local std::map<std::pair<std::size_t, double>, std::vector<double>> known;
  std::vector<double>& ends = known[{count, reach}];
  if (!ends.empty()) return ends;
  const double width = 2 * reach / static_cast<double>(count);
  for (std::size_t slice = 1; slice < count; ++slice)
    ends.push_back(normal_share_below(static_cast<double>(slice) * width - reach));
  ends.push_back(2);
  return ends;
}

/// Joins the ascending `masses` into slices of equal width in normal scores, from −`reach` to `reach`, which makes them
/// finer in chance towards the tails.
DiscreteDistribution sliced(const DiscreteDistribution& masses, std::size_t count, double reach) {
  auto next_end = slice_ends(count, reach).begin();
  DiscreteDistribution slices;
  slices.reserve(count);
  double below = 0;
  double slice_end = 0;
  double moment = 0;  // Of the last slice about its first value, which it holds until it ends.
  const auto end_slice = [&] {
    if (!slices.empty()) slices.back().value += std::exchange(moment, 0) / slices.back().chance;
  };
  for (const PointMass& mass : masses) {
    if (mass.chance <= 0) continue;
    const double middle = below + mass.chance / 2;
    below += mass.chance;
    if (middle > slice_end && (slices.empty() || moment != 0 || mass.value != slices.back().value)) {
      end_slice();
      while (middle > slice_end) slice_end = *next_end++;
      slices.push_back(mass);
      continue;
    }
    PointMass& slice = slices.back();
    slice.chance += mass.chance;
    moment += (mass.value - slice.value) * mass.chance;
  }
  end_slice();
  return slices;
}

/// The trapezoid rule in the normal score, which is right to many digits for the moments of a smooth distribution.
class NormalScores {
 public:
  explicit NormalScores(int points) {
    constexpr double reach = 6.5;
    const double spacing = 2 * reach / (points - 1);
    double total = 0;
    for (int i = 0; i < points; ++i) {
      const double z = i * spacing - reach;
      shares_.push_back(normal_share_below(z));
      normal_.push_back({quantile_of(Normal{0, 1}, shares_.back()), std::exp(-z * z / 2)});
      total += normal_.back().chance;
    }
    for (PointMass& mass : normal_) mass.chance /= total;
  }

  [[nodiscard]] DiscreteDistribution masses_of(const Distribution& distribution) const {
    DiscreteDistribution masses = normal_;
    if (const auto* lognormal = std::get_if<Lognormal>(&distribution)) {
      const Normal log = logarithm_of(*lognormal);
      for (PointMass& mass : masses) mass.value = std::exp(log.mean + log.sd * mass.value);
      return masses;
    }
    for (std::size_t i = 0; i < masses.size(); ++i) masses[i].value = quantile_of(distribution, shares_[i]);
    return masses;
  }

 private:
  std::vector<double> shares_;
  DiscreteDistribution normal_;
};

/// Merges the ascending runs that `masses` come in, of which a product has few.
void sort_by_value(DiscreteDistribution& masses) {
  const auto is_less = [](const PointMass& a, const PointMass& b) { return a.value < b.value; };
  if (std::ranges::is_sorted(masses, is_less)) return;
  DiscreteDistribution merged(masses.size());
  for (std::size_t runs = 2; runs > 1; std::swap(masses, merged)) {
    runs = 0;
    auto out = merged.begin();
    for (auto first = masses.begin(); first != masses.end(); ++runs) {
      const auto middle = std::is_sorted_until(first, masses.end(), is_less);
      const auto end = std::is_sorted_until(middle, masses.end(), is_less);
      out = std::merge(first, middle, middle, end, out, is_less);
      first = end;
    }
  }
}

DiscreteDistribution listed_masses(const Empirical& empirical) {
  const std::vector<double> chances = chances_of(empirical);
  DiscreteDistribution masses;
  for (std::size_t i = 0; i < chances.size(); ++i) {
    if (chances[i] > 0) masses.push_back({empirical.values[i], chances[i]});
  }
  return compressed(masses, fine_masses);
}

}  // namespace

DiscreteDistribution discretised(const Distribution& distribution, Tails tails) {
  if (is_constant(distribution)) return {{mean_of(distribution), 1}};
  if (const auto* empirical = std::get_if<Empirical>(&distribution)) return listed_masses(*empirical);
  if (tails == Tails::dense) {
    static const NormalScores dense(5201);
    return dense.masses_of(distribution);
  }
  static const NormalScores usual(261);
  DiscreteDistribution masses = usual.masses_of(distribution);
  return tails == Tails::deep ? masses : sliced(masses, fine_masses + 1, 5.025);
}

DiscreteDistribution discretised_positive(const Distribution& distribution, Tails tails) {
  DiscreteDistribution masses = discretised(distribution, tails);
  for (PointMass& mass : masses) mass.value = std::max(mass.value, 0.0);
  const double mean = mean_of_masses(masses);
  const double true_mean = positive_mean_of(distribution);
  if (mean > 0 && std::abs(mean - true_mean) > 1e-12 * mean) {
    for (PointMass& mass : masses) mass.value *= true_mean / mean;
  }
  return masses;
}

DiscreteDistribution discretised_relative(const Distribution& distribution, Tails tails) {
  DiscreteDistribution masses = discretised_positive(distribution, tails);
  const double mean = mean_of_masses(masses);
  if (mean == 0) return {{1, 1}};
  for (PointMass& mass : masses) mass.value /= mean;
  return masses;
}

DiscreteDistribution product_of(const DiscreteDistribution& a, const DiscreteDistribution& b) {
  DiscreteDistribution product;
  product.reserve(a.size() * b.size());
  for (const PointMass& one : a) {
    for (const PointMass& other : b) product.push_back({one.value * other.value, one.chance * other.chance});
  }
  return product;
}

double mean_of_masses(const DiscreteDistribution& masses) {
  double mean = 0;
  for (const PointMass& mass : masses) mean += mass.chance * mass.value;
  return mean;
}

double variance_of_masses(const DiscreteDistribution& masses) {
  if (masses.size() == 1) return 0;
  const double mean = mean_of_masses(masses);
  double variance = 0;
  for (const PointMass& mass : masses) variance += mass.chance * (mass.value - mean) * (mass.value - mean);
  return variance;
}

double quantile_of_masses(const DiscreteDistribution& masses, double share) {
  for (const PointMass& mass : masses) {
    share -= mass.chance;
    if (share <= 0) return mass.value;
  }
  return masses.back().value;
}

DiscreteDistribution compressed(DiscreteDistribution masses, std::size_t count) {
  sort_by_value(masses);
  if (masses.size() <= count) return masses;
  DiscreteDistribution slices = sliced(masses, count, std::min(1.5 + std::sqrt(static_cast<double>(count)) / 2, 5.0));
  // Give back the variance that was inside the slices, without going below the least value.
  const double variance = variance_of_masses(slices);
  if (variance == 0) return slices;
  const double mean = mean_of_masses(slices);
  const double stretch = std::sqrt(variance_of_masses(masses) / variance);
  const double least = masses.front().value;
  for (PointMass& slice : slices) slice.value = std::max(mean + (slice.value - mean) * stretch, least);
  const double back_to_mean = (mean - least) / (mean_of_masses(slices) - least);
  for (PointMass& slice : slices) slice.value = least + (slice.value - least) * back_to_mean;
  return slices;
}

std::vector<double> slice_means(const DiscreteDistribution& masses, std::size_t count) {
  std::vector<double> means(count);
  const auto slices = static_cast<double>(count);
  double from = 0;
  for (const PointMass& mass : masses) {
    const double to = &mass == &masses.back() ? slices : std::min(from + mass.chance * slices, slices);
    for (auto i = static_cast<std::size_t>(from); static_cast<double>(i) < to; ++i) {
      means[i] += mass.value * (std::min(to, static_cast<double>(i + 1)) - std::max(from, static_cast<double>(i)));
    }
    from = to;
  }
  return means;
}

std::vector<double> slice_points(const DiscreteDistribution& masses, std::size_t count, double along) {
  std::vector<double> points;
  points.reserve(count);
  double below = 0;
  for (const PointMass& mass : masses) {
    below += mass.chance * static_cast<double>(count);
    while (points.size() < count && static_cast<double>(points.size()) + along < below) points.push_back(mass.value);
  }
  points.resize(count, masses.back().value);
  return points;
}

double room_of(const DiscreteDistribution& masses, std::size_t i) {
  return (masses[std::min(i + 1, masses.size() - 1)].value - masses[i == 0 ? 0 : i - 1].value) / 2;
}

Distribution transformed(const DiscreteDistribution& masses, double shift, double scale) {
  if (masses.front().value == masses.back().value) return Constant{(masses.front().value + shift) * scale};
  Empirical listed;
  for (const PointMass& mass : masses) {
    listed.values.push_back((mass.value + shift) * scale);
    listed.weights.push_back(mass.chance);
  }
  return listed;
}

Distribution shifted(const Distribution& distribution, double shift) {
  return shift == 0 ? distribution : transformed(discretised(distribution), shift, 1);
}

}  // namespace tourloop
