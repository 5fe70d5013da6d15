#pragma once

#include <cstdint>
#include <span>

#include "analysis/statistics/exact_sum.hpp"

namespace tourloop {

/// The mean and variance of values that come in chunks. The same chunks give the same bits in any order or grouping.
///
/// A chunk is summed in doubles as distances from its first value, so a huge mean costs the variance no digits, and
/// equal values have a variance of exactly 0. Everything after that is exact.
class Moments {
 public:
  void add(std::span<const double> chunk);
  void merge(const Moments& other);

  [[nodiscard]] std::int64_t count() const { return count_; }
  /// Needs one value.
  [[nodiscard]] double mean() const;
  /// The sample's, with n - 1. It is 0 for one value.
  [[nodiscard]] double variance() const;

  void write(ByteWriter& writer) const;
  void read(ByteReader& reader);

 private:
  /// The sum of (value - centre).
  [[nodiscard]] double sum_about(double centre) const;

  std::int64_t count_ = 0;
  ExactSum sum_;
  ExactSum squares_;
};

}  // namespace tourloop
