#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <utility>

#include "sim/model/rules.hpp"
#include "sim/model/stop_terms.hpp"
#include "tourloop/policy.hpp"
#include "tourloop/scenario.hpp"

namespace tourloop {

/// Where lateness counts at completion and costs more than cutting: the longest stopover that meets this stop's due
/// date, or the shortest if none does. Otherwise the full one.
double dispatch_stopover(const StopTerms& stop, double arrival);

/// The strategy that leaves for the stop that `next_stop` gives. `description` is for its facts.
std::shared_ptr<const Strategy> rule_strategy(const Scenario& scenario, const char* description,
                                              std::function<int(const Situation&)> next_stop);

/// The one that always leaves for the allowed stop of lowest `priority(at, stop, time)`, the first in the file on a
/// tie.
template <class Priority>
std::shared_ptr<const Strategy> dispatch_strategy(const Scenario& scenario, const char* description,
                                                  Priority priority) {
  return rule_strategy(scenario, description, [priority = std::move(priority)](const Situation& now) {
    int best = choices_in(now).front();
    double lowest = never;
    for (const int stop : choices_in(now)) {
      const double own = priority(now.at, stop, now.time);
      best = own < lowest ? stop : best;
      lowest = std::min(lowest, own);
    }
    return best;
  });
}

}  // namespace tourloop
