#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tourloop {

/// The one of `known` that `name` is most likely a slip for, if any is close.
std::optional<std::string> closest_name(std::string_view name, const std::vector<std::string>& known);

/// `unknown traffic "rsh" (did you mean "rush"?)`, or with the known names listed where none is close.
std::string unknown_name(std::string_view kind, std::string_view name, const std::vector<std::string>& known);

}  // namespace tourloop
