#pragma once

#include <string_view>

#include "scenarios/tree/node.hpp"

// Both take decoded text, and throw InputError or LimitError.

namespace tourloop {

/// One YAML document, with aliases and `<<` resolved. Nodes get their lines unless `numbered` is false.
Node parse_yaml(std::string_view text, const Place& place, bool numbered = true);

/// Whether the text opens as a JSON object does, after any comments.
bool looks_like_json(std::string_view text);
Node parse_json(std::string_view text, const Place& place);

}  // namespace tourloop
