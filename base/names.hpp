#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tourloop/error.hpp"

namespace tourloop {

/// The one of `known` that `name` is most likely a slip for, if any is close.
std::optional<std::string> closest_name(std::string_view name, const std::vector<std::string>& known);

/// `unknown traffic "rsh" (did you mean "rush"?)`, or with the known names listed where none is close.
std::string unknown_name(std::string_view kind, std::string_view name, const std::vector<std::string>& known);

/// `Mill (7)` for the name 7 with the label Mill; without a label, the name.
inline std::string labelled(const std::string& name, const std::string& label) {
  return label.empty() || label == name ? name : label + " (" + name + ")";
}

/// The one of `all` with this `name`. Throws InputError, which offers their names and `known`.
template <class Named>
const Named& find_named(const std::vector<Named>& all, std::string_view kind, std::string_view name,
                        std::vector<std::string> known = {}) {
  for (const Named& one : all) {
    if (one.name == name) return one;
    known.push_back(one.name);
  }
  throw InputError(unknown_name(kind, name, known));
}

}  // namespace tourloop
