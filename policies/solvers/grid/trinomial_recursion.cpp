#include "policies/solvers/grid/trinomial_recursion.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <bit>
#include <boost/align/aligned_alloc.hpp>
#include <cmath>
#include <limits>
#include <new>
#include <utility>

#include "policies/solvers/grid/convolve.hpp"
#include "policies/solvers/grid/grid_ends.hpp"
#include "policies/solvers/grid/trinomial_rows.hpp"

namespace tourloop {
namespace {

/// The first three, which add up over independent times.
struct Cumulants {
  double mean = 0;
  double variance = 0;
  double third = 0;

  /// Of `masses` with the given chance, and else 0.
  static Cumulants of(const DiscreteDistribution& masses, double chance = 1) {
    Cumulants all{.mean = chance * mean_of_masses(masses)};
    const auto add = [&](double deviation, double weight) {
      all.variance += weight * deviation * deviation;
      all.third += weight * deviation * deviation * deviation;
    };
    for (const PointMass& mass : masses) add(mass.value - all.mean, chance * mass.chance);
    add(-all.mean, 1 - chance);
    return all;
  }
  Cumulants operator*(double scale) const {
    return {mean * scale, variance * scale * scale, third * scale * scale * scale};
  }
  Cumulants operator+(const Cumulants& other) const {
    return {mean + other.mean, variance + other.variance, third + other.third};
  }
};

class TrinomialRecursion {
 public:
  TrinomialRecursion(const Round& round, const StateGraph& graph, const DiscreteTraffic& traffic,
                     const TimeSpans& spans, double step)
      : round_(round),
        graph_(graph),
        spans_(spans),
        grid_(round, step),
        layers_(graph.stops() + 1),
        stays_(round.stops.size()) {
    for (const DiscreteTraffic::Spread& noise : traffic.noises)
      noises_.push_back(Cumulants::of(noise.fine) * traffic.day.mean);
    for (std::size_t i = 0; i < traffic.delays.size(); ++i)
      delays_.push_back(Cumulants::of(traffic.delays[i].fine, round.roads->incidents()[i].probability));
    for (int place = 1; place <= round.size(); ++place) {
      if (!round.has_random_stay(place)) continue;
      stays_[place] = Cumulants::of(traffic.stay_at(round, place).fine) * round.stops[place].stopover;
      stays_[place].mean = 0;
    }
  }

  /// Returns false if a layer would have far more points than any one node needs.
  bool find_frames() {
    parallel_ranges(layers_.size(), 1, [&](std::size_t visited, std::size_t end) {
      for (; visited < end; ++visited) find_frame(static_cast<int>(visited));
    });
    return std::ranges::all_of(layers_, [](const Layer& layer) { return layer.points > 0; });
  }

  std::vector<StateNode> solve(TrinomialRoom& room, SweepWatch& watch) {
    std::size_t most_costs = 0;
    for (int visited = 0; visited <= graph_.stops(); ++visited)
      most_costs = std::max(most_costs, graph_.layer_states(visited) * layers_[visited].points);
    LayerRows& rows = room[0];
    LayerRows& later = room[1];
    for (LayerRows& either : room) either.reserve(most_costs);
    solve_last_layer(later);
    watch.solved(graph_.layer_states(graph_.stops()));
    for (int visited = graph_.stops() - 1; visited >= 0; --visited) {
      Layer& layer = layers_[visited];
      layer.skips.resize(graph_.layer_states(visited));
      const Passage passage = passage_from(visited);
      constexpr std::size_t nodes_at_once = 256;
      parallel_ranges(layer.nodes.size(), nodes_at_once, [&](std::size_t begin, std::size_t end) {
        watch.solved(solve_nodes(visited, std::span(layer.nodes).subspan(begin, end - begin), passage, later, rows));
      });
      std::swap(rows, later);
    }
    return StateGraph::nodes_of(graph_.states_reached(
        [&](int visited, StateNode /*node*/, std::uint32_t state) { return layers_[visited].skips[state]; }));
  }

 private:
  struct Node {
    StateNode node;
    PointRange range;
    float slope = 0;
  };
  struct Layer {
    std::vector<Node> nodes;
    std::int64_t first = 0;
    int points = 0;
    std::vector<std::uint32_t> skips;  ///< By state.
  };
  /// The legs from one layer to the next and the stops at their ends, by position from `first_position` on.
  struct Passage {
    int first_position = 0;
    int positions = 0;
    RoughFrame frame;
    std::vector<RoughLeg> legs;
    std::vector<RoughStop> stops;
    std::vector<std::vector<RoughStay>> stays;
    std::vector<std::vector<float>> own_costs;
  };

  void find_frame(int visited) {
    Layer& layer = layers_[visited];
    layer.first = std::numeric_limits<std::int64_t>::max();
    std::int64_t end = std::numeric_limits<std::int64_t>::min();
    for (const StateNode node : graph_.layer(visited)) {
      const TimeSpans::Span span = spans_.of(graph_.order(), node);
      const PointRange range = spans_.points_of(span, grid_);
      layer.nodes.push_back({node, range, static_cast<float>(span.open_weight * grid_.step())});
      layer.first = std::min(layer.first, range.first);
      end = std::max(end, range.first + range.points);
    }
    const auto points = static_cast<std::size_t>(end - layer.first);
    if (static_cast<double>(points) <= 2 * (spans_.widest() / grid_.step() + block_points))
      layer.points = static_cast<int>(in_whole_blocks(points));
  }

  /// In points. The noise of a stay counts as part of the leg before it.
  [[nodiscard]] Trinomial leg_points(int from, int to) const {
    const Roads::Leg& road = round_.road(from, to);
    const Cumulants time =
        round_.is_driven(to) ? noises_[road.noise] * road.travel + delays_[road.incidents] + stays_[to] : Cumulants{};
    const Cumulants points = time * (1 / grid_.step());
    return trinomial_with(grid_.points_for(from, to, time.mean), points.variance, points.third);
  }

  void solve_last_layer(const LayerRows& rows) const {
    const GridEnds ends(round_, grid_, spans_, /*belief_states=*/1, /*noise_is_smooth=*/true);
    const GridValue home = ends.home();
    const Layer& layer = layers_.back();
    std::size_t state = 0;
    graph_.for_each_state(graph_.stops(), [&](StateNode /*node*/, std::optional<int> last) {
      const int from = last ? graph_.order()[*last] : 0;
      const Trinomial leg = leg_points(from, 0);
      float* const row = rows.row(state++, layer.points);
      for (int i = 0; i < layer.points; ++i) {
        double cost = round_.travel_cost * round_.work(from, 0);
        for (std::size_t k = 0; k < leg.values.size(); ++k)
          cost += leg.chances[k] * home.at(0, static_cast<double>(layer.first + i + leg.values[k]));
        row[i] = static_cast<float>(cost);
      }
    });
  }

  [[nodiscard]] Passage passage_from(int visited) const {
    Passage passage;
    passage.first_position = std::max(visited - graph_.width(), 0);
    passage.positions = std::min(visited + graph_.width(), graph_.stops()) - passage.first_position;
    passage.frame = {.leaving_points = layers_[visited].points, .arriving_points = layers_[visited + 1].points};
    const auto places = std::span(graph_.order()).subspan(passage.first_position, passage.positions);
    for (const int from : places) {
      for (const int to : places) add_leg(visited, visited == 0 ? 0 : from, to, passage);
      add_stop(layers_[visited + 1], from, passage);
    }
    for (int* padding : {&passage.frame.before, &passage.frame.after})
      *padding = static_cast<int>(in_whole_blocks(*padding));
    return passage;
  }

  void add_leg(int visited, int from, int to, Passage& passage) const {
    constexpr float trifle = 1e-20F;  // Keeps costs clear of denormal numbers, which are slow.
    RoughFrame& frame = passage.frame;
    const Trinomial points = leg_points(from, to);
    RoughLeg leg{.road_cost = static_cast<float>(round_.travel_cost * round_.work(from, to)) + trifle};
    for (std::size_t k = 0; k < points.values.size(); ++k) {
      const std::int64_t offset = points.values[k] + layers_[visited].first - layers_[visited + 1].first;
      leg.offsets[k] =
          static_cast<std::int32_t>(std::clamp<std::int64_t>(offset, -frame.leaving_points, frame.arriving_points));
      leg.chances[k] = static_cast<float>(points.chances[k]);
      leg.points_past_row += leg.chances[k] * static_cast<float>(std::max<std::int64_t>(offset - leg.offsets[k], 0));
      frame.before = std::max(frame.before, -leg.offsets[k]);
      frame.after = std::max(frame.after, leg.offsets[k] + frame.leaving_points - frame.arriving_points);
    }
    passage.legs.push_back(leg);
  }

  void add_stop(const Layer& layer, int place, Passage& passage) const {
    constexpr double most_parts = 6;
    const StopTerms& stop = round_.stops[place];
    const double step = grid_.step();
    const auto parts = static_cast<int>(std::min(std::ceil(stop.longest_cut() / step), most_parts));
    std::vector<RoughStay>& stays = passage.stays.emplace_back();
    float* own_costs = passage.own_costs.emplace_back((parts + 1) * layer.points).data();
    for (int part = 0; part <= parts; ++part) {
      const double cut = part == 0 ? 0 : stop.longest_cut() * part / parts;
      const double points = std::min<double>(cut / step, layer.points);
      stays.push_back({static_cast<int>(points), static_cast<float>(points - std::floor(points)), own_costs});
      passage.frame.before = std::max(passage.frame.before, stays.back().whole_cut + 1);
      for (int i = 0; i < layer.points; ++i) {
        const double begun = grid_.arrival_time(place, static_cast<double>(layer.first + i));
        const double late = stop.overrun(begun, begun + stop.stopover - cut);
        // A point stands for the step round it, of which a share pays the flat price.
        *own_costs++ = static_cast<float>(
            stop.cost_of_cut(stop.stopover - cut) +
            stop.mean_cost_of_lateness(std::max(late, 0.0), std::clamp(late / step + 0.5, 0.0, 1.0)));
      }
    }
    passage.stops.push_back({stays, grid_.arrival_point(place, stop.ready) - static_cast<double>(layer.first)});
  }

  /// Also asks for their rows to be brought into the cache.
  void find_nexts(StateNode node, const Passage& passage, const LayerRows& later,
                  std::vector<RoughNode::Next>& nexts) const {
    nexts.clear();
    for (std::uint32_t skips = graph_.skips_allowed(node); skips != 0; skips &= skips - 1) {
      const int skip = std::countr_zero(skips);
      const int column = node.first_open + skip - passage.first_position;
      const float* const row =
          later.row(graph_.state(node.after(skip), node.first_open + skip), passage.frame.arriving_points);
      prefetch_array(borrowed(row), passage.frame.arriving_points);
      nexts.push_back({skip, column, &passage.stops[column], row});
    }
  }

  /// Returns how many states they have.
  std::size_t solve_nodes(int visited, std::span<const Node> nodes, const Passage& passage, const LayerRows& later,
                          const LayerRows& rows) {
    Layer& layer = layers_[visited];
    LayerRows scratch;
    scratch.reserve(2 * graph_.width() * passage.frame.padded_points());
    std::array<std::vector<RoughNode::Next>, 2> nexts;
    std::vector<RoughNode::Last> lasts;
    std::size_t states = 0;
    find_nexts(nodes.front().node, passage, later, nexts[0]);
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (i + 1 < nodes.size()) find_nexts(nodes[i + 1].node, passage, later, nexts[(i + 1) % 2]);
      const auto& [node, range, slope] = nodes[i];
      lasts.clear();
      std::size_t state = visited == 0 ? 0 : graph_.first_state(node);
      const auto add_last = [&](int position) {
        lasts.push_back({&passage.legs[(position - passage.first_position) * passage.positions],
                         rows.row(state, layer.points), &layer.skips[state]});
      };
      if (visited == 0) add_last(0);
      for (int position = graph_.first_last(node);
           position < std::min(node.first_open + graph_.width(), graph_.stops()); ++position) {
        if (!node.has_visited(position)) continue;
        if (graph_.can_enter(node, position)) add_last(position);
        ++state;
      }
      const auto first_point = static_cast<int>(range.first - layer.first);
      solve_rough_node(passage.frame, {nexts[i % 2], lasts, slope, first_point, first_point + range.points},
                       scratch.row(0, 0));
      states += visited == 0 ? 1 : state - graph_.first_state(node);
    }
    return states;
  }

  const Round& round_;
  const StateGraph& graph_;
  const TimeSpans& spans_;
  TimeGrid grid_;
  std::vector<Layer> layers_;
  std::vector<Cumulants> noises_;  ///< With the day factor.
  std::vector<Cumulants> delays_;
  std::vector<Cumulants> stays_;  ///< By place, less their means.
};

}  // namespace

void LayerRows::reserve(std::size_t costs) {
  if (costs <= room_) return;
  constexpr std::size_t huge_page = std::size_t{2} << 20U;
  const std::size_t bytes = costs * sizeof(float);
  const std::size_t alignment = bytes >= huge_page ? huge_page : block_points * sizeof(float);
  *this = {};
  costs_.reset(static_cast<float*>(boost::alignment::aligned_alloc(alignment, bytes)));
  if (!costs_) throw std::bad_alloc();
  room_ = costs;
  // A node's rows lie far apart, so with small pages each would miss the translation buffer.
  if (bytes >= huge_page) madvise(costs_.get(), bytes, MADV_HUGEPAGE);
}

Trinomial trinomial_with(double mean, double variance, double third_moment) {
  // The outer values lie `below` and `above` the middle one. Their difference gives the skew, and a product of three
  // variances gives the tails of a normal distribution.
  const double lean = variance > 0 ? third_moment / variance / 2 : 0;
  const double half_width = std::sqrt(lean * lean + 3 * variance);
  double below = std::max(std::round(half_width - lean), 1.0);
  const double above = std::max(std::round(half_width + lean), 1.0);
  double middle = std::round(mean);
  if (above > 1 && (mean - middle) * above > variance) ++middle;
  const double off = mean - middle;
  const auto square = [&] { return std::max({variance + off * off, off * above, -off * below}); };
  if (square() + off * (below - above) > below * above)
    below = std::ceil((variance + off * off - off * above) / (above - off));
  const double quick = std::max(square() - off * above, 0.0) / (below * (below + above));
  const double slow = std::max(square() + off * below, 0.0) / (above * (below + above));
  const auto whole = [](double value) { return static_cast<std::int64_t>(value); };
  return {{whole(middle - below), whole(middle), whole(middle + above)},
          {quick, std::max(1 - quick - slow, 0.0), slow}};
}

std::optional<std::vector<StateNode>> trinomial_nodes(const Round& round, const StateGraph& graph,
                                                      const DiscreteTraffic& traffic, const TimeSpans& spans,
                                                      double step, TrinomialRoom& room, SweepWatch& watch) {
  TrinomialRecursion recursion(round, graph, traffic, spans, step);
  if (!recursion.find_frames()) return std::nullopt;
  return recursion.solve(room, watch);
}

}  // namespace tourloop
