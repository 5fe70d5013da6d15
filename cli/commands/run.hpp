#pragma once

#include "cli/flags/command.hpp"
#include "study/run/run.hpp"

// What `run` shares with `merge` and tourloop-mpi.

namespace tourloop::cli {

Flag overwrite_flag();

/// The run that the flags ask for.
ReadyRun ready_run(const Arguments& arguments, Listener listener);

/// The `run` command. With a `team`, the other ranks share the days.
int run_study(const Arguments& arguments, Team* team);

/// As text or JSON.
void print_study(const Arguments& arguments, const Study& study);

}  // namespace tourloop::cli
