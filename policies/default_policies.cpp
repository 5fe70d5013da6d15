#include <algorithm>

#include "policies/hindsight.hpp"
#include "policies/planner.hpp"

namespace tourloop {
namespace {

bool hindsight_is_quick(const Scenario& scenario, std::int64_t days) {
  constexpr int most_stops = 14;
  constexpr int always_quick = 6;
  constexpr double most_labels = 6e7;  // Some ten seconds of one core.
  constexpr std::int64_t usual_days = 10000;
  const int stops = scenario.size() - 1;
  if (stops > most_stops) return false;
  if (stops <= always_quick && days <= 100 * usual_days) return true;
  double effort = scenario.traffics.empty() ? hindsight_effort(scenario, {}) : 0;
  for (const Traffic& traffic : scenario.traffics) {
    effort += hindsight_effort(scenario, traffic) / static_cast<double>(scenario.traffics.size());
  }
  return effort * static_cast<double>(days) <= most_labels;
}

}  // namespace

std::vector<std::string> default_policies(const Scenario& scenario, std::int64_t days) {
  std::vector<std::string> policies{"fixed", "robust", "dp", "sdp", "edd"};
  if (hindsight_is_quick(scenario, days)) policies.emplace_back("hindsight");
  return policies;
}

}  // namespace tourloop
