#pragma once

#include <string>

#include "tourloop/scenario.hpp"

namespace tourloop {

/// A self-contained file that loads back to an equal scenario.
std::string scenario_as_file(const Scenario& scenario);

/// The JSON that an external policy is greeted with.
std::string scenario_as_resolved(const Scenario& scenario);

}  // namespace tourloop
