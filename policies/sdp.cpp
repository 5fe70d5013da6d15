#include "policies/sdp.hpp"

#include <fmt/core.h>

#include <utility>

#include "policies/built_in.hpp"
#include "policies/dp.hpp"
#include "policies/planning_options.hpp"
#include "policies/policy_spec.hpp"
#include "policies/robust.hpp"
#include "policies/solvers/grid/grid_recursion.hpp"
#include "policies/solvers/planning/rehearsal.hpp"
#include "policies/solvers/search/searched_plan.hpp"
#include "policies/workshop.hpp"

namespace tourloop {
namespace {

double refine_of(const PolicyRequest& request) { return number_option(request, "refine", 0.1, 100).value_or(1); }

/// `corridor` is the graph's order, where it is known.
GridProgramme grid_programme(const PolicyRequest& request, const Order* corridor, double refine) {
  Round round(request.scenario, request.traffic, at_mean_start(request).start);
  const int stops = round.size();
  Order reference = round.nearest_order();
  if (stops <= TimeSpans::most_stops_for_any_order) {
    reference = quick_order(round);
  } else if (corridor != nullptr) {
    reference = *corridor;
  }
  return {std::move(round), request.start.time, reference, graph_size(stops, default_width(stops)), refine};
}

std::string check_sdp(const PolicyRequest& request) {
  effort_of(request);
  const double refine = refine_of(request);
  const int width = width_of(request);
  const double bytes = is_certain(request) ? exact_book_memory(at_mean_start(request), width)
                                           : grid_programme(request, nullptr, refine).memory(width);
  return check_programme(stops_left(request), width, bytes);
}

std::shared_ptr<const Strategy> solve_sdp(const PolicyRequest& request) {
  check_sdp(request);
  const int stops = stops_left(request);
  const int width = width_of(request);
  Order order = width >= stops ? Round(request.scenario, {}, request.start).file_order()
                               : robust_plan(request, /*always_search=*/false, effort_of(request)).order;
  StrategyFacts facts = programme_facts(stops, width, 0);
  RuleBook book =
      expected_cost_book(request, StateGraph(std::move(order), width), refine_of(request), "solving sdp", facts);
  return book_strategy(std::make_shared<RuleBook>(std::move(book)), std::move(facts));
}

}  // namespace

RuleBook expected_cost_book(const PolicyRequest& request, StateGraph graph, double refine, const std::string& task,
                            StrategyFacts& facts) {
  if (is_certain(request)) {
    RuleBook book = exact_book(at_mean_start(request), std::move(graph), task, facts.notes);
    facts.predicted_cost = book.cost;
    return book;
  }
  const GridProgramme programme = grid_programme(request, &graph.order(), refine);
  RuleBook book = programme.solve(std::move(graph), task, Workshop::progress_of(request));
  facts.grid_step = programme.step().step;
  facts.predicted_cost = book.cost;
  if (programme.levels() > 1) {
    facts.notes.push_back(fmt::format(
        "It sorts each day into {} levels of the day factor, so it is close to the best policy, not proved the best.",
        programme.levels()));
  }
  if (!programme.step().is_fine) {
    const auto strategy = book_strategy({std::shared_ptr<const RuleBook>(), &book}, {});
    facts.predicted_cost = rehearsed_cost(request.scenario, book.round, request.start, *strategy);
    facts.notes.emplace_back("Its predicted cost is its mean over sample days of its own.");
  }
  return book;
}

PolicyEntry sdp_entry() {
  return {.name = "sdp",
          .summary = "The closed loop of least expected cost under the traffic, with stopovers chosen on arrival.",
          .options = {assume_option(DefaultBelief::simulated),
                      width_option("robust"),
                      effort_option(),
                      {"refine", "X", "Divides the step of the time grid, which comes from the scenario. Default: 1."}},
          .solve = solve_sdp,
          .check = check_sdp};
}

}  // namespace tourloop
