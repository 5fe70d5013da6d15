#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "policies/solvers/grid/convolve.hpp"
#include "policies/solvers/grid/leg_taps.hpp"

// A value function extended past its grid, level before it and straight after it, so that a convolution needs no test
// at its ends.
// Invariant: it equals GridValue::at on every point that a tap can read.

namespace tourloop {

/// A GridValue written out far enough on both sides that any tap can read `points` costs in a row.
class PaddedValue {
 public:
  void assign(const GridValue& value, int belief_states, std::int64_t first_read, int points);
  void convolve_into(const LegTaps& leg, std::int64_t first_point, int points, double base, std::vector<Tap>& scratch,
                     float* sums) const;
  [[nodiscard]] ExtendedRow row(int belief_state) const {
    return {costs_.data() + belief_state * stride_, first_, last_, slope_};
  }
  /// The first belief state's costs from `point` on, raised by `base`.
  [[nodiscard]] RowBound bound_from(std::int64_t point, float base) const {
    if (point <= last_) return {costs_.data() + std::max<std::int64_t>(point - first_, 0), base};
    return {costs_.data() + (last_ - first_), static_cast<float>(slope_ * static_cast<double>(point - last_)) + base};
  }

 private:
  std::vector<float> costs_;
  int belief_states_ = 1;
  std::int64_t stride_ = 0;
  std::int64_t first_ = 0;  ///< The point of the first cost written.
  std::int64_t last_ = 0;   ///< The point from which the cost is a straight line.
  double slope_ = 0;
};

}  // namespace tourloop
