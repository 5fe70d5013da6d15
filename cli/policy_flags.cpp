#include "cli/policy_flags.hpp"

#include <fmt/core.h>

#include "cli/arguments.hpp"
#include "policies/user/user_policies.hpp"
#include "scenarios/write.hpp"
#include "tourloop/error.hpp"

namespace tourloop::cli {
namespace {

constexpr double default_policy_timeout = 10;

void add_external_argument(Registry& registry, const std::string& text, double time_limit) {
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos || text.find_first_not_of(' ', equals + 1) == std::string::npos) {
    throw InputError(fmt::format("--external takes NAME=COMMAND, such as 'mine=python3 mine.py', not \"{}\"", text));
  }
  try {
    registry.add(external_policy({text.substr(0, equals), text.substr(equals + 1), time_limit, scenario_json}));
  } catch (const InputError& error) {
    throw InputError(fmt::format("--external: {}", error.what()));
  }
}

}  // namespace

std::vector<Flag> policy_flags() {
  return {
      {"--plugin", "LIBRARY", "Add the policies of a shared library.", true},
      {"--external", "NAME=COMMAND", "Add a program that speaks JSON lines as the policy NAME.", true},
      {"--policy-timeout", "SECONDS",
       fmt::format("How long a plug-in or an external program may take to load, to solve or to answer; 0 for no limit. "
                   "Default: {}.",
                   default_policy_timeout)},
  };
}

Registry registry_from(const Arguments& arguments) {
  const double time_limit = number_argument(arguments, "--policy-timeout", 0).value_or(default_policy_timeout);
  Registry registry;
  for (const std::string& path : arguments.all("--plugin")) add_plugin(registry, path, time_limit);
  for (const std::string& text : arguments.all("--external")) add_external_argument(registry, text, time_limit);
  return registry;
}

std::vector<std::string> user_policy_names(const Registry& registry) {
  std::vector<std::string> names;
  for (const PolicyEntry& entry : std::span(registry.entries()).subspan(Registry().entries().size())) {
    names.push_back(entry.name);
  }
  return names;
}

}  // namespace tourloop::cli
