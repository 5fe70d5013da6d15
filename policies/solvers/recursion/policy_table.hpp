#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "policies/solvers/planning/plan.hpp"
#include "policies/solvers/recursion/rules.hpp"
#include "policies/solvers/recursion/state_graph.hpp"
#include "tourloop/policy.hpp"

// The result of a dynamic programme, as a lookup table (equations 16 to 18 and 51 to 54), and the strategy that reads
// it.
// Invariant: from a state of the graph, every rule leads to another.

namespace tourloop {

/// When a closed loop settles a stopover: the paper does on leaving for the stop, from the planned arrival.
enum class StopoverAt { departure, arrival };

/// What is known of the day factor, in the terms of a DayFactorFilter.
using DayBelief = std::array<double, 16>;

/// Sorts a day into one of a few belief states, by the legs driven so far. Each state has rules for each belief state.
class DayFactorFilter {
 public:
  virtual ~DayFactorFilter() = default;

  [[nodiscard]] virtual int belief_states() const = 0;
  /// Before any leg.
  [[nodiscard]] virtual DayBelief first_belief() const = 0;
  /// Takes in leg number `legs_before` + 1 of the round, which took `work`. `from` and `to` are the scenario's numbers.
  virtual void learn(DayBelief& belief, int legs_before, int from, int to, double work) const = 0;
  [[nodiscard]] virtual int belief_state_of(const DayBelief& belief, int legs) const = 0;
};

/// A solved dynamic programme: the decisions of every state of a graph, at every time.
struct PolicyTable {
  Round round;
  StateGraph graph;
  std::vector<LayerRules> layers = {};
  StopoverAt stopover_at = StopoverAt::arrival;
  std::shared_ptr<const DayFactorFilter> day_filter = {};  ///< Empty where all days have one factor.
  std::optional<DecisionTable> decisions = {};
  double cost = 0;                         ///< From the start, under the belief.
  double start = 0;                        ///< How long after the round's `time` it leaves.
  std::vector<bool> rules_give_stay = {};  ///< By place: whether its rules hold stays, not aims. Empty: none do.

  [[nodiscard]] bool gives_stay(int place) const { return !rules_give_stay.empty() && rules_give_stay[place]; }
  /// The mean stay at `place` by a rule of layer `visited`.
  [[nodiscard]] double stay_at(int visited, std::size_t rule, int place, double arrival) const {
    const StopTerms& stop = round.stops[place];
    const AimRules& rules = layers[visited].aim;
    return gives_stay(place) ? rules.at(rule, stop.begin(arrival)) : best_stopover(rules, rule, stop, arrival);
  }
  /// The nodes that its rules lead to from the start, at any times, some of them twice. Needs one belief state.
  [[nodiscard]] std::vector<StateNode> nodes_in_use() const;
  /// What the table does when every leg takes the round's work. Needs one belief state.
  [[nodiscard]] Plan plan() const;
};

/// The strategy that looks its decisions up in `table`. Asked about a state outside its graph, which it never enters
/// by itself, it takes the first allowed stop of the order, and the stopover that the dispatch rules would.
std::shared_ptr<const Strategy> table_strategy(std::shared_ptr<const PolicyTable> table, StrategyFacts facts);

}  // namespace tourloop
