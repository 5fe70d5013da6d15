#include <algorithm>
#include <numeric>

#include "policies/built_in.hpp"
#include "policies/dispatch_rule.hpp"

namespace tourloop {
namespace {

std::shared_ptr<const Strategy> solve_edd(const PolicyRequest& request) {
  const std::vector<Stop>& stops = request.scenario.stops;
  std::vector<int> by_due(stops.size());
  std::iota(by_due.begin(), by_due.end(), 0);
  std::ranges::stable_sort(by_due, {}, [&](int stop) { return stops[stop].due; });
  std::vector<int> ranks(stops.size());
  for (int rank = 0; const int stop : by_due) ranks[stop] = rank++;
  const auto next_stop = [by_due = std::move(by_due), ranks = std::move(ranks)](const Situation& now) {
    int least = ranks[choices_in(now).front()];
    for (const int stop : choices_in(now)) least = std::min(least, ranks[stop]);
    return by_due[least];
  };
  return rule_strategy(request.scenario, "always drives to the stop that is due first", next_stop);
}

}  // namespace

PolicyEntry edd_entry() {
  return {
      .name = "edd", .summary = "Rule: earliest due date first.", .solve = solve_edd, .belief = DefaultBelief::nominal};
}

}  // namespace tourloop
