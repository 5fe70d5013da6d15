#include "policies/expected_cost.hpp"

#include <fmt/core.h>

#include <cmath>
#include <memory>
#include <utility>

#include "policies/dp.hpp"
#include "policies/planning_options.hpp"
#include "policies/robust.hpp"
#include "policies/solvers/grid/grid_recursion.hpp"
#include "policies/solvers/planning/rehearsal.hpp"
#include "policies/solvers/search/searched_plan.hpp"
#include "policies/workshop.hpp"

namespace tourloop {
namespace {

/// How much more than the best of its kind a policy may cost, and still be called exact.
constexpr double exact_within = 0.01;

/// `corridor` is the graph's order, where it is known.
std::unique_ptr<const GridProgramme> grid_programme(const PolicyRequest& request, const Order* corridor,
                                                    double refine) {
  Round round(request.scenario, request.traffic, at_mean_start(request).start);
  const int stops = round.size();
  Order reference = round.nearest_order();
  if (stops <= TimeSpans::most_stops_for_any_order) {
    reference = quick_order(round);
  } else if (corridor != nullptr) {
    reference = *corridor;
  }
  return std::make_unique<const GridProgramme>(std::move(round), request.start.time, reference,
                                               graph_size(stops, default_width(stops)), refine);
}

void add_caveat(StrategyFacts& facts, std::string note) {
  if (facts.exact) facts.exact = false;
  facts.notes.push_back(std::move(note));
}

struct SolvedGrid {
  std::unique_ptr<const GridProgramme> programme;
  RuleBook book;
  double change = 0;  ///< From the value on a grid of twice the step, where that was solved too.
};

/// Where the far tails of smooth noise count, no rule of thumb says which step is fine enough. There the grid is
/// compared with one of twice the step, and on a small graph the step is halved until they agree.
SolvedGrid solve_on_grid(const PolicyRequest& request, const StateGraph& graph, double refine,
                         const std::string& task) {
  constexpr double close_enough = 0.003;
  constexpr double most_choices_to_refine = 3e3;
  constexpr int most_halvings = 3;
  const auto solved_at = [&](double divisor) {
    auto programme = grid_programme(request, &graph.order(), divisor);
    RuleBook book = programme->solve(graph, task, Workshop::progress_of(request));
    return SolvedGrid{std::move(programme), std::move(book)};
  };
  SolvedGrid grid = solved_at(refine);
  if (!grid.programme->has_high_stakes() || grid.programme->step().leg_spread == 0) return grid;
  grid.change = std::abs(grid.book.cost - solved_at(refine / 2).book.cost);
  const double choices = graph_size(graph.stops(), graph.width()).choices * grid.programme->levels();
  for (int halvings = 1; halvings <= most_halvings && std::ldexp(choices, 2 * halvings - 2) <= most_choices_to_refine &&
                         grid.change > close_enough * grid.book.cost;
       ++halvings) {
    const double coarser = grid.book.cost;
    grid = solved_at(std::ldexp(refine, halvings));
    grid.change = std::abs(grid.book.cost - coarser);
  }
  return grid;
}

/// For a grid that is too coarse to be taken at its word: plays the book on sample days.
void predict_by_rehearsal(const PolicyRequest& request, const GridProgramme& programme, const RuleBook& book,
                          StrategyFacts& facts) {
  const auto strategy = book_strategy({std::shared_ptr<const RuleBook>(), &book}, {});
  const Rehearsal played = rehearse(request.scenario, book.round, request.start, *strategy);
  const double gap = book.cost - played.cost;
  const bool is_rough =
      programme.holds_every_belief() && played.margin > exact_within * played.cost && std::abs(gap) <= played.margin;
  const bool misses_dear_days = programme.has_high_stakes() && gap > played.margin;
  if (is_rough || misses_dear_days) {
    facts.prediction_margin = played.margin + std::abs(gap);
    facts.notes.emplace_back(
        "A few dear days carry much of its cost, so its predicted cost is the grid's, which sample days check only "
        "roughly.");
    return;
  }
  facts.predicted_cost = played.cost;
  facts.prediction_margin = played.margin + programme.margin_of(0);
  facts.notes.emplace_back("Its predicted cost is its mean over sample days of its own.");
  if (facts.exact.value_or(false) && -gap > played.margin + exact_within * played.cost) {
    add_caveat(facts, "It costs more than its grid says, so a finer one (refine=4) may find a better policy.");
  }
}

}  // namespace

RuleBook expected_cost_book(const PolicyRequest& request, StateGraph graph, double refine, const std::string& task,
                            StrategyFacts& facts) {
  if (is_certain(request)) {
    RuleBook book = exact_book(at_mean_start(request), std::move(graph), task, facts.notes);
    facts.predicted_cost = book.cost;
    facts.prediction_margin = 0;
    return book;
  }
  SolvedGrid grid = solve_on_grid(request, graph, refine, task);
  const GridProgramme& programme = *grid.programme;
  RuleBook book = std::move(grid.book);
  facts.grid_step = programme.step().step;
  facts.predicted_cost = book.cost;
  facts.prediction_margin = programme.margin_of(book.cost) + grid.change;
  if (!programme.holds_every_belief()) {
    add_caveat(facts, fmt::format("It sorts each day into {} levels of the day factor, so it is close to the best "
                                  "policy, not proved the best.",
                                  programme.levels()));
  }
  if (!programme.step().is_fine || !programme.holds_every_belief()) {
    predict_by_rehearsal(request, programme, book, facts);
  }
  return book;
}

double expected_cost_memory(const PolicyRequest& request, int width, double refine) {
  return is_certain(request) ? exact_book_memory(at_mean_start(request), width)
                             : grid_programme(request, nullptr, refine)->memory(width);
}

}  // namespace tourloop
