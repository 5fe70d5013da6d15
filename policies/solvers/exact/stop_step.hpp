#pragma once

#include <vector>

#include "policies/solvers/exact/curve.hpp"
#include "policies/solvers/exact/lower_envelope.hpp"
#include "policies/solvers/recursion/rules.hpp"

// The choice of a stopover, at all times at once: an infimal convolution of the onward cost with the linear price of a
// cut (equations 45 to 49).
// Invariant: at every time, the curve returned is the cost of following the rule that is appended.

namespace tourloop {

/// The step of the exact recursion that goes back over a stop: from the cost on leaving it to the cost on arriving.
///
/// The best completion minimises cost(completion) − stopover_cost × completion over the range that the stopover allows.
/// So it is as near as it can get to one of that function's local minima, the aims. Each aim gives a curve, and the
/// answer is their lower envelope. Under Theorem 2's assumptions there is one aim, the paper's λ.
class StopStep {
 public:
  /// The rule for `earliest` is extended to all times before it.
  explicit StopStep(const Rounding& rounding, double earliest = -far_time);

  /// Appends one rule to `rules`. The result is valid until the next call.
  Curve on_arrival(Curve leaving, const StopTerms& stop, AimRules& rules);

 private:
  Curve with_best_stopover(Curve completed, const StopTerms& stop, AimRules& rules);
  void find_aims(Curve completed, double price);
  Curve aiming_at(double aim, Curve completed, const StopTerms& stop);

  Rounding rounding_;
  double earliest_;
  std::vector<double> aims_;
  LowerEnvelope envelope_;
  CurveBuilder late_;
  CurveBuilder cut_;
  CurveBuilder waited_;
};

}  // namespace tourloop
