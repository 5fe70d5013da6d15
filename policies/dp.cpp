#include "policies/dp.hpp"

#include <fmt/core.h>

#include <utility>

#include "base/memory.hpp"
#include "policies/built_in.hpp"
#include "policies/fixed.hpp"
#include "policies/planning_options.hpp"
#include "policies/policy_spec.hpp"
#include "policies/solver_context.hpp"
#include "policies/solvers/exact/decision_table.hpp"
#include "policies/solvers/exact/exact_recursion.hpp"
#include "policies/solvers/exact/time_ranges.hpp"
#include "policies/solvers/exact/useful_states.hpp"
#include "policies/solvers/shortcuts.hpp"
#include "policies/solvers/tuning.hpp"
#include "sim/traffic/distribution.hpp"

namespace tourloop {
namespace {

bool repeats_daily(const Traffic& traffic) {
  const auto any_daily = [](const auto& windows) { return std::ranges::any_of(windows, &SpeedWindow::daily); };
  return std::ranges::any_of(traffic.travel_by_time, &TimedTravel::daily) || any_daily(traffic.speed) ||
         std::ranges::any_of(traffic.legs, any_daily, &LegTraffic::speed);
}

/// Windows that repeat for 16 days bend every curve 16 times as often, so they are worth narrowing to the times of
/// leaving that can matter: the belief's start delays, half a tour earlier and a whole tour later.
struct DailyHorizon {
  DailyHorizon(const PolicyRequest& request, const Round& round) : from(round.time), to(round.time) {
    constexpr double rare = 1e-6;
    if (!request.start.time) {
      from = std::min(from, quantile_of(request.traffic.start_delay, rare));
      to = std::max(to, quantile_of(request.traffic.start_delay, 1 - rare));
    }
    const double duration = std::max(round.rough_duration(), 1.0);
    from -= duration / 2;
    to += duration + round.leeway;
  }

  double from;
  double to;
};

/// Narrows daily windows where keeping them all would be slow. Returns whether it did.
bool narrow_windows(const PolicyRequest& request, Round& round, int width) {
  if (!takes(Shortcut::narrowed_days) || !repeats_daily(request.traffic) || TimeRanges::are_needed(round, width))
    return false;
  std::size_t changes = 0;
  for (const SpeedProfile& speed : round.speed_bounds()) changes = std::max(changes, speed.changes().size());
  if (graph_size(round.size(), width).choices * static_cast<double>(changes) * round.size() <=
      tuning.exact.most_work_for_all_days)
    return false;
  const DailyHorizon horizon(request, round);
  round.keep_windows_for(horizon.from, horizon.to);
  return true;
}

/// Whether to solve only the states that the strategy's own decisions can lead to. Finding them may take more memory
/// than solving all.
bool thins(const PolicyRequest& request, const Round& round, int width) {
  return takes(Shortcut::useful_states) && SolverContext::is_followed(request) &&
         graph_size(round, width).choices > tuning.exact.most_choices_unthinned &&
         useful_states_memory(round, width) < available_memory();
}

StopoverAt dp_stopover_at(const PolicyRequest& request) {
  const bool on_arrival = choice_option(request, "stopover", {"departure", "arrival"}) == "arrival";
  return on_arrival ? StopoverAt::arrival : StopoverAt::departure;
}

std::string check_dp(const PolicyRequest& request) {
  dp_stopover_at(request);
  effort_of(request);
  const int width = width_of(request);
  return check_programme(request, width, exact_table_memory(request, width));
}

std::shared_ptr<const Strategy> solve_dp(const PolicyRequest& request) {
  check_dp(request);
  const int stops = stops_left(request);
  const int width = width_of(request);
  const Round plain(request.scenario, {}, request.start);
  Order order =
      width >= stops ? plain.any_order() : fixed_plan(request, /*always_search=*/false, effort_of(request)).order;
  std::vector<std::string> notes;
  PolicyTable table = exact_table(request, StateGraph(plain, std::move(order), width), "solving dp", notes);
  table.stopover_at = dp_stopover_at(request);
  StrategyFacts facts = programme_facts(stops, width, table.cost);
  state_belief(request, DefaultBelief::nominal, facts);
  facts.description = "decides at each stop, as if no more delays will come";
  facts.notes = std::move(notes);
  note_timed_stays(request, facts);
  return table_strategy(std::make_shared<PolicyTable>(std::move(table)), std::move(facts));
}

}  // namespace

PolicyTable exact_table(const PolicyRequest& request, StateGraph graph, const std::string& task,
                        std::vector<std::string>& notes) {
  Round round(request.scenario, request.traffic, request.start);
  const DailyHorizon horizon(request, round);
  if (narrow_windows(request, round, graph.width())) {
    notes.push_back(
        fmt::format("It plans with the daily windows that a tour leaving from time {:.0f} to {:.0f} can meet.",
                    horizon.from, horizon.to));
  }
  const bool has_ranges = TimeRanges::are_needed(round, graph.width());
  if (has_ranges)
    notes.emplace_back("It plans for times near those of its base order, and takes the nearest decision at others.");
  if (thins(request, round, graph.width()))
    graph = with_useful_states(round, std::move(graph), task + ", on bounds", SolverContext::progress_of(request));
  PolicyTable table = solve_exactly(std::move(round), std::move(graph), task, SolverContext::progress_of(request));
  if (table.decisions && !has_ranges && repeats_daily(request.traffic)) {
    table.decisions = narrowed(*table.decisions, horizon.from, horizon.to);
  }
  return table;
}

double exact_table_memory(const PolicyRequest& request, int width) {
  Round round(request.scenario, request.traffic, request.start);
  narrow_windows(request, round, width);
  const double first_pass = useful_states_memory(round, width);
  return std::max(exact_memory(round, width), first_pass < available_memory() ? first_pass : 0);
}

PolicyEntry dp_entry() {
  return {
      .name = "dp",
      .summary = "Closed loop of Aicardi, Giglio and Minciardi: reacts to delays, and plans as if no more will come.",
      .options = {assume_option(DefaultBelief::nominal),
                  {"stopover", "departure|arrival",
                   "When a stopover is chosen. Default: departure, on leaving for the stop, as in the paper."},
                  width_option("fixed"),
                  effort_option()},
      .solve = solve_dp,
      .belief = DefaultBelief::nominal,
      .check = check_dp};
}

}  // namespace tourloop
