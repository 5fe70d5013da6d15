#include "policies/solvers/recursion/policy_table.hpp"

#include <cassert>
#include <utility>

#include "policies/dispatch_rule.hpp"
#include "policies/solvers/recursion/lockstep_table.hpp"
#include "policies/solvers/shortcuts.hpp"
#include "sim/model/rules.hpp"

namespace tourloop {
namespace {

/// Where a vehicle is in a table: at `place`, the last stop of `node`.
struct TableState {
  StateNode node;
  int visited = 0;
  int place = 0;
  std::size_t state = 0;
};

TableState next_state(const PolicyTable& table, const TableState& from, std::size_t rule, double time) {
  const int skip = table.layers[from.visited].next.at(rule, time);
  const int position = from.node.first_open + skip;
  assert(table.graph.allows(from.node, skip));
  const StateNode node = from.node.after(skip);
  return {node, from.visited + 1, table.graph.order()[position], table.graph.state(node, position)};
}

double stopover_in(const PolicyTable& table, const TableState& at, std::size_t rule, double arrival) {
  return table.round.stopover_for(at.place, table.stay_at(at.visited, rule, at.place, arrival));
}

/// Finds its state anew at each decision, so that it can be asked about any situation.
class TablePolicy : public Policy {
 public:
  explicit TablePolicy(const PolicyTable& table) : table_(table), round_(table.round) { forget_legs(); }

  void begin_day(std::int64_t /*day*/) override {
    committed_.reset();
    forget_legs();
  }

  int next_stop(const Situation& now) override {
    committed_.reset();
    const auto here = locate(now);
    if (!here) return first_open(now);
    read_visits(now);
    const TableState next = next_state(table_, *here, rule_of(*here, belief_), now.time);
    if (table_.stopover_at == StopoverAt::departure) {
      const double planned_arrival = round_.arrival(here->place, next.place, now.time);
      committed_ = {round_.numbers[next.place], stopover_in(table_, next, next.state, planned_arrival)};
    }
    return round_.numbers[next.place];
  }

  double stopover(const Situation& now) override {
    const auto committed = std::exchange(committed_, std::nullopt);
    if (committed && committed->first == now.at) return committed->second;
    const auto here = locate(now);
    const int place = round_.places[now.at];
    if (!here) return round_.stopover_for(place, dispatch_stopover(round_.stops[place], now.time));
    read_visits(now);
    if (!table_.day_filter) return stopover_in(table_, *here, here->state, now.time);
    DayBelief belief = belief_;
    read_leg(now, now.at, now.time - now.queued, now.travelled, belief);
    return stopover_in(table_, *here, rule_of(*here, belief), now.time);
  }

 private:
  std::optional<TableState> locate(const Situation& now) {
    open_.clear();
    for (const int stop : now.unvisited) {
      if (round_.places[stop] == 0) return std::nullopt;
      open_.push_back(round_.places[stop]);
    }
    const auto node = table_.graph.node_with_open(open_);
    if (!node) return std::nullopt;
    const int visited = round_.size() - static_cast<int>(open_.size());
    if (visited == 0) return TableState{};
    const int place = round_.places[now.at];
    const int position = table_.graph.position_of(place);
    if (place == 0 || position < table_.graph.first_last(*node) || !node->has_visited(position)) return std::nullopt;
    if (!table_.graph.can_enter(*node, position)) return std::nullopt;
    return TableState{*node, visited, place, table_.graph.state(*node, position)};
  }

  [[nodiscard]] int first_open(const Situation& now) const {
    return std::ranges::min(choices_in(now), {},
                            [&](int stop) { return table_.graph.position_of(round_.places[stop]); });
  }

  void forget_legs() {
    legs_read_ = 0;
    if (table_.day_filter) belief_ = table_.day_filter->first_belief();
  }

  /// Takes in the visits that are new since the last decision.
  void read_visits(const Situation& now) {
    if (!table_.day_filter) return;
    if (now.visits.size() < legs_read_ || (legs_read_ > 0 && now.visits[legs_read_ - 1].arrival != last_arrival_)) {
      forget_legs();
    }
    for (; legs_read_ < now.visits.size(); ++legs_read_) {
      const Visit& visit = now.visits[legs_read_];
      read_leg(now, visit.stop, visit.arrival, visit.travelled, belief_);
      last_arrival_ = visit.arrival;
    }
  }

  /// Adds the first leg that has not been read to `belief`.
  void read_leg(const Situation& now, int to, double arrival, double travelled, DayBelief& belief) const {
    const int from = legs_read_ == 0 ? round_.origin : now.visits[legs_read_ - 1].stop;
    const double work = round_.roads->speed(from, to).work_between(arrival - travelled, arrival);
    table_.day_filter->learn(belief, static_cast<int>(legs_read_), from, to, work);
  }

  [[nodiscard]] std::size_t rule_of(const TableState& at, const DayBelief& belief) const {
    if (!table_.day_filter) return at.state;
    return at.state * table_.day_filter->belief_states() + table_.day_filter->belief_state_of(belief, at.visited);
  }

  const PolicyTable& table_;
  const Round& round_;
  Order open_;
  std::optional<std::pair<int, double>> committed_;
  std::size_t legs_read_ = 0;
  double last_arrival_ = 0;
  DayBelief belief_{};
};

class TableStrategy : public Strategy {
 public:
  TableStrategy(std::shared_ptr<const PolicyTable> table, StrategyFacts facts)
      : table_(std::move(table)), facts_(std::move(facts)) {}

  [[nodiscard]] std::unique_ptr<Policy> make_policy() const override { return std::make_unique<TablePolicy>(*table_); }
  [[nodiscard]] StrategyFacts facts() const override { return facts_; }
  [[nodiscard]] std::optional<DecisionTable> decisions() const override { return table_->decisions; }

 private:
  std::shared_ptr<const PolicyTable> table_;
  StrategyFacts facts_;
};

class LockstepTableStrategy : public TableStrategy, public LockstepTable {
 public:
  LockstepTableStrategy(const std::shared_ptr<const PolicyTable>& table, StrategyFacts facts)
      : TableStrategy(table, std::move(facts)), LockstepTable(*table) {}
};

}  // namespace

std::vector<StateNode> PolicyTable::nodes_in_use() const {
  return graph.nodes_reached([&](int visited, std::uint32_t state) {
    std::uint32_t skips = 0;
    for (const int skip : layers[visited].next.values_of(state)) skips |= 1U << skip;
    return skips;
  });
}

Plan PolicyTable::plan() const {
  PlannedDay day(round, start);
  for (TableState at; at.visited < round.size();) {
    at = next_state(*this, at, at.state, day.time());
    day.visit(at.place, stay_at(at.visited, at.state, at.place, day.arrival_at(at.place)));
  }
  return day.finish();
}

std::shared_ptr<const Strategy> table_strategy(std::shared_ptr<const PolicyTable> table, StrategyFacts facts) {
  facts.planned_start = table->start;
  const bool from_depot = table->round.stops.size() == table->round.places.size();
  if (takes(Shortcut::lockstep_table) && from_depot && !table->day_filter)
    return std::make_shared<LockstepTableStrategy>(table, std::move(facts));
  return std::make_shared<TableStrategy>(std::move(table), std::move(facts));
}

}  // namespace tourloop
