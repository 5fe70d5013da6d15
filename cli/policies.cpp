#include "cli/policies.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/format.hpp"
#include "cli/arguments.hpp"
#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "cli/policy_flags.hpp"

namespace tourloop::cli {
namespace {

std::string policies_text(const Registry& registry) {
  std::size_t column = 0;
  for (const PolicyEntry& entry : registry.entries()) column = std::max(column, entry.name.size() + 2);
  std::string text;
  for (const PolicyEntry& entry : registry.entries()) {
    text += wrapped(printable(entry.summary.empty() ? "(No summary.)" : entry.summary),
                    fmt::format("{:{}}", entry.name, column));
    for (const PolicyOption& option : entry.options) {
      const std::string written = printable(option.name + "=" + option.values);
      text += wrapped(printable(option.help), fmt::format("{:{}}  {:26}  ", "", column, written));
    }
    text += "\n";
  }
  return text + "Write a policy as NAME or NAME:KEY=VALUE,KEY=VALUE, such as --policy fixed:stopover=arrival.\n";
}

int run_policies(const Arguments& arguments) {
  const Registry registry = registry_from(arguments);
  print(arguments.has("--json") ? policies_json(registry) : policies_text(registry));
  return 0;
}

}  // namespace

Command policies_command() {
  return {"policies", "List every policy with its options.", join_flags({{json_flag()}, policy_flags()}), run_policies};
}

}  // namespace tourloop::cli
