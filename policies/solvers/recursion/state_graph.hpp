#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "base/bytes.hpp"
#include "policies/solvers/planning/round.hpp"

// The state space of the dynamic programmes: the subsets of Bellman and of Held and Karp, or those of a corridor.
// Invariant: every node that is kept lies on an allowed tour from the start to the end.

namespace tourloop {

/// A set of visited stops, by their positions in the graph's order: all before `first_open`, and of those after it the
/// ones whose bit is set. Bit 0 stands for position `first_open` + 1.
struct StateNode {
  int first_open = 0;
  std::uint32_t ahead = 0;

  /// After visiting the stop `skip` positions after the first open one.
  [[nodiscard]] StateNode after(int skip) const {
    if (skip > 0) return {first_open, ahead | 1U << (skip - 1)};
    const int passed = std::countr_one(ahead) + 1;
    return {first_open + passed, static_cast<std::uint32_t>(std::uint64_t{ahead} >> passed)};
  }
  /// Before visiting the stop at `position`, which can have been the last.
  [[nodiscard]] StateNode before(int position) const {
    if (position > first_open) return {first_open, ahead & ~(1U << (position - first_open - 1))};
    const int back = first_open - position;
    return {position, ahead << back | ((1U << (back - 1)) - 1)};
  }
  [[nodiscard]] bool has_visited(int position) const {
    const int bit = position - first_open - 1;
    return position < first_open || (bit >= 0 && bit < 32 && (ahead >> bit & 1U) != 0);
  }
};

/// How large a graph would be. In doubles, because that of every order of a large round fits no integer.
struct GraphSize {
  double nodes = 0;
  double states = 0;
  double choices = 0;       ///< Pairs of a state and a next stop.
  double widest_layer = 0;  ///< In states.
};

GraphSize graph_size(int stops, int width);
/// The same, without what the round's rules leave out, where that is quick to count.
GraphSize graph_size(const Round& round, int width);

/// Which states a dynamic programme covers. A state is a node and the stop visited last; a layer holds the states with
/// the same number of stops visited.
///
/// A stop may be visited before an earlier one of the order only if it stands fewer than `width` places after it
/// (Balas and Simonetti, 2001). That leaves about stops × width × 2^(width − 2) states, and in a corridor as wide as
/// the round, every order: stops × 2^(stops − 1) states. It holds only the nodes that lie on a tour that
/// the round's rules allow, so no way through it is a dead end.
class StateGraph {
 public:
  static constexpr int most_width = 28;

  /// `order` is one that `round` allows.
  StateGraph(const Round& round, Order order, int width);
  /// Reads what `write` wrote of a graph of `round`.
  StateGraph(const Round& round, ByteReader& bytes);
  void write(ByteWriter& bytes) const;

  [[nodiscard]] int stops() const { return static_cast<int>(order_.size()); }
  [[nodiscard]] int width() const { return width_; }
  [[nodiscard]] const Order& order() const { return order_; }
  [[nodiscard]] int position_of(int stop) const { return positions_[stop]; }

  struct State {
    StateNode node;
    int visited = 0;
    int last_position = 0;
  };
  /// The states after the start that a vehicle can enter, if in each state of a layer it takes only the skips for which
  /// `skips_of(visited, node, state)` has a bit.
  [[nodiscard]] std::vector<State> states_reached(
      const std::function<std::uint32_t(int, StateNode, std::uint32_t)>& skips_of) const;
  /// The nodes of the start and of `states`, some of them twice.
  static std::vector<StateNode> nodes_of(const std::vector<State>& states);
  /// With no nodes but `nodes`, each of which lies on a tour through the others.
  [[nodiscard]] StateGraph thinned_to(const std::vector<StateNode>& nodes) const;
  /// With no states but the start and `states`, each of which lies on a tour through the others.
  [[nodiscard]] StateGraph thinned_to_states(const std::vector<State>& states) const;
  [[nodiscard]] bool is_thinned() const { return !kept_.empty(); }
  /// Whether it leaves out no order that the rules allow.
  [[nodiscard]] bool has_every_order() const { return width_ >= stops() && !is_pruned_; }

  /// Whether a vehicle at `node` may choose the stop `skip` positions after the first open one.
  [[nodiscard]] bool allows(StateNode node, int skip) const {
    return skips_kept_.empty() ? keeps(node.after(skip)) : (skips_kept_[index_of(node)] >> skip & 1U) != 0;
  }
  /// Whether a vehicle can be in this state. A thinned graph numbers some that it can't.
  [[nodiscard]] bool can_enter(StateNode node, int last_position) const {
    if (!is_thinned()) return true;
    const StateNode before = node.before(last_position);
    return skips_kept_.empty() ? keeps(before) : allows(before, last_position - before.first_open);
  }
  [[nodiscard]] std::vector<StateNode> layer(int visited) const;
  [[nodiscard]] std::size_t layer_states(int visited) const { return layer_states_[visited]; }
  /// Calls `visit(node, last_position)` for the states of a layer, in order. The start has no last position.
  template <class Visit>
  void for_each_state(int visited, const Visit& visit) const {
    if (visited == 0) return visit(StateNode{}, std::optional<int>());
    for (const StateNode node : layer(visited)) {
      for (int last = first_last(node); last < std::min(node.first_open + width_, stops()); ++last) {
        if (node.has_visited(last)) visit(node, std::optional(last));
      }
    }
  }
  /// The skips that a vehicle at `node` may take, a bit for each.
  [[nodiscard]] std::uint32_t skips_allowed(StateNode node) const;

  /// The first of the positions that the node's last stop can have. The others are all visited ones after it.
  [[nodiscard]] int first_last(StateNode node) const {
    const int top =
        node.ahead == 0 ? node.first_open - 1 : node.first_open + static_cast<int>(std::bit_width(node.ahead));
    return top < width_ ? 0 : top - width_ + 1;
  }
  /// A node's states are numbered from this within their layer, in the order of their last stops' positions.
  [[nodiscard]] std::uint32_t first_state(StateNode node) const { return first_states_[index_of(node)]; }
  [[nodiscard]] std::uint32_t state(StateNode node, int last_position) const {
    const int bit = last_position - node.first_open - 1;
    const int rank = bit < 0 ? last_position : node.first_open + count_bits(node.ahead & ((1U << bit) - 1));
    return first_state(node) + static_cast<std::uint32_t>(rank - first_last(node));
  }
  /// The node with just these stops open, if the graph has it.
  [[nodiscard]] std::optional<StateNode> node_with_open(const Order& open) const;

  /// Inline, where std::popcount is a library call on processors that may lack the instruction.
  static int count_bits(std::uint32_t bits) {
    bits -= bits >> 1U & 0x55555555U;
    bits = (bits & 0x33333333U) + (bits >> 2U & 0x33333333U);
    return static_cast<int>(((bits + (bits >> 4U)) & 0x0f0f0f0fU) * 0x01010101U >> 24U);
  }

 private:
  /// Returns how many there are.
  std::size_t number_nodes();
  void number_states();
  [[nodiscard]] bool keeps(StateNode node) const { return !is_thinned() || kept_[index_of(node)]; }
  /// Marks in `kept_` the nodes from `node` on from which a tour can be finished.
  void keep_allowed(StateNode node, PartialOrder& served, std::vector<bool>& is_seen);
  [[nodiscard]] std::size_t index_of(StateNode node) const { return first_nodes_[node.first_open] + node.ahead; }

  Order order_;
  int width_;
  std::vector<int> positions_;
  std::vector<bool> kept_;  ///< By node; empty where all are.
  /// By node: a bit for each skip that leads to a state that is kept. Empty where nodes are kept whole.
  std::vector<std::uint32_t> skips_kept_;
  bool is_pruned_ = false;
  std::vector<std::size_t> first_nodes_;
  std::vector<std::uint32_t> first_states_;
  std::vector<std::size_t> layer_states_;
};

}  // namespace tourloop
