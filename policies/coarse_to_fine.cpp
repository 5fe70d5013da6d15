#include "policies/coarse_to_fine.hpp"

#include <algorithm>
#include <iterator>
#include <optional>
#include <utility>

#include "policies/expected_cost.hpp"
#include "policies/planning_options.hpp"
#include "policies/robust.hpp"
#include "policies/solver_context.hpp"
#include "policies/solvers/shortcuts.hpp"
#include "policies/solvers/tuning.hpp"

namespace tourloop {
namespace {

/// The belief with every day as slow as the given share of days. Windows that hold for all legs become one more factor,
/// which is far quicker to solve, unless they close the road.
Traffic coarse_belief(const PolicyRequest& request, double share_of_days) {
  double factor = quantile_of_masses(discretised_positive(road_factor_of(request.traffic)), share_of_days);
  Traffic belief = given_road_factor(request.traffic, Constant{factor});
  const Round round(request.scenario, request.traffic, at_mean_start(request).start);
  if (round.speed_bounds().size() == 1 && !round.has_timed_travel() && !round.has_closures() && !belief.speed.empty()) {
    const double span = std::max(round.rough_duration() + round.leeway, 1e-9);
    factor *= span / round.speed_bounds().front().work_between(round.time, round.time + span);
    belief.speed.clear();
  }
  belief.day = Constant{factor};
  return belief;
}

PolicyRequest under(const Traffic& belief, const PolicyRequest& request) {
  return {request.scenario, belief, request.options, request.start, request.workshop};
}

constexpr const char* pruning_task = "pruning for sdp";

/// Empty where the trinomial recursion doesn't apply.
std::optional<std::vector<StateNode>> nodes_of_trinomial_solves(const PolicyRequest& request, const StateGraph& graph) {
  if (!takes(Shortcut::trinomial_pruning)) return std::nullopt;
  std::vector<StateNode> nodes;
  TrinomialRoom room;
  for (const double share_of_days : tuning.grid.trinomial_days) {
    const Traffic belief = coarse_belief(request, share_of_days);
    const auto used = grid_programme(under(belief, request), &graph.order(), tuning.grid.trinomial_refine)
                          ->nodes_of_use(graph, room, pruning_task, SolverContext::progress_of(request));
    if (!used) return std::nullopt;
    std::ranges::copy(*used, std::back_inserter(nodes));
  }
  return nodes;
}

std::vector<StateNode> nodes_of_coarse_solves(const PolicyRequest& request, const StateGraph& graph) {
  std::vector<StateNode> nodes;
  for (const double share_of_days : tuning.grid.coarse_days) {
    const Traffic belief = coarse_belief(request, share_of_days);
    const PolicyTable table = grid_programme(under(belief, request), &graph.order(), tuning.grid.coarse_refine)
                                  ->solve(graph, pruning_task, SolverContext::progress_of(request));
    std::ranges::copy(table.nodes_in_use(), std::back_inserter(nodes));
  }
  return nodes;
}

}  // namespace

bool prunes_coarse_to_fine(const PolicyRequest& request, int width) {
  return takes(Shortcut::coarse_to_fine) && !request.options.contains("window") &&
         is_smooth(discretised_positive(road_factor_of(request.traffic))) &&
         graph_size(Round(request.scenario, {}, request.start), width).choices > tuning.grid.most_choices_unpruned;
}

double coarse_solve_memory(const PolicyRequest& request, int width) {
  return grid_programme(under(coarse_belief(request, 0.5), request), nullptr, tuning.grid.coarse_refine)->memory(width);
}

StateGraph pruned_coarse_to_fine(const PolicyRequest& request, const StateGraph& graph) {
  std::optional<std::vector<StateNode>> rough = nodes_of_trinomial_solves(request, graph);
  std::vector<StateNode> nodes = rough ? std::move(*rough) : nodes_of_coarse_solves(request, graph);
  const StateGraph corridor(Round(request.scenario, {}, request.start), graph.order(),
                            std::min(tuning.grid.kept_width, graph.width()));
  for (int visited = 0; visited <= graph.stops(); ++visited)
    std::ranges::copy(corridor.layer(visited), std::back_inserter(nodes));
  return graph.thinned_to(nodes);
}

}  // namespace tourloop
