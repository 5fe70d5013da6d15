#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tourloop/scenario.hpp"

// What the model's load rule finds, in words for a fault or a warning. Each gives nothing where the load fits.

namespace tourloop {

/// "75 is on board after "Mill", for a capacity of 70". `route` has numbers of `stops`, and their links stay within it.
std::optional<std::string> overload_on_route(const std::vector<Stop>& stops, const std::vector<int>& route,
                                             const Amount& capacity);

/// Why no order can serve a round. It counts as such where the search for one gives up, as planners would too.
std::optional<std::string> overload_of_every_order(const Scenario& round);

}  // namespace tourloop
