#include "policies/solvers/planning/moment_bins.hpp"

#include <utility>

namespace tourloop {

void MomentBins::begin(const Shape& shape, std::size_t count) {
  shape_ = shape;
  root_of_spread_ = std::sqrt(shape.spread);
  first_ = scaled(shape.least);
  const double length = scaled(shape.most) - first_;
  bins_a_unit_ = length > 0 ? static_cast<double>(count) / length : 0;
  last_bin_ = static_cast<double>(count - 1);
  bins_.assign(count, {});
}

void MomentBins::write(Atoms& atoms) const {
  constexpr double rounding = 1e-10;
  atoms.clear();
  for (const Bin& bin : bins_) {
    if (bin.chance == 0) continue;
    const double mean = bin.first / bin.chance;
    const double square = bin.second / bin.chance;
    const double variance = square - mean * mean;
    if (variance <= rounding * square) {
      atoms.push_back({bin.anchor + mean, bin.chance});
      continue;
    }
    const double skew = (bin.third / bin.chance - 3 * mean * variance - mean * mean * mean) / variance;
    const double apart = std::sqrt(skew * skew + 4 * variance);
    for (const double side : {-1.0, 1.0}) {
      const double value = bin.anchor + mean + (skew + side * apart) / 2;
      const double chance = bin.chance * (1 - side * skew / apart) / 2;
      if (chance > 0) atoms.push_back({std::min(std::max(value, shape_.least), shape_.most), chance});
    }
  }
}

Atoms binned(Atoms atoms, std::size_t bins) {
  std::erase_if(atoms, [](const Atom& atom) { return atom.chance <= 0; });
  if (atoms.size() <= 2 * bins) {
    std::ranges::sort(atoms, {}, &Atom::value);
    return atoms;
  }
  const auto [least, most] = std::ranges::minmax(atoms, {}, &Atom::value);
  MomentBins gathered;
  gathered.begin({least.value, most.value, mean_of_atoms(atoms), std::sqrt(variance_of_atoms(atoms))}, bins);
  for (const Atom& atom : atoms) gathered.add(atom.value, atom.chance);
  gathered.write(atoms);
  return atoms;
}

Atoms binned_work(double scale, const Atoms& noise, double probability, const Atoms& delay, std::size_t bins) {
  Atoms works;
  for (const Atom& factor : noise) {
    works.push_back({scale * factor.value, factor.chance * (1 - probability)});
    if (probability == 0) continue;
    for (const Atom& added : delay) {
      works.push_back({scale * factor.value + added.value, factor.chance * probability * added.chance});
    }
  }
  return binned(std::move(works), bins);
}

}  // namespace tourloop
