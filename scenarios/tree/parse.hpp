#pragma once

#include <string_view>

#include "scenarios/tree/node.hpp"

// Both take decoded text, and throw InputError or LimitError.

namespace tourloop {

/// One YAML document, with aliases and `<<` resolved. Nodes get their lines unless `numbered` is false.
Node parse_yaml(std::string_view text, const Place& place, bool numbered = true);

Node parse_json(std::string_view text, const Place& place);

}  // namespace tourloop
