// Apparent tardiness cost with set-ups (Lee, Bhaskaran and Pinedo, 1997), with the leg as the set-up. A stop's index is
//
//     weight ÷ stopover × exp(−slack ÷ (k1 × mean stopover)) × exp(−leg ÷ (k2 × mean leg))
//
// A flat price counts as a weight, spread over a mean stopover.
// Stopovers may be 0 here, so each counts with the shortest leg into its stop: time that no order avoids.

#include <algorithm>
#include <cmath>

#include "policies/built_in.hpp"
#include "policies/dispatch_rule.hpp"
#include "policies/policy_spec.hpp"
#include "policies/solvers/planning/plan.hpp"

namespace tourloop {
namespace {

struct LookAhead {
  double slack = 1;  ///< k1
  double leg = 1;    ///< k2
};

class AtcsIndex {
 public:
  explicit AtcsIndex(const Scenario& scenario) : scenario_(&scenario), log_urgency_(scenario.stops.size()) {
    const int stops = scenario.size() - 1;
    std::vector<double> busy(scenario.stops.size());
    for (int to = 1; to <= stops; ++to) {
      double shortest = never;
      for (int from = 0; from <= stops; ++from) {
        if (from == to) continue;
        shortest = std::min(shortest, scenario.travel[from][to]);
        mean_leg_ += scenario.travel[from][to] / stops / stops;
      }
      busy[to] = shortest + scenario.stops[to].stopover;
      mean_busy_ += busy[to] / stops;
    }
    if (mean_leg_ == 0) mean_leg_ = 1;
    if (mean_busy_ == 0) mean_busy_ = mean_leg_;
    for (int to = 1; to <= stops; ++to) {
      log_urgency_[to] =
          std::log(StopTerms::of(scenario, to).weight_over(mean_busy_) / std::max(busy[to], mean_busy_ / 100));
    }
  }

  void look_ahead(LookAhead by) { look_ahead_ = by; }

  /// Minus the index's logarithm, which can't underflow. Stops that are never late come last, nearest first.
  double operator()(int at, int to, double time) const {
    const StopTerms stop = StopTerms::of(*scenario_, to);
    const double leg = scenario_->travel[at][to];
    if (!stop.charges_lateness()) return 1e200 * (1 + leg / mean_leg_);
    const double served = stop.stay_counts() ? stop.stopover : 0;
    const double set_up = std::max(leg, stop.ready - time);
    const double slack = std::max(stop.due - served - time, 0.0);
    return slack / (look_ahead_.slack * mean_busy_) + set_up / (look_ahead_.leg * mean_leg_) - log_urgency_[to];
  }

 private:
  const Scenario* scenario_;
  std::vector<double> log_urgency_;
  double mean_leg_ = 0;
  double mean_busy_ = 0;
  LookAhead look_ahead_;
};

/// What the rule costs on a day with no traffic.
double nominal_cost_of(const AtcsIndex& index, const Round& round) {
  PlannedDay day(round);
  PartialOrder served(*round.rules);
  const auto priority = [&](int to) { return index(round.origin_of(day.at()), round.numbers[to], day.time()); };
  for (Order open = round.file_order(); !open.empty(); std::erase(open, day.at())) {
    Order choices = open;
    served.keep_choices(choices);
    const int next = std::ranges::min(choices, {}, priority);
    day.visit(next, dispatch_stopover(round.stops[next], day.arrival_at(next)));
    served.push(next);
  }
  return day.finish().cost;
}

std::vector<double> values_to_try(const PolicyRequest& request, const std::string& name, std::vector<double> usual) {
  if (const auto given = number_option(request, name, 1e-6, 1e6)) return {*given};
  return usual;
}

std::shared_ptr<const Strategy> solve_atcs(const PolicyRequest& request) {
  const Round round(request.scenario, request.traffic);
  AtcsIndex index(request.scenario);
  LookAhead best;
  double least = never;
  for (const double slack : values_to_try(request, "k1", {2, 1, 4, 0.5, 8, 16})) {
    for (const double leg : values_to_try(request, "k2", {0.5, 1, 0.25, 2, 0.1, 0.03})) {
      index.look_ahead({slack, leg});
      const double cost = nominal_cost_of(index, round);
      if (cost < least) {
        least = cost;
        best = {slack, leg};
      }
    }
  }
  index.look_ahead(best);
  return dispatch_strategy(request.scenario, "picks each stop by a rule that weighs urgency against distance", index);
}

std::string check_atcs(const PolicyRequest& request) {
  values_to_try(request, "k1", {});
  values_to_try(request, "k2", {});
  return "";
}

}  // namespace

PolicyEntry atcs_entry() {
  return {.name = "atcs",
          .summary = "Rule: apparent tardiness cost with set-ups, which weighs urgency against distance.",
          .options = {{"k1", "X",
                       "Look-ahead for slack, in mean stops. Default: the best of six on a day with no traffic."},
                      {"k2", "X", "Look-ahead for distance, in mean legs. Default: chosen with k1, likewise."}},
          .solve = solve_atcs,
          .belief = DefaultBelief::nominal,
          .check = check_atcs};
}

}  // namespace tourloop
