#include "policies/expected_cost.hpp"

#include <fmt/core.h>

#include <cmath>
#include <memory>
#include <utility>

#include "policies/dp.hpp"
#include "policies/planning_options.hpp"
#include "policies/robust.hpp"
#include "policies/solver_context.hpp"
#include "policies/solvers/evaluation/policy_evaluation.hpp"
#include "policies/solvers/evaluation/propagated_costs.hpp"
#include "policies/solvers/grid/table_evaluation.hpp"
#include "policies/solvers/search/local_search.hpp"
#include "policies/solvers/tuning.hpp"

namespace tourloop {
namespace {

/// How much more than the best of its kind a policy may cost, and still be called exact.
constexpr double exact_within = 0.01;
constexpr const char* sampled_prediction = "Its predicted cost is its mean over sample days of its own.";

/// A table on a grid, and what it costs.
struct SolvedGrid {
  std::unique_ptr<const GridProgramme> programme;
  PolicyTable table;
  double cost = 0;
  double margin = 0;
  bool is_sampled = false;
  bool falls_short = false;  ///< It costs clearly more than its grid says.
};

/// Solves one graph on as fine a grid as its prediction needs.
class GridSolver {
 public:
  GridSolver(const PolicyRequest& request, const StateGraph& graph, const std::string& task)
      : request_(request), graph_(graph), task_(task) {}

  [[nodiscard]] SolvedGrid solve(double refine) const {
    SolvedGrid grid = solved_at(refine);
    if (grid.programme->has_high_stakes() && grid.programme->step().leg_spread > 0) refine_for_tails(grid, refine);
    if (grid.table.round.roads->has_dependent_stays()) return grid;  // No finer grid would mend what it leaves out.
    if (grid.programme->step().is_fine && grid.programme->holds_every_belief()) return grid;
    check_by_monte_carlo(grid, refine);
    constexpr double much_finer = 8;
    if (!grid.falls_short || !grid.programme->holds_every_belief() || !is_quick(grid, much_finer)) return grid;
    SolvedGrid finer = solved_at(refine * much_finer);
    check_by_monte_carlo(finer, refine * much_finer);
    return finer.cost <= grid.cost ? std::move(finer) : std::move(grid);
  }

 private:
  [[nodiscard]] SolvedGrid solved_at(double refine) const {
    auto programme = grid_programme(request_, &graph_.order(), refine);
    PolicyTable table = programme->solve(graph_, task_, SolverContext::progress_of(request_));
    const double cost = table.cost;
    const double margin = programme->margin_of(cost);
    return {std::move(programme), std::move(table), cost, margin};
  }

  /// Whether a step so many times finer, with as many times the points and the taps, takes no more than a moment.
  [[nodiscard]] bool is_quick(const SolvedGrid& grid, double finer) const {
    return graph_size(graph_.stops(), graph_.width()).choices * grid.programme->belief_states() * finer * finer <=
           tuning.grid.most_choices_refined;
  }

  /// Where the far tails of smooth noise count, no rule of thumb says which step is fine enough. So the grid is
  /// compared with one of twice the step, and halved until they agree.
  void refine_for_tails(SolvedGrid& grid, double& refine) const {
    constexpr double close_enough = 0.003;
    constexpr int most_halvings = 3;
    double change = std::abs(grid.cost - solved_at(refine / 2).cost);
    for (int halvings = 1; halvings <= most_halvings && change > close_enough * grid.cost; ++halvings) {
      if (!is_quick(grid, std::ldexp(1, halvings))) break;
      const double coarser = grid.cost;
      grid = solved_at(refine *= 2);
      change = std::abs(grid.cost - coarser);
    }
    grid.margin += change;
  }

  /// For a grid that can't be taken at its word: the prediction is the table's mean over sample days. But where a few
  /// dear days carry the cost, those say less than the grid does.
  void check_by_monte_carlo(SolvedGrid& grid, double refine) const {
    const GridProgramme& programme = *grid.programme;
    const MonteCarloEstimate played =
        evaluate_table(request_.scenario, request_.traffic, request_.start, grid.table, programme.beliefs());
    const double gap = grid.cost - played.cost;
    const bool is_rough =
        programme.holds_every_belief() && played.margin > exact_within * played.cost && std::abs(gap) <= played.margin;
    const bool misses_dear_days = programme.has_high_stakes() && gap > played.margin + exact_within * played.cost;
    if (!is_rough && !misses_dear_days) {
      grid.cost = played.cost;
      grid.margin = played.margin + programme.margin_of(0) + least_margin_of(grid.table.round) * played.cost;
      grid.is_sampled = true;
      grid.falls_short = -gap > played.margin + exact_within * played.cost;
    } else if (programme.holds_every_belief() && !grid.table.round.has_jumps()) {
      // The cost has no jumps, so the grid's error shrinks with its step.
      grid.margin += 2 * std::abs(grid.cost - solved_at(refine / 2).cost);
    } else {
      grid.margin = played.margin + std::abs(gap);
    }
  }

  const PolicyRequest& request_;
  const StateGraph& graph_;
  const std::string& task_;
};

void predict_from(const MonteCarloEstimate& played, const PolicyRequest& request, StrategyFacts& facts) {
  facts.predicted_cost = played.cost;
  facts.prediction_margin = played.margin + tuning.evaluation.least_margin * played.cost;
  note_timed_stays(request, facts);
  add_caveat(facts, sampled_prediction);
}

void predict_for_table(const PolicyRequest& request, const SolvedGrid& grid, StrategyFacts& facts) {
  if (grid.table.round.roads->has_shared_stays())
    add_caveat(facts, "Its grid takes the stays as independent, where the traffic gives them a common factor.");
  predict_from(evaluate_table(request.scenario, request.traffic, request.start, grid.table, grid.programme->beliefs()),
               request, facts);
}

}  // namespace

std::unique_ptr<const GridProgramme> grid_programme(const PolicyRequest& request, const Order* corridor,
                                                    double refine) {
  Round round(request.scenario, request.traffic, at_mean_start(request).start);
  const int stops = round.size();
  Order reference = round.nearest_order();
  if (stops <= tuning.grid.most_stops_for_any_order) {
    reference = quick_order(round);
  } else if (corridor != nullptr) {
    reference = *corridor;
  }
  return std::make_unique<const GridProgramme>(std::move(round), request.start.time, reference,
                                               graph_size(stops, default_width(request)), refine);
}

PolicyTable expected_cost_table(const PolicyRequest& request, StateGraph graph, double refine, const std::string& task,
                                StrategyFacts& facts) {
  if (is_certain(request)) {
    PolicyTable table = exact_table(at_mean_start(request), std::move(graph), task, facts.notes);
    facts.predicted_cost = table.cost;
    facts.prediction_margin = 0;
    return table;
  }
  SolvedGrid grid = GridSolver(request, graph, task).solve(refine);
  facts.grid_step = grid.programme->step().step;
  facts.predicted_cost = grid.cost;
  facts.prediction_margin = grid.margin;
  if (!grid.programme->holds_every_belief()) {
    add_caveat(facts, fmt::format("It sorts each day into {} levels of the day factor, which loses a little.",
                                  grid.programme->belief_states()));
  }
  if (grid.falls_short && facts.exact.value_or(false)) {
    add_caveat(facts, "It costs more than its grid says, so a finer one (refine=4) may find a better policy.");
  }
  if (grid.is_sampled) facts.notes.emplace_back(sampled_prediction);
  if (grid.table.round.roads->has_dependent_stays()) predict_for_table(request, grid, facts);
  grid.table.costs_are_biased = grid.is_sampled || grid.table.round.roads->has_dependent_stays();
  grid.table.find_costs = [programme = std::shared_ptr(std::move(grid.programme)), cost = grid.cost](
                              const StateGraph& kept, const Progress& progress) {
    return programme->cost_rows(kept, cost, progress);
  };
  return std::move(grid.table);
}

void predict_from_sample_days(const PolicyRequest& request, const Strategy& strategy, StrategyFacts& facts) {
  predict_from(evaluate_by_monte_carlo(request.scenario, request.traffic, request.start, strategy), request, facts);
}

double expected_cost_memory(const PolicyRequest& request, int width, double refine) {
  return is_certain(request) ? exact_table_memory(at_mean_start(request), width)
                             : grid_programme(request, nullptr, refine)->memory(width);
}

}  // namespace tourloop
