#pragma once

#include <cmath>
#include <utility>

// The greatest common divisor of a round's times, which makes a grid exact where there is one.
// Invariant: every number added so far is a multiple of the unit, to rounding.

namespace tourloop {

/// Euclid's algorithm on numbers that are multiples of a unit up to rounding.
class CommonUnit {
 public:
  explicit CommonUnit(double least) : least_(least) {}

  void add(double number) {
    double other = std::abs(number);
    if (!std::isfinite(other) || !exists()) return;
    const double rounding = 1e-5 * least_;
    while (other > rounding) unit_ = std::exchange(other, std::abs(std::remainder(unit_, other)));
  }
  [[nodiscard]] bool exists() const { return unit_ == 0 || unit_ >= least_; }
  /// 0 where there is none of at least `least`.
  [[nodiscard]] double unit() const { return exists() ? unit_ : 0; }

 private:
  double least_;
  double unit_ = 0;
};

}  // namespace tourloop
