#pragma once

#include <optional>
#include <span>
#include <vector>

#include "policies/solvers/evaluation/frozen_costs.hpp"
#include "policies/solvers/evaluation/sample_days.hpp"

// The evaluator of sample days: the sample average of an a priori solution's cost, with all days stepped together.
// Invariant: every plan meets the same days, so a difference between two plans is not one between samples.

namespace tourloop {

/// The mean cost of frozen plans over sample days.
class SampledCosts : public FrozenCosts {
 public:
  /// `round` must outlive it. The other three are as for SampleDays.
  SampledCosts(const Round& round, std::optional<double> time, std::size_t days, std::uint64_t stream);

  /// Each day's departure after the last step.
  [[nodiscard]] std::span<const double> times() const { return now_->times; }

  void rewind(int position) override { now_ = &prefixes_[position]; }
  Reached step(int from, int to) override;
  void hold(int position) override;

 private:
  struct Days {
    DayRow<double> times;
    double mean_time = 0;
    double earliest = 0;
    double cost = 0;
  };

  void begin_after(double start) override;

  SampleDays days_;
  std::vector<Days> prefixes_;
  Days stepped_;
  const Days* now_;
};

}  // namespace tourloop
