#pragma once

#include <span>
#include <vector>

#include "policies/solvers/exact/lower_envelope.hpp"

// The choice of the next stop, at all times at once: the lower envelope of the onward costs, each composed with its
// leg's arrival time.
// Invariant: leaving later never arrives earlier (first in, first out), so composing keeps the pieces in order.

namespace tourloop {

/// A stop that can come next, and the cost from arriving there onwards.
struct Onward {
  int stop = 0;
  Curve curve;
};

/// The step of the exact recursion that goes back over a leg: equations 13 and 14, under speed windows too.
class LegStep {
 public:
  LegStep(const Round& round, const Rounding& rounding);

  /// From now on, costs need be right only for legs that lie between these times.
  void keep_to_range(double from, double to) {
    range_from_ = from;
    range_to_ = to;
  }

  /// The cost of leaving `from` for the best of `onward`, which is in the file's order. Owners are indices into it.
  /// Valid until the next call.
  const LowerEnvelope& best_of(int from, std::span<const Onward> onward);

 private:
  Option option(int from, const Onward& onward);

  const Round& round_;
  double range_from_ = -far_time;
  double range_to_ = far_time;
  CurveBuilder driven_;
  LowerEnvelope envelope_;
};

/// The owner that a vehicle leaving at `time` follows.
int owner_at(const LowerEnvelope& envelope, const Rounding& rounding, double time);

/// Moves a switching time a little earlier, so that a vehicle that rounding puts just before it counts as on it.
inline double switching_time(double time, const Rounding& rounding) { return time - rounding.of_time(time); }

}  // namespace tourloop
