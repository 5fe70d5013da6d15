#pragma once

#include <optional>
#include <span>
#include <vector>

#include "policies/solvers/planning/plan.hpp"
#include "policies/solvers/planning/sample_days.hpp"
#include "policies/solvers/search/order_costs.hpp"

namespace tourloop {

/// The mean cost of frozen plans over sample days. For one thread.
class SampledCosts : public OrderCosts {
 public:
  /// `round` must outlive it. The other three are as for SampleDays.
  SampledCosts(const Round& round, std::optional<double> time, std::size_t days, std::uint64_t stream);

  [[nodiscard]] const Round& round() const { return round_; }
  /// The round with each stopover as `freeze` last set it, for a HeldOrder.
  [[nodiscard]] const Round& frozen() const { return frozen_; }
  void freeze(int place, double stopover) {
    frozen_.stops[place].min_stopover = frozen_.stops[place].stopover = stopover;
  }
  void freeze(const Plan& plan);

  /// Freezes `plan`'s stopovers, and returns its mean cost with what they cost.
  double mean_cost(const Plan& plan);
  /// Each day's departure after the last step.
  [[nodiscard]] std::span<const double> times() const { return now_->times; }

  /// Costs from these leave out the price of stopovers, which no order changes.
  void rewind(int position) override { now_ = &held_[position]; }
  Reached step(int from, int to) override;
  void hold(int position) override;
  [[nodiscard]] double step_effort() const override;

 private:
  struct Days {
    std::vector<double> times;
    double mean_time = 0;
    double earliest = 0;
    double cost = 0;
  };

  const Round& round_;
  Round frozen_;
  SampleDays days_;
  std::vector<Days> held_;
  Days stepped_;
  const Days* now_;
};

/// What the cuts of `plan` cost.
double price_of_cuts(const Round& round, const Plan& plan);

}  // namespace tourloop
