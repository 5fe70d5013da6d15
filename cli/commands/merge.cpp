#include "cli/commands/commands.hpp"
#include "cli/commands/run.hpp"
#include "cli/flags/arguments.hpp"

namespace tourloop::cli {
namespace {

int merge_shards(const Arguments& arguments) {
  const auto out = arguments.text("--out");
  if (!out) throw InputError("merge needs --out DIR, the folder for the results of the whole run");
  print_study(arguments, merge(arguments.all("DIR"), *out, arguments.has("--overwrite")));
  return 0;
}

}  // namespace

Command merge_command() {
  return {"merge",
          "Join the shards of one run.",
          {{"DIR", "", "The folder of a shard. Name every shard once, in any order.", true},
           {"--out", "DIR", "Write the results of the whole run here. Required."},
           overwrite_flag(),
           json_flag()},
          merge_shards};
}

}  // namespace tourloop::cli
