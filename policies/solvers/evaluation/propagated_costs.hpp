#pragma once

#include <map>
#include <memory>
#include <optional>
#include <tuple>
#include <vector>

#include "policies/solvers/evaluation/frozen_costs.hpp"
#include "policies/solvers/planning/moment_bins.hpp"

// The evaluator of a distribution: the expected cost of an a priori solution, by distribution propagation.
// Invariant: given the day factor, legs are independent, so the distribution of the clock is all that a step needs of
// the past.

namespace tourloop {

/// The mean cost of frozen plans, by carrying the distribution of the clock forwards for each value of the day factor.
/// Unlike a sample it meets every day down to a chance of about 10⁻¹⁰, and it is exact for traffic with few values.
/// A step takes up to 4 × `bins`² operations, and under a day factor of many values `bins`³ / 4.
class PropagatedCosts : public FrozenCosts {
 public:
  /// With no `time` the days begin at the belief's start delay.
  PropagatedCosts(const Round& round, std::optional<double> time, std::size_t bins);

  void rewind(int position) override { now_ = &prefixes_[position]; }
  Reached step(int from, int to) override;
  void hold(int position) override;
  [[nodiscard]] double step_effort() const;

  /// The pairs of a time and an amount of work that all steps so far have gone through.
  [[nodiscard]] double operations() const { return operations_; }

 private:
  struct Clocks {
    std::vector<DiscreteDistribution> by_day;
    double cost = 0;
  };

  void begin_after(double start) override;
  const std::vector<DiscreteDistribution>& works_by_day(int from, int to);
  /// Adds one day factor's share to the means of `reached`.
  void step_day(int from, int to, std::size_t day, const DiscreteDistribution& works, Reached& reached);
  /// Moves `times` from the beginning of an uncertain stay at `to` to its end. Sets the two means of lateness there.
  void add_stay(int to, DiscreteDistribution& times, double& tardiness, double& late_share);

  std::size_t bins_;
  DiscreteDistribution days_;
  std::vector<DiscreteDistribution> noises_;  ///< Each is empty until a leg needs it.
  std::vector<DiscreteDistribution> delays_;
  std::vector<DiscreteDistribution> stays_;
  DiscreteDistribution starts_;
  std::map<std::tuple<double, int, int>, std::vector<DiscreteDistribution>>
      works_;  ///< By travel time, noise and incidents.
  MomentBins gathered_;
  std::vector<Clocks> prefixes_;
  Clocks stepped_;
  Clocks next_;
  const Clocks* now_;
  double operations_ = 0;
};

/// The least margin of a prediction from samples or from bins, as a share of it.
double least_margin_of(const Round& round);

/// PropagatedCosts; but a large sample where stays are dependent, which no propagation follows.
std::unique_ptr<FrozenCosts> fine_costs(const Round& round, std::optional<double> time, std::size_t bins);

/// `plan` with its expected cost, and as its margin twice what halving the bins changes that by. Where stays are
/// dependent it has only its mean over sample days.
Plan priced(const Round& round, std::optional<double> time, Plan plan);

}  // namespace tourloop
