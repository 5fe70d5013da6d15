#pragma once

#include <map>
#include <string>
#include <string_view>

namespace tourloop {

/// A policy as written, taken apart.
struct PolicySpec {
  std::string name;
  std::map<std::string, std::string> options;
  bool operator==(const PolicySpec&) const = default;
};

/// Reads `name` or `name:key=value,key=value`. Double quotes hold a value with a comma, and `""` inside them is a
/// quote. Throws InputError.
PolicySpec parse_policy(std::string_view written);

/// `value` as it must be written after `key=`.
std::string option_value_text(std::string_view value);

}  // namespace tourloop
