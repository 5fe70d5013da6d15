#pragma once

#include <memory>
#include <optional>
#include <string>

#include "policies/solvers/grid/belief_states.hpp"
#include "policies/solvers/grid/grid_step.hpp"
#include "policies/solvers/grid/time_spans.hpp"
#include "policies/solvers/grid/trinomial_recursion.hpp"
#include "policies/solvers/recursion/policy_table.hpp"
#include "tourloop/listener.hpp"

// The closed loop of least expected cost: stochastic dynamic programming by backward induction, with time discretised
// and values interpolated linearly.
// Invariant: a value is the cost of the rule that is kept, not of a better one that isn't.

namespace tourloop {

/// The dynamic programme of least expected cost, on a grid of times:
///
///     leaving(S, h, t)  = min over k not in S of  E[travel_cost × leg + arriving(S + k, k, t + leg)]
///     arriving(S, k, t) = min over the stopover of  its price + E[k's tardiness + leaving(S, k, completion)]
///
/// Under a day factor, each state also has a belief state: what the legs so far say about the day. Time grows with the
/// graph's choices × points × taps × belief states; memory with the widest layer × points × belief states.
class GridProgramme {
 public:
  /// With no `time` the day begins at the belief's start delay. The grid suits times near those of `reference`, and a
  /// graph of `usual_size`; `refine` divides its step.
  GridProgramme(Round round, std::optional<double> time, const Order& reference, const GraphSize& usual_size,
                double refine);
  GridProgramme(const GridProgramme&) = delete;
  GridProgramme& operator=(const GridProgramme&) = delete;

  [[nodiscard]] const GridStep& step() const { return step_; }
  [[nodiscard]] int belief_states() const { return belief_states_; }
  /// Null where all days have one factor.
  [[nodiscard]] const BeliefStates* beliefs() const { return day_.get(); }
  /// Whether the belief states lose nothing of what the legs say about the day.
  [[nodiscard]] bool holds_every_belief() const { return !day_ || day_->holds_every_belief(); }
  /// Whether lateness somewhere is so dear, beside the round's other prices, that very rare days count.
  [[nodiscard]] bool has_high_stakes() const { return traffic_->tails == Tails::deep; }
  /// How far a fine grid's value of `cost` may lie from the mean of its policy.
  [[nodiscard]] double margin_of(double cost) const;
  /// About the most bytes that `solve` holds.
  [[nodiscard]] double memory(int width) const;
  [[nodiscard]] PolicyTable solve(StateGraph graph, const std::string& task, const Progress& progress) const;
  /// About the nodes that the table of `solve` would use, in a small share of the time. Empty unless three values can
  /// stand for each leg at all times: that rules out belief states, windows and high stakes.
  [[nodiscard]] std::optional<std::vector<StateNode>> nodes_of_use(const StateGraph& graph, TrinomialRoom& room,
                                                                   const std::string& task,
                                                                   const Progress& progress) const;
  /// The values that `solve` forgets. `cost` is about that from the start, beside which small errors don't count.
  [[nodiscard]] std::vector<CostRows> cost_rows(const StateGraph& graph, double cost, const Progress& progress) const;

 private:
  class Recursion;

  Round round_;
  std::optional<double> time_;
  std::shared_ptr<const DiscreteTraffic> traffic_;
  TimeSpans spans_;
  std::shared_ptr<const BeliefStates> day_;  ///< Empty where all days have one factor.
  int belief_states_;
  GridStep step_;
};

}  // namespace tourloop
