#include "analysis/runs/merge.hpp"

#include <fmt/core.h>

#include <utility>

#include "study/run/contents.hpp"
#include "study/run/out_folder.hpp"

namespace tourloop {

Study merge(const std::vector<std::string>& shards, const std::string& out, bool overwrite) {
  if (shards.empty()) throw InputError("merge needs the folder of at least one shard");
  for (const std::string& shard : shards) {
    if (same_file(shard, out)) throw InputError(fmt::format("--out {} is one of the shards; name another folder", out));
  }
  const Shards parts(shards);
  Study::Contents contents{parts.empty_record()};
  OutFolder folder(out, overwrite ? IfUsed::overwrite : IfUsed::refuse, OutFolder::Work::all_or_nothing,
                   contents.record);
  parts.merge_into(contents.record, folder);
  return conclude(std::move(contents), &folder);
}

}  // namespace tourloop
