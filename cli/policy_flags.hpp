#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"
#include "tourloop/registry.hpp"

namespace tourloop::cli {

/// `--plugin`, `--external` and `--policy-timeout`.
std::vector<Flag> policy_flags();

/// The built-in policies, and those that the flags add. Throws InputError.
Registry registry_from(const Arguments& arguments);

/// The names in `registry` that aren't built in. They join the policies of a run that has no `--policy`.
std::vector<std::string> user_policy_names(const Registry& registry);

}  // namespace tourloop::cli
