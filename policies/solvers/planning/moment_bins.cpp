#include "policies/solvers/planning/moment_bins.hpp"

#include <utility>

#include "sim/traffic/leg_work.hpp"

namespace tourloop {

void MomentBins::begin(const Shape& shape, std::size_t count) {
  shape_ = shape;
  layout_ = {shape.centre, shape.spread, std::sqrt(shape.spread)};
  layout_.first = layout_.scaled(shape.least);
  const double length = layout_.scaled(shape.most) - layout_.first;
  layout_.bins_a_unit = length > 0 ? static_cast<double>(count) / length : 0;
  layout_.last_bin = static_cast<double>(count - 1);
  bins_.assign(count, {});
}

void MomentBins::write(DiscreteDistribution& masses) const {
  constexpr double rounding = 1e-10;
  masses.clear();
  for (const Bin& bin : bins_) {
    if (bin.chance == 0) continue;
    const double mean = bin.first / bin.chance;
    const double square = bin.second / bin.chance;
    const double variance = square - mean * mean;
    if (variance <= rounding * square) {
      masses.push_back({bin.anchor + mean, bin.chance});
      continue;
    }
    const double skew = (bin.third / bin.chance - 3 * mean * variance - mean * mean * mean) / variance;
    const double apart = std::sqrt(skew * skew + 4 * variance);
    for (const double side : {-1.0, 1.0}) {
      const double value = bin.anchor + mean + (skew + side * apart) / 2;
      const double chance = bin.chance * (1 - side * skew / apart) / 2;
      if (chance > 0) masses.push_back({std::min(std::max(value, shape_.least), shape_.most), chance});
    }
  }
}

DiscreteDistribution binned(DiscreteDistribution masses, std::size_t bins) {
  std::erase_if(masses, [](const PointMass& mass) { return mass.chance <= 0; });
  if (masses.size() <= 2 * bins) {
    std::ranges::sort(masses, {}, &PointMass::value);
    return masses;
  }
  const auto [least, most] = std::ranges::minmax(masses, {}, &PointMass::value);
  MomentBins gathered;
  gathered.begin({least.value, most.value, mean_of_masses(masses), std::sqrt(variance_of_masses(masses))}, bins);
  for (const PointMass& mass : masses) gathered.add(mass.value, mass.chance);
  gathered.write(masses);
  return masses;
}

DiscreteDistribution binned_work(double scale, const DiscreteDistribution& noise, double probability,
                                 const DiscreteDistribution& delay, std::size_t bins) {
  DiscreteDistribution works;
  for (const PointMass& factor : noise) {
    works.push_back({leg_work(scale, factor.value, 1, 0), factor.chance * (1 - probability)});
    if (probability == 0) continue;
    for (const PointMass& added : delay) {
      works.push_back({leg_work(scale, factor.value, 1, added.value), factor.chance * probability * added.chance});
    }
  }
  return binned(std::move(works), bins);
}

}  // namespace tourloop
