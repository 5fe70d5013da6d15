#pragma once

#include <optional>
#include <string>
#include <vector>

#include "scenarios/load.hpp"
#include "tourloop/study.hpp"

// From what a front was given to what the layers below take. Each function throws InputError or LimitError.

namespace tourloop {

/// The name of the traffic that a `cv` adds.
inline constexpr const char* cv_traffic = "cv";

/// Reads `source` once, with its overrides and the traffic of `cv`.
ScenarioSource open_source(const Source& source, std::optional<double> cv = {});

/// `open_source`, built. A scenario from code that nothing changes is only checked.
LoadedScenario load_source(const Source& source, std::optional<double> cv = {});

/// `registry` and the user's policies.
Registry with_user_policies(Registry registry, const UserPolicies& user);

/// The names that `whole` has beyond `base`, which it was made from.
std::vector<std::string> names_added(const Registry& base, const Registry& whole);

void tell_warnings(const Listener& listener, const std::vector<std::string>& warnings);

/// Appends those of `items` that `list` lacks.
void add_once(std::vector<std::string>& list, const std::vector<std::string>& items);

}  // namespace tourloop
