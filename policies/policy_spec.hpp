#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tourloop/registry.hpp"

namespace tourloop {

/// A policy as written, taken apart.
struct PolicySpec {
  std::string name;
  std::map<std::string, std::string> options;
  bool operator==(const PolicySpec&) const = default;
};

/// Reads `name` or `name:key=value,key=value`. Double quotes hold a value with a comma. Throws InputError.
PolicySpec parse_policy(std::string_view written);

/// The option `name` as a number from `least` to `most`; empty where it is not given. Throws InputError.
std::optional<double> number_option(const PolicyRequest& request, const std::string& name, double least, double most);

/// The option `name`, which must be one of `choices`; empty where it is not given. Throws InputError.
std::optional<std::string> choice_option(const PolicyRequest& request, const std::string& name,
                                         const std::vector<std::string>& choices);

}  // namespace tourloop
