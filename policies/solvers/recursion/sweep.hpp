#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <mutex>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "base/parallel.hpp"
#include "policies/solvers/recursion/rules.hpp"
#include "policies/solvers/recursion/state_graph.hpp"
#include "policies/solvers/recursion/value_store.hpp"
#include "tourloop/listener.hpp"

// Backward induction over a state graph, a layer at a time on all threads, for any kind of value.
// Invariant: the result doesn't depend on the number of threads.

namespace tourloop {

/// A node as a recursion sees it.
struct NodeStops {
  struct Next {
    int stop = 0;
    int skip = 0;  ///< What NextRules holds for it.
  };

  StateNode node;
  int visited = 0;
  std::vector<Next> nexts;   ///< Those allowed, in the file's order; just place 0 when no stop is left.
  std::vector<int> lasts;    ///< In the order of the node's states; just place 0 at the start.
  std::vector<int> entered;  ///< Those of `lasts` in whose states a vehicle can be.

  void look_at(const StateGraph& graph, StateNode at, int stops_visited);
  [[nodiscard]] bool can_enter(int last) const {
    return entered.size() == lasts.size() || std::ranges::find(entered, last) != entered.end();
  }
};

/// Reports a sweep's progress from all its threads, and watches memory.
class SweepWatch {
 public:
  SweepWatch(const StateGraph& graph, std::string task, Progress progress);

  void solved(std::size_t states);

 private:
  std::string task_;
  Progress progress_;
  std::mutex mutex_;
  std::size_t all_states_ = 0;
  std::size_t solved_ = 0;
  std::size_t next_memory_check_;
};

/// The rules of a layer, in the parts that its threads solve.
class RuleParts {
 public:
  explicit RuleParts(std::size_t parts = 0) : nexts_(parts), aims_(parts) {}

  /// Keeps a copy, which unlike the original has no room to spare.
  void set(std::size_t part, const LayerRules& rules) {
    nexts_[part] = rules.next;
    aims_[part] = rules.aim;
  }
  /// Empties the parts.
  LayerRules joined() { return {NextRules::joined(nexts_), AimRules::joined(aims_)}; }

 private:
  std::vector<NextRules> nexts_;
  std::vector<AimRules> aims_;
};

/// One thread's room for solving parts of a layer.
template <class Recursion>
class PartSolver {
 public:
  using Value = typename Recursion::Value;

  /// Takes values out of `later`, the next layer's, and puts them into `values`.
  PartSolver(const StateGraph& graph, Recursion& recursion, int visited, std::span<Value> later,
             std::span<Value> values)
      : graph_(graph),
        recursion_(recursion),
        visited_(visited),
        later_(later),
        values_(values),
        worker_(recursion, ValueStore<typename Recursion::Element>::of_thread()) {}

  /// Returns how many states `nodes` have.
  std::size_t solve(std::span<const StateNode> nodes) {
    rules_.next.clear();
    rules_.aim.clear();
    std::size_t states = 0;
    take_up(nodes.front(), in_hand_[0]);
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      // A node ahead, so that its values are in the cache when their turn comes.
      if (i + 1 < nodes.size()) take_up(nodes[i + 1], in_hand_[(i + 1) % 2]);
      const auto& [stops, onward] = in_hand_[i % 2];
      const std::span<Value> arrivals = values_.subspan(graph_.first_state(stops.node), stops.lasts.size());
      for (Value& spent : arrivals) spent = {};
      worker_.solve(stops, onward, arrivals, rules_);
      states += arrivals.size();
    }
    return states;
  }
  /// Of the last nodes solved.
  [[nodiscard]] const LayerRules& rules() const { return rules_; }

 private:
  struct Node {
    NodeStops stops;
    std::vector<Value> onward;
  };

  void take_up(StateNode at, Node& node) {
    node.stops.look_at(graph_, at, visited_);
    node.onward.clear();
    for (const auto [stop, skip] : node.stops.nexts) {
      node.onward.push_back(stop == 0 ? recursion_.home()
                                      : std::move(later_[graph_.state(at.after(skip), at.first_open + skip)]));
    }
    if constexpr (requires(const Value& value) { value.prefetch(); }) {
      for (const Value& value : node.onward) value.prefetch();
    }
  }

  const StateGraph& graph_;
  Recursion& recursion_;
  int visited_;
  std::span<Value> later_;
  std::span<Value> values_;
  typename Recursion::Worker worker_;
  std::array<Node, 2> in_hand_;
  LayerRules rules_;
};

/// Solves `graph` from the last layer to the first, and returns each layer's rules.
///
/// `Recursion::Value` is the cost from arriving in a state onwards. Exactly one node needs it, the one before the
/// state's last stop, so it is freed there and little more than one layer of values is ever held. The recursion has:
///
///     Value home() const;                 // on arrival at the end of the tour
///     void begin_layer(int visited);
///     Worker(Recursion&, ValueStore<Element>&);  // one thread's scratch space, and where its values go
///     // `onward` follows `node.nexts` and `arrivals` follows `node.lasts`. Appends the rules of each state.
///     void Worker::solve(const NodeStops& node, span<const Value> onward, span<Value> arrivals, LayerRules& rules);
template <class Recursion>
std::vector<LayerRules> sweep_backwards(const StateGraph& graph, Recursion& recursion, SweepWatch& watch) {
  using Value = typename Recursion::Value;
  std::vector<LayerRules> rules(graph.stops() + 1);
  std::size_t widest = 0;
  for (int visited = 0; visited <= graph.stops(); ++visited) widest = std::max(widest, graph.layer_states(visited));
  std::vector<Value> values;
  std::vector<Value> later;
  values.reserve(widest);
  later.reserve(widest);
  RuleParts later_rules;
  for (int visited = graph.stops(); visited >= 0; --visited) {
    recursion.begin_layer(visited);
    const std::vector<StateNode> nodes = graph.layer(visited);
    const std::size_t part_size = std::clamp<std::size_t>(nodes.size() / 64, 2, 64);
    const std::size_t parts = (nodes.size() + part_size - 1) / part_size;
    values.resize(graph.layer_states(visited));
    RuleParts layer_rules(parts);

    const std::size_t job_parts = std::clamp<std::size_t>(parts / 48, 1, 8);
    parallel_ranges(1 + (parts + job_parts - 1) / job_parts, 1, [&](std::size_t job, std::size_t /*end*/) {
      if (job == 0) {  // The layer before is packed meanwhile, or the other threads would wait for that.
        if (visited < graph.stops()) rules[visited + 1] = later_rules.joined();
        return;
      }
      PartSolver<Recursion> solver(graph, recursion, visited, later, values);
      for (std::size_t part = (job - 1) * job_parts; part < std::min(parts, job * job_parts); ++part) {
        const std::size_t first = part * part_size;
        watch.solved(solver.solve(std::span(nodes).subspan(first, std::min(part_size, nodes.size() - first))));
        layer_rules.set(part, solver.rules());
      }
    });
    std::swap(later, values);
    later_rules = std::move(layer_rules);
  }
  rules[0] = later_rules.joined();
  return rules;
}

}  // namespace tourloop
