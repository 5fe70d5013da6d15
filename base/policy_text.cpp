#include "base/policy_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "tourloop/error.hpp"

namespace tourloop {
namespace {

std::string_view without_spaces(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t");
  return first == std::string_view::npos ? "" : text.substr(first, text.find_last_not_of(" \t") + 1 - first);
}

/// Takes `key=value` and the comma after it off the front of `rest`.
std::pair<std::string, std::string> take_option(std::string_view& rest) {
  const std::size_t equals = rest.find_first_of("=,");
  const std::string_view key = without_spaces(rest.substr(0, equals));
  if (key.empty() || equals == std::string_view::npos || rest[equals] != '=') {
    throw InputError("write each option as key=value, with commas between them");
  }
  rest = without_spaces(rest.substr(equals + 1));
  std::string value;
  if (rest.starts_with('"')) {
    while (rest.starts_with('"')) {
      const std::size_t closing = rest.find('"', 1);
      if (closing == std::string_view::npos) throw InputError(fmt::format("close the quote after \"{}=\"", key));
      value += rest.substr(1, closing - 1);
      rest.remove_prefix(closing + 1);
      if (rest.starts_with('"')) value += '"';
    }
    rest = without_spaces(rest);
    if (!rest.empty() && rest.front() != ',') throw InputError(fmt::format("put a comma after the value of {}", key));
  } else {
    const std::size_t comma = std::min(rest.find(','), rest.size());
    value = without_spaces(rest.substr(0, comma));
    rest.remove_prefix(comma);
  }
  if (!rest.empty()) rest.remove_prefix(1);
  return {std::string(key), std::move(value)};
}

}  // namespace

PolicySpec parse_policy(std::string_view written) {
  const std::size_t colon = written.find(':');
  PolicySpec spec{std::string(without_spaces(written.substr(0, colon))), {}};
  if (colon == std::string_view::npos) return spec;
  try {
    std::string_view rest = written.substr(colon + 1);
    do {
      const auto [option, is_new] = spec.options.insert(take_option(rest));
      if (!is_new) throw InputError(fmt::format("the option {} is given twice; keep one", option->first));
    } while (!rest.empty());
  } catch (const InputError& error) {
    throw InputError(fmt::format("policy \"{}\": {}", written, error.what()));
  }
  return spec;
}

std::string option_value_text(std::string_view value) {
  const bool plain =
      value.find(',') == std::string_view::npos && !value.starts_with('"') && without_spaces(value) == value;
  if (plain) return std::string(value);
  std::string quoted = "\"";
  for (const char letter : value) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

}  // namespace tourloop
