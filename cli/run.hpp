#pragma once

#include <cstdint>
#include <optional>

#include "analysis/out_folder.hpp"
#include "cli/command.hpp"

// What `run` shares with `merge` and tourloop-mpi.

namespace tourloop::cli {

Flag overwrite_flag();

/// The `run` command. With a `leader`, the other ranks share the days.
int run_study(const Arguments& arguments, Leader* leader);

/// Writes the results to `folder`, where there is one, and prints them as text or JSON.
void publish(const Arguments& arguments, const RunRecord& record, OutFolder* folder,
             std::optional<std::int64_t> resumed_days = {});

}  // namespace tourloop::cli
