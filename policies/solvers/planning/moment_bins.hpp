#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "policies/solvers/planning/discrete_distribution.hpp"

// Scenario reduction by moment matching, which keeps a propagated distribution small.
// Invariant: the chance, the mean and the variance of the whole are kept.

namespace tourloop {

/// Gathers any number of point masses into two for each bin, which keep the bin's chance and its first three moments
/// (Gauss's rule). A bin of one or two values keeps them as they are, and a rare value is never blended with a far one.
class MomentBins {
 public:
  struct Shape {
    double least = 0;
    double most = 0;
    double centre = 0;
    double spread = 0;  ///< Bins are about even within this of the centre, and widen with the root of the distance.
  };

  /// Which bin a value belongs to.
  struct Layout {
    double centre = 0;
    double spread = 0;
    double root_of_spread = 0;
    double first = 0;
    double bins_a_unit = 0;
    double last_bin = 0;

    [[nodiscard]] double scaled(double value) const {
      const double off = value - centre;
      return std::copysign(std::sqrt(std::abs(off) + spread) - root_of_spread, off);
    }
    [[nodiscard]] int bin_of(double value) const {
      return static_cast<int>(std::min(std::max((scaled(value) - first) * bins_a_unit, 0.0), last_bin));
    }
  };

  /// Empties the bins, and lays `count` of them over `shape`.
  void begin(const Shape& shape, std::size_t count);
  [[nodiscard]] const Layout& layout() const { return layout_; }

  void add(double value, double chance) { add_to(layout_.bin_of(value), value, chance); }
  void add_to(int index, double value, double chance) {
    Bin& bin = bins_[index];
    if (bin.chance == 0) bin.anchor = value;
    const double off = value - bin.anchor;
    bin.chance += chance;
    bin.first += chance * off;
    bin.second += chance * off * off;
    bin.third += chance * off * off * off;
  }

  /// Replaces `masses`, in ascending order.
  void write(DiscreteDistribution& masses) const;

 private:
  /// Moments are about the first value met, so that a large clock costs no digits.
  struct Bin {
    double anchor = 0;
    double chance = 0;
    double first = 0;
    double second = 0;
    double third = 0;
  };

  Shape shape_;
  Layout layout_;
  std::vector<Bin> bins_;
};

/// `masses`, in any order, as at most 2 × `bins` ascending ones.
DiscreteDistribution binned(DiscreteDistribution masses, std::size_t bins);

/// The work of a leg whose travel time and day factor multiply to `scale`, in at most 2 × `bins` point masses.
DiscreteDistribution binned_work(double scale, const DiscreteDistribution& noise, double probability,
                                 const DiscreteDistribution& delay, std::size_t bins);

}  // namespace tourloop
