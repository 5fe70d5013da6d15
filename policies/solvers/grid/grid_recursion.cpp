#include "policies/solvers/grid/grid_recursion.hpp"

#include <cmath>
#include <utility>

#include "policies/solvers/grid/cost_recorder.hpp"
#include "policies/solvers/grid/grid_ends.hpp"
#include "policies/solvers/grid/grid_stop_step.hpp"
#include "policies/solvers/grid/option_rows.hpp"
#include "policies/solvers/shortcuts.hpp"
#include "policies/solvers/tuning.hpp"
#include "sim/traffic/distribution.hpp"

namespace tourloop {
namespace {

Tails tails_for(const Round& round) {
  const double hop = std::max(round.rough_duration() / (round.size() + 1), 1e-9);
  double dearest = 0;
  double cheapest = round.cheapest_time();
  for (const StopTerms& stop : round.stops) {
    dearest = std::max(dearest, stop.weight_over(hop));
    if (stop.charges_lateness()) cheapest = std::min(cheapest, stop.weight_over(hop));
  }
  return dearest >= tuning.grid.high_stakes * cheapest ? Tails::deep : Tails::usual;
}

std::shared_ptr<const BeliefStates> belief_states_for(const Round& round,
                                                      const std::shared_ptr<const DiscreteTraffic>& traffic,
                                                      const GraphSize& size) {
  if (traffic->day.variance == 0) return nullptr;
  const Roads& roads = *round.roads;
  const int belief_states = tuning.grid.belief_states(size.choices);
  const Distribution& noise = roads.noises().front();
  if (std::holds_alternative<Lognormal>(roads.day()) && roads.noises().size() == 1 && !roads.has_incidents() &&
      (std::holds_alternative<Lognormal>(noise) || is_constant(noise))) {
    return lognormal_beliefs(round, traffic, belief_states);
  }
  return clustered_beliefs(
      round, *traffic,
      traffic->day.is_smooth() ? belief_states : tuning.grid.belief_states_for_few_factors(size.choices));
}

}  // namespace

class GridProgramme::Recursion {
 public:
  using Element = float;
  using Value = GridValue;

  Recursion(const GridProgramme& programme, PolicyTable& table, const BeliefStates* day)
      : programme_(programme),
        table_(table),
        grid_(table.round, programme.step_.step),
        starts_(programme.time_ ? DiscreteDistribution{{*programme.time_, 1}}
                                : discretised(table.round.roads->start_delay())),
        taps_(table.round, table.graph, grid_, *programme.traffic_, day, starts_.size() == 1),
        stops_(grid_stops(table.round, grid_, stay_choices(table.round, *programme.traffic_, programme.step_))),
        noise_is_smooth_(std::ranges::any_of(programme.traffic_->noises, &DiscreteTraffic::Spread::is_smooth)),
        ends_(table.round, grid_, programme.spans_, programme.belief_states_, noise_is_smooth_),
        screens_(takes(Shortcut::grid_screening) && programme.belief_states_ == 1 && !table.round.has_closures() &&
                 !table.round.has_late_costs() && programme.step_.leg_spread > 0 && !programme.has_high_stakes() &&
                 graph_size(table.graph.stops(), table.graph.width()).choices > tuning.grid.most_choices_unscreened) {
    for (const GridStop& stop : stops_) table.rules_give_stay.push_back(!stop.stays.stays.empty());
  }

  /// From now on it keeps the cost on leaving each state.
  CostRecorder& record_costs(const CostScale& scale) {
    return recorder_.emplace(table_.round, table_.graph, grid_, programme_.spans_, ends_, programme_.belief_states_,
                             scale);
  }

  [[nodiscard]] Value home() const { return ends_.home(); }
  void begin_layer(int visited) { taps_.prepare(visited); }

  class Worker {
   public:
    Worker(Recursion& recursion, ValueStore<float>& store)
        : recursion_(recursion),
          belief_states_(recursion.programme_.belief_states_),
          legs_(recursion.table_.round, recursion.grid_, recursion.taps_, belief_states_, recursion.noise_is_smooth_),
          options_(recursion.grid_),
          stops_(recursion.table_.round, recursion.grid_, recursion.stops_, store, recursion.noise_is_smooth_) {}

    void solve(const NodeStops& node, std::span<const Value> onward, std::span<Value> arrivals, LayerRules& rules) {
      const TimeSpans& spans = recursion_.programme_.spans_;
      const TimeSpans::Span span = spans.of(recursion_.table_.graph.order(), node.node);
      const PointRange range = spans.points_of(span, recursion_.grid_);
      legs_.begin_node(node, onward, range);
      options_.begin_node(node, range);
      for (std::size_t i = 0; i < node.lasts.size(); ++i) {
        const int last = node.lasts[i];
        if (!node.can_enter(last)) {
          for (int belief_state = 0; belief_state < belief_states_; ++belief_state) rules.leave_blank();
          continue;
        }
        if (node.visited > 0)
          stops_.begin_state(last, range, span.open_weight, spans.weight_of(last), belief_states_, arrivals[i]);
        for (int belief_state = 0; belief_state < belief_states_; ++belief_state) {
          options_.fill(legs_, last, belief_state, recursion_.screens_ && node.visited > 0 && onward.size() > 2);
          const float* leaving = options_.choose(last, rules.next);
          if (auto& recorder = recursion_.recorder_) {
            const std::size_t state = recursion_.table_.graph.first_state(node.node) + i;
            recorder->record({node.visited, state, belief_state, last}, span, range, leaving);
          }
          if (node.visited > 0) {
            stops_.on_arrival(leaving, belief_state, arrivals[i], rules.aim);
          } else if (belief_state == 0) {
            recursion_.finish({range.first, range.points,
                               static_cast<float>(span.open_weight * recursion_.grid_.step()), borrowed(leaving)},
                              options_);
          }
        }
      }
    }

   private:
    Recursion& recursion_;
    int belief_states_;
    GridLegStep legs_;
    OptionRows options_;
    GridStopStep stops_;
  };

 private:
  void finish(const GridValue& leaving, const OptionRows& options) {
    table_.start = ends_.best_start(leaving, starts_);
    table_.cost = ends_.cost_of(leaving, starts_, table_.start);
    DecisionTable table = options.table(table_.round);
    for (DecisionTable::Point& point : table.cost_to_go) point.cost -= ends_.wage_until(point.time);
    if (programme_.spans_.covers_all_earlier()) table.rows.front().from.reset();
    if (programme_.spans_.covers_all_later()) table.rows.back().to.reset();
    table_.decisions = std::move(table);
  }

  const GridProgramme& programme_;
  PolicyTable& table_;
  TimeGrid grid_;
  DiscreteDistribution starts_;
  LayerTaps taps_;
  std::vector<GridStop> stops_;
  bool noise_is_smooth_;
  GridEnds ends_;
  bool screens_;
  std::optional<CostRecorder> recorder_;
};

GridProgramme::GridProgramme(Round round, std::optional<double> time, const Order& reference,
                             const GraphSize& usual_size, double refine)
    : round_(std::move(round)),
      time_(time),
      traffic_(std::make_shared<const DiscreteTraffic>(*round_.roads, tails_for(round_))),
      spans_(round_, *traffic_, reference, time),
      day_(belief_states_for(round_, traffic_, usual_size)),
      belief_states_(day_ ? day_->belief_states() : 1),
      step_(choose_grid_step(round_, *traffic_, spans_.widest(), usual_size, belief_states_, refine)) {}

double GridProgramme::margin_of(double cost) const {
  // The error that is left comes from the tails, whose taps are thinned and then end. It is a share of what being late
  // everywhere by a leg's spread would cost, however little the round does.
  return step_.error_share * cost +
         (has_high_stakes() ? 1e-9 : 2e-5) * (round_.total_weight() * step_.leg_spread + round_.total_late_cost());
}

double GridProgramme::memory(int width) const {
  const GraphSize size = graph_size(round_, width);
  const double points = spans_.widest() / step_.step + 8;
  const double rule_bytes = 30 + 9 * 0.3 * std::min(width, round_.size()) +
                            (round_.roads->has_random_stays() ? 16 * std::min(step_.stay_choices, 8) : 0);
  return belief_states_ * (size.states * rule_bytes + size.widest_layer * (1.2 * sizeof(float) * points + 100));
}

PolicyTable GridProgramme::solve(StateGraph graph, const std::string& task, const Progress& progress) const {
  PolicyTable table{round_, std::move(graph)};
  table.day_filter = day_;
  Recursion recursion(*this, table, day_.get());
  SweepWatch watch(table.graph, task, progress);
  table.layers = sweep_backwards(table.graph, recursion, watch);
  return table;
}

std::optional<std::vector<StateNode>> GridProgramme::nodes_of_use(const StateGraph& graph, TrinomialRoom& room,
                                                                  const std::string& task,
                                                                  const Progress& progress) const {
  if (day_ || round_.has_windows() || has_high_stakes()) return std::nullopt;
  SweepWatch watch(graph, task, progress);
  return trinomial_nodes(round_, graph, *traffic_, spans_, step_.step, room, watch);
}

std::vector<CostRows> GridProgramme::cost_rows(const StateGraph& graph, double cost, const Progress& progress) const {
  PolicyTable table{round_, graph};
  Recursion recursion(*this, table, day_.get());
  const LookupTuning& lookup = tuning.lookup;
  const double least_cost = std::min(round_.cheapest_time(), 1.0) * step_.step;
  CostRecorder& recorder =
      recursion.record_costs({.step = step_.step,
                              .share = holds_every_belief() ? lookup.cost_error : lookup.cost_error_with_levels,
                              .amount = lookup.cost_error_of_whole * std::max(cost, least_cost)});
  SweepWatch watch(graph, "working out the costs to come", progress);
  sweep_backwards(graph, recursion, watch);
  return recorder.take();
}

}  // namespace tourloop
