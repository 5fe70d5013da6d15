#include "policies/policy_spec.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "base/names.hpp"
#include "tourloop/error.hpp"

namespace tourloop {

std::optional<double> number_option(const PolicyRequest& request, const std::string& name, double least, double most) {
  const auto given = request.options.find(name);
  if (given == request.options.end()) return std::nullopt;
  const std::string& text = given->second;
  double number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  const bool in_range = number >= least && number <= most;
  if (error != std::errc() || end != text.data() + text.size() || !in_range) {
    throw InputError(fmt::format("{} is \"{}\", but must be a number from {:g} to {:g}", name, text, least, most));
  }
  return number;
}

std::optional<std::string> choice_option(const PolicyRequest& request, const std::string& name,
                                         const std::vector<std::string>& choices) {
  const auto given = request.options.find(name);
  if (given == request.options.end()) return std::nullopt;
  if (std::ranges::find(choices, given->second) == choices.end()) {
    throw InputError(unknown_name(name, given->second, choices));
  }
  return given->second;
}

}  // namespace tourloop
