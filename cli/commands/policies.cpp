#include "cli/commands/commands.hpp"
#include "cli/flags/arguments.hpp"
#include "cli/flags/policy_flags.hpp"
#include "cli/output.hpp"
#include "study/catalogue.hpp"
#include "study/inputs.hpp"

namespace tourloop::cli {
namespace {

int run_policies(const Arguments& arguments) {
  const Registry registry = with_user_policies({}, user_policies_from(arguments));
  print(arguments.has("--json") ? policies_json(registry) : policies_text(registry));
  return 0;
}

}  // namespace

Command policies_command() {
  return {"policies", "List every policy with its options.", join_flags({{json_flag()}, policy_flags()}), run_policies};
}

}  // namespace tourloop::cli
