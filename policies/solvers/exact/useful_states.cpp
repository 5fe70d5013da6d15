#include "policies/solvers/exact/useful_states.hpp"

#include <utility>

#include "policies/solvers/exact/bounded_steps.hpp"

namespace tourloop {
namespace {

/// By layer and state: a bit for the skip of each next stop that may be best.
using UsefulSkips = std::vector<std::vector<std::uint32_t>>;

class BoundedRecursion {
 public:
  using Element = float;
  using Value = CostBounds;

  BoundedRecursion(const SteppedRound& round, const StateGraph& graph)
      : round_(round), graph_(graph), skips_(graph.stops() + 1) {}

  [[nodiscard]] Value home() const { return BoundedSteps::home(round_); }
  void begin_layer(int visited) { skips_[visited].resize(graph_.layer_states(visited)); }
  [[nodiscard]] const UsefulSkips& skips() const { return skips_; }

  class Worker {
   public:
    Worker(BoundedRecursion& recursion, ValueStore<float>& store)
        : recursion_(recursion), store_(store), steps_(recursion.round_) {}

    void solve(const NodeStops& node, std::span<const Value> onward, std::span<Value> arrivals, LayerRules& /*rules*/) {
      std::uint32_t* const skips = &recursion_.skips_[node.visited][recursion_.graph_.first_state(node.node)];
      if (node.visited == 0) {
        for (const NodeStops::Next& next : node.nexts) *skips |= 1U << next.skip;
        return;
      }
      steps_.begin_node(node, onward);
      for (std::size_t i = 0; i < node.lasts.size(); ++i) {
        if (!node.can_enter(node.lasts[i])) continue;
        skips[i] = steps_.leave(i);
        steps_.arrive(i, store_, arrivals[i]);
      }
    }

   private:
    BoundedRecursion& recursion_;
    ValueStore<float>& store_;
    BoundedSteps steps_;
  };

 private:
  const SteppedRound& round_;
  const StateGraph& graph_;
  UsefulSkips skips_;
};

}  // namespace

StateGraph with_useful_states(const Round& round, StateGraph graph, const std::string& task, const Progress& progress) {
  const std::optional<SteppedRound> stepped = SteppedRound::of(round);
  if (!stepped) return graph;
  BoundedRecursion recursion(*stepped, graph);
  SweepWatch watch(graph, task, progress);
  sweep_backwards(graph, recursion, watch);
  return graph.thinned_to_states(graph.states_reached(
      [&](int visited, StateNode /*node*/, std::uint32_t state) { return recursion.skips()[visited][state]; }));
}

double useful_states_memory(const Round& round, int width) {
  const std::optional<SteppedRound> stepped = SteppedRound::of(round);
  if (!stepped) return 0;
  const GraphSize size = graph_size(round, width);
  // Fitted to measured solves.
  return size.states * sizeof(std::uint32_t) +
         size.widest_layer * ((stepped->is_whole ? 0.8 : 1.2) * stepped->span * sizeof(float) + 100);
}

}  // namespace tourloop
