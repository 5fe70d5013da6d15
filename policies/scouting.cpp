#include "policies/scouting.hpp"

#include <algorithm>
#include <iterator>

#include "policies/expected_cost.hpp"
#include "policies/planning_options.hpp"
#include "policies/robust.hpp"
#include "policies/workshop.hpp"

namespace tourloop {
namespace {

constexpr double scouts_refine = 0.5;

/// The belief with every day as slow as the given share of days. Windows that hold for all legs become one more factor,
/// which is far quicker to solve, unless they close the road.
Traffic scouts_belief(const PolicyRequest& request, double share_of_days) {
  Traffic belief = request.traffic;
  double factor = quantile_of_atoms(positive_atoms_of(belief.day), share_of_days);
  const Round round(request.scenario, belief, at_mean_start(request).start);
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

}  // namespace

bool sends_scouts(const PolicyRequest& request, int width) {
  constexpr double most_choices_unscouted = 1e4;
  return !request.options.contains("window") && is_smooth(positive_atoms_of(request.traffic.day)) &&
         graph_size(Round(request.scenario, {}, request.start), width).choices > most_choices_unscouted;
}

double scout_memory(const PolicyRequest& request, int width) {
  return grid_programme(under(scouts_belief(request, 0.5), request), nullptr, scouts_refine)->memory(width);
}

StateGraph scouted(const PolicyRequest& request, const StateGraph& graph) {
  constexpr int narrow = 4;
  std::vector<StateNode> nodes;
  const StateGraph corridor(Round(request.scenario, {}, request.start), graph.order(), std::min(narrow, graph.width()));
  for (int visited = 0; visited <= graph.stops(); ++visited)
    std::ranges::copy(corridor.layer(visited), std::back_inserter(nodes));
  for (const double share_of_days : {0.5, 0.93}) {
    const Traffic belief = scouts_belief(request, share_of_days);
    const RuleBook book = grid_programme(under(belief, request), &graph.order(), scouts_refine)
                              ->solve(graph, "scouting for sdp", Workshop::progress_of(request));
    std::ranges::copy(book.nodes_in_use(), std::back_inserter(nodes));
  }
  return graph.thinned_to(nodes);
}

}  // namespace tourloop
