#pragma once

#include "tourloop/scenario.hpp"

namespace tourloop {

/// Holds a scenario that was built in code to the rules of the file, so that it is safe to solve and simulate.
/// Throws InputError with all faults, one a line, or LimitError.
void validate(const Scenario& scenario);

}  // namespace tourloop
