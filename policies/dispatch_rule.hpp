#pragma once

#include <functional>
#include <memory>

#include "sim/model/stop_terms.hpp"
#include "tourloop/policy.hpp"
#include "tourloop/scenario.hpp"

namespace tourloop {

/// Where lateness counts at completion and costs more than cutting: the longest stopover that meets this stop's due
/// date, or the shortest if none does. Otherwise the full one.
double dispatch_stopover(const StopTerms& stop, double arrival);

/// How much a rule wants to leave `at` for `stop` at `time`; the lowest comes first.
using Priority = std::function<double(int at, int stop, double time)>;

/// The strategy that always leaves for the allowed stop of lowest priority, the first in the file on a tie.
/// `description` is for its facts.
std::shared_ptr<const Strategy> dispatch_strategy(const Scenario& scenario, const char* description, Priority priority);

}  // namespace tourloop
