#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "tourloop/scenario.hpp"

namespace tourloop {

/// The figures by which a person sees at a glance whether a file was understood. `travel_source` follows the legs.
std::vector<std::string> import_summary(const Scenario& scenario, std::string_view travel_source);

}  // namespace tourloop
