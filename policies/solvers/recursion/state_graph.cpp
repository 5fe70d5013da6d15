#include "policies/solvers/recursion/state_graph.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <utility>

#include "policies/solvers/tuning.hpp"

namespace tourloop {
namespace {

/// How many positions after the first open one a node can have visited.
int bits_ahead(int stops, int width, int first_open) { return std::clamp(stops - 1 - first_open, 0, width - 1); }

/// The next larger number with as many bits set (Gosper).
std::uint64_t next_combination(std::uint64_t bits) {
  const std::uint64_t carried = bits + (bits & (~bits + 1));
  return carried | (bits ^ carried) >> (std::countr_zero(bits) + 2);
}

}  // namespace

GraphSize graph_size(int stops, int width) {
  constexpr int most_bits = 900;  // Keeps the counts finite.
  GraphSize size{.nodes = 1, .states = 1, .choices = 1};
  std::vector<double> layers(stops + 1, 1);
  for (int first_open = 0; first_open < stops; ++first_open) {
    const int bits = std::min(bits_ahead(stops, width, first_open), most_bits);
    double nodes = 1;
    for (int ahead = 0; ahead <= bits; ++ahead) {
      // Each way on from a node is one state of the next layer.
      const double ways_on = nodes * (bits + 1 - ahead);
      size.nodes += nodes;
      size.states += ways_on;
      size.choices += ways_on * std::clamp(first_open + ahead, 1, ahead + (width >= stops ? first_open + 1 : 2));
      layers[first_open + ahead + 1] += ways_on;
      nodes *= static_cast<double>(bits - ahead) / (ahead + 1);
    }
  }
  size.widest_layer = std::ranges::max(layers);
  return size;
}

GraphSize graph_size(const Round& round, int width) {
  const GraphSize free = graph_size(round.size(), width);
  if (!round.rules->binds() || width < round.size() || round.size() > tuning.coverage.most_stops_counted) return free;
  const StateGraph graph(round, round.any_order(), width);
  GraphSize size;
  for (int visited = 0; visited <= round.size(); ++visited) {
    size.states += static_cast<double>(graph.layer_states(visited));
    size.widest_layer = std::max(size.widest_layer, static_cast<double>(graph.layer_states(visited)));
  }
  size.nodes = free.nodes * size.states / free.states;
  size.choices = free.choices * size.states / free.states;
  return size;
}

std::size_t StateGraph::number_nodes() {
  positions_.resize(order_.size() + 1);
  for (int position = 0; position < stops(); ++position) positions_[order_[position]] = position;
  std::size_t nodes = 0;
  for (int first_open = 0; first_open <= stops(); ++first_open) {
    first_nodes_.push_back(nodes);
    nodes += std::size_t{1} << bits_ahead(stops(), width_, first_open);
  }
  return nodes;
}

StateGraph::StateGraph(const Round& round, Order order, int width)
    : order_(std::move(order)), width_(std::clamp(width, 1, std::max(stops(), 1))) {
  const std::size_t nodes = number_nodes();
  first_states_.resize(nodes);
  if (round.rules->binds()) {
    assert(round.rules->allows(order_));
    kept_.resize(nodes);
    std::vector<bool> is_seen(nodes);
    PartialOrder served(*round.rules);
    keep_allowed({}, served, is_seen);
  }
  number_states();
}

StateGraph::StateGraph(const Round& round, ByteReader& bytes)
    : width_(static_cast<int>(bytes.number_below(most_width + 1))) {
  bytes.get(order_);
  require_sound(std::ranges::is_permutation(order_, round.file_order()) && width_ >= 1 &&
                width_ <= std::max(stops(), 1));
  bytes.get_bits(kept_, number_nodes());
  first_states_.resize(kept_.size());
  require_sound(kept_.front());
  number_states();
}

void StateGraph::write(ByteWriter& bytes) const {
  assert(skips_kept_.empty());
  bytes.put(width_);
  bytes.put(order_);
  bytes.put_bits(is_thinned() ? kept_ : std::vector(first_states_.size(), true));
}

// NOLINTNEXTLINE(misc-no-recursion): as deep as the round has stops.
void StateGraph::keep_allowed(StateNode node, PartialOrder& served, std::vector<bool>& is_seen) {
  is_seen[index_of(node)] = true;
  bool leads_home = node.first_open == stops();
  for (int position = node.first_open; position < std::min(node.first_open + width_, stops()); ++position) {
    if (node.has_visited(position)) continue;
    const StateNode next = node.after(position - node.first_open);
    if (!is_seen[index_of(next)] && served.allows(order_[position])) {
      served.push(order_[position]);
      keep_allowed(next, served, is_seen);
      served.keep_first(served.size() - 1);
    }
    leads_home = leads_home || kept_[index_of(next)];
  }
  kept_[index_of(node)] = leads_home;
}

std::vector<StateGraph::State> StateGraph::states_reached(
    const std::function<std::uint32_t(int, StateNode, std::uint32_t)>& skips_of) const {
  std::vector<State> reached;
  std::vector<std::pair<StateNode, std::uint32_t>> states(1);
  for (int visited = 0; visited < stops(); ++visited) {
    std::vector<bool> is_reached(layer_states(visited + 1));
    for (const auto& [node, from] : std::exchange(states, {})) {
      for (std::uint32_t left = skips_of(visited, node, from); left != 0; left &= left - 1) {
        const int skip = std::countr_zero(left);
        const std::uint32_t next = state(node.after(skip), node.first_open + skip);
        if (is_reached[next]) continue;
        is_reached[next] = true;
        reached.push_back({node.after(skip), visited + 1, node.first_open + skip});
        states.emplace_back(node.after(skip), next);
      }
    }
  }
  return reached;
}

std::vector<StateNode> StateGraph::nodes_of(const std::vector<State>& states) {
  std::vector<StateNode> nodes(states.size() + 1);
  std::ranges::transform(states, nodes.begin() + 1, &State::node);
  return nodes;
}

StateGraph StateGraph::thinned_to(const std::vector<StateNode>& nodes) const {
  StateGraph thinned = *this;
  thinned.is_pruned_ = true;
  thinned.skips_kept_ = {};
  thinned.kept_.assign(first_states_.size(), false);
  for (const StateNode node : nodes) thinned.kept_[index_of(node)] = true;
  thinned.number_states();
  return thinned;
}

StateGraph StateGraph::thinned_to_states(const std::vector<State>& states) const {
  StateGraph thinned = thinned_to(nodes_of(states));
  thinned.skips_kept_.resize(first_states_.size());
  for (const State& state : states) {
    const StateNode before = state.node.before(state.last_position);
    thinned.skips_kept_[index_of(before)] |= 1U << (state.last_position - before.first_open);
  }
  return thinned;
}

std::uint32_t StateGraph::skips_allowed(StateNode node) const {
  std::uint32_t skips = 0;
  for (int skip = 0; skip < std::min(width_, stops() - node.first_open); ++skip) {
    if (!node.has_visited(node.first_open + skip) && allows(node, skip)) skips |= 1U << skip;
  }
  return skips;
}

void StateGraph::number_states() {
  layer_states_.assign(1, 1);
  for (int visited = 1; visited <= stops(); ++visited) {
    std::size_t states = 0;
    for (const StateNode node : layer(visited)) {
      first_states_[index_of(node)] = static_cast<std::uint32_t>(states);
      states += visited - first_last(node);
    }
    layer_states_.push_back(states);
  }
}

std::vector<StateNode> StateGraph::layer(int visited) const {
  std::vector<StateNode> nodes;
  if (keeps({visited, 0})) nodes.push_back({visited, 0});
  for (int ahead = 1; ahead <= std::min(visited, width_ - 1); ++ahead) {
    const int first_open = visited - ahead;
    const std::uint64_t end = std::uint64_t{1} << bits_ahead(stops(), width_, first_open);
    for (std::uint64_t bits = (std::uint64_t{1} << ahead) - 1; bits < end; bits = next_combination(bits)) {
      const StateNode node{first_open, static_cast<std::uint32_t>(bits)};
      if (keeps(node)) nodes.push_back(node);
    }
  }
  return nodes;
}

std::optional<StateNode> StateGraph::node_with_open(const Order& open) const {
  int first_open = stops();
  for (const int stop : open) first_open = std::min(first_open, positions_[stop]);
  const int bits = bits_ahead(stops(), width_, first_open);
  StateNode node{first_open, (1U << bits) - 1};
  for (const int stop : open) {
    const int bit = positions_[stop] - first_open - 1;
    if (bit >= 0 && bit < bits) node.ahead &= ~(1U << bit);
  }
  const bool none_visited_beyond = first_open + count_bits(node.ahead) + static_cast<int>(open.size()) == stops();
  return none_visited_beyond && keeps(node) ? std::optional(node) : std::nullopt;
}

}  // namespace tourloop
