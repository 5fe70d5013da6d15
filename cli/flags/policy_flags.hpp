#pragma once

#include <vector>

#include "cli/flags/command.hpp"
#include "tourloop/study.hpp"

namespace tourloop::cli {

/// `--plugin`, `--external` and `--policy-timeout`.
std::vector<Flag> policy_flags();

UserPolicies user_policies_from(const Arguments& arguments);

}  // namespace tourloop::cli
