#pragma once

#include <optional>
#include <vector>

#include "policies/solvers/planning/plan.hpp"
#include "policies/solvers/tuning.hpp"
#include "tourloop/listener.hpp"

// The a priori solution of least expected cost, by sample average approximation (Kleywegt, Shapiro and Homem-de-Mello,
// 2002).
// Invariant: the cost that is reported never comes from a sample on which the plan was chosen.

namespace tourloop {

/// Looks for the frozen plan of least expected cost, by its mean over sample days. Candidates are found on a small
/// sample, and tuned and chosen on a larger one. The winner is priced by PropagatedCosts, which no sample flatters.
/// Uses all threads, and gives the same plan on any number of them.
class RobustSearch {
 public:
  /// With no `time` the days begin at the belief's start delay. `round` must outlive it.
  RobustSearch(const Round& round, std::optional<double> time, Progress progress);

  /// The best few of all orders.
  [[nodiscard]] std::vector<Plan> from_every_order() const;
  /// Whether a search for an order is too short to forget where it began.
  [[nodiscard]] bool is_long() const { return round_.size() > tuning.robust.most_stops_for_short_search; }
  /// What simulated annealing makes of `starts`.
  [[nodiscard]] std::vector<Plan> from_annealing(const std::vector<Plan>& starts, double effort) const;
  /// The best of `candidates` with its stopovers tuned, and priced; the first of equally good ones.
  [[nodiscard]] Plan best_of(std::vector<Plan> candidates) const;
  /// Whether the samples put a priced plan so far from its cost that they may have hidden a better one.
  [[nodiscard]] bool misjudges(const Plan& plan) const;
  /// How many moves annealing makes.
  [[nodiscard]] double moves(double effort) const;

 private:
  [[nodiscard]] bool has_slow_steps() const {
    return round_.has_timed_travel() && round_.size() > tuning.robust.most_stops_for_quick_steps;
  }
  /// Races them on a small sample.
  void race(std::vector<Plan>& candidates) const;
  [[nodiscard]] std::size_t choosing_days() const;
  [[nodiscard]] std::size_t search_days() const;

  const Round& round_;
  std::optional<double> time_;
  Progress progress_;
};

}  // namespace tourloop
