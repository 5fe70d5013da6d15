#pragma once

#include <vector>

#include "policies/solvers/routing/sampled_route.hpp"

// The start and stopovers of a route on sample days, by Newton's method: quick enough to follow every change of order.
// One backward pass over the days gives the gradient. The curvature at a stop is its weight times the density of days
// near its due date. That quadratic model is a chain in the shifts of the departures, so a dynamic programme over
// piecewise-linear derivatives finds its minimum within the stopovers' ranges.
// Invariant: a step is kept only where the days confirm that it pays.

namespace tourloop {

class RouteTiming {
 public:
  /// `problem` must outlive it.
  explicit RouteTiming(const RoutingProblem& problem);

  /// Takes up to `steps` Newton steps on a route that is counted, and leaves it so. Takes none unless its objective
  /// may come to be `target` or less.
  void improve(SampledRoute& route, int steps, double target = never);
  /// The same until steps no longer pay.
  void settle(SampledRoute& route) { improve(route, /*steps=*/12); }

 private:
  /// The model at the start, or at one stop.
  struct Link {
    double gradient = 0;   ///< Of the objective by this stopover, or by the start.
    double curvature = 0;  ///< By the shift of this departure.
    double passed = 1;     ///< The share of a shift of the departure before that reaches this one.
    double least = 0;      ///< The range of the change.
    double most = 0;
    double best_shift = 0;
    double was = 0;
    double change = 0;
  };
  /// A point of the derivative of the model's cost to come, by the shift.
  struct Knot {
    double shift = 0;
    double slope = 0;
  };

  void fit_model(const SampledRoute& route);
  void choose_shift(Link& link);
  /// Sets the changes, and returns what the model says that they gain.
  double solve_model();
  void apply(SampledRoute& route, double share) const;

  double longest_cut_ = 0;
  double reach_ = 0;  ///< No departure shifts further in one step.
  std::vector<Link> links_;
  DayRow<float> prices_;  ///< Each day's cost of a unit of delay.
  std::vector<Knot> knots_;
  std::vector<Knot> next_knots_;
};

}  // namespace tourloop
