#pragma once

#include <nlohmann/json.hpp>
#include <optional>
#include <string>

#include "base/controls.hpp"

// For the two source files that write JSON; too heavy for any header to include.

namespace tourloop {

using OrderedJson = nlohmann::ordered_json;

template <class Value>
OrderedJson or_null(const std::optional<Value>& value) {
  return value ? OrderedJson(*value) : OrderedJson();
}

/// A byte that isn't UTF-8, as a command line may hold, becomes U+FFFD. An `indent` of -1 gives one line.
inline std::string json_text(const OrderedJson& json, int indent) {
  return with_wide_controls_escaped(json.dump(indent, ' ', false, OrderedJson::error_handler_t::replace));
}

}  // namespace tourloop
