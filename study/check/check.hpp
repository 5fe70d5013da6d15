#pragma once

#include <string>
#include <vector>

#include "study/check/check_report.hpp"
#include "tourloop/study.hpp"

namespace tourloop {

/// A scenario that has no fault.
struct CheckedScenario {
  Scenario scenario;
  std::vector<PolicyNeeds> needs;
};

/// Throws InputError or LimitError with all the faults. `warnings` is filled in either way.
CheckedScenario check_scenario(const Source& source, const UserPolicies& user, std::vector<std::string>& warnings);

}  // namespace tourloop
