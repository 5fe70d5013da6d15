#include "analysis/merge.hpp"

#include <fmt/core.h>

#include "cli/arguments.hpp"
#include "cli/commands.hpp"
#include "cli/run.hpp"
#include "tourloop/error.hpp"

namespace tourloop::cli {
namespace {

int merge_shards(const Arguments& arguments) {
  const auto out = arguments.text("--out");
  if (!out) throw InputError("merge needs --out DIR, the folder for the results of the whole run");
  const std::vector<std::string> folders = arguments.all("DIR");
  for (const std::string& folder : folders) {
    if (same_file(folder, *out))
      throw InputError(fmt::format("--out {} is one of the shards; name another folder", *out));
  }
  const Shards shards(folders);
  RunRecord record = shards.empty_record();
  OutFolder folder(*out, arguments.has("--overwrite") ? OutFolder::IfUsed::overwrite : OutFolder::IfUsed::refuse,
                   record);
  shards.merge_into(record, folder);
  publish(arguments, record, &folder);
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
