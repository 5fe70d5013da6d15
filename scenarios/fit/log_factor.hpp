#pragma once

#include <vector>

#include "tourloop/traffic.hpp"

namespace tourloop {

/// The logarithm of a fitted factor: a mixture of normal distributions with one variance.
class LogFactor {
 public:
  /// Of the product of two factors: a constant, lognormal or empirical noise, and a constant or lognormal day.
  LogFactor(const Distribution& noise, const Distribution& day);

  [[nodiscard]] double mean() const;
  [[nodiscard]] double share_below(double value) const;

 private:
  std::vector<double> centres_;
  std::vector<double> weights_;  ///< They add up to 1.
  double variance_ = 0;
};

}  // namespace tourloop
