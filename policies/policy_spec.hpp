#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/policy_text.hpp"
#include "tourloop/registry.hpp"

namespace tourloop {

/// The option `name` as a number from `least` to `most`; empty where it is not given. Throws InputError.
std::optional<double> number_option(const PolicyRequest& request, const std::string& name, double least, double most);

/// The option `name`, which must be one of `choices`; empty where it is not given. Throws InputError.
std::optional<std::string> choice_option(const PolicyRequest& request, const std::string& name,
                                         const std::vector<std::string>& choices);

}  // namespace tourloop
