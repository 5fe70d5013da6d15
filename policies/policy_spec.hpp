#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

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

}  // namespace tourloop
