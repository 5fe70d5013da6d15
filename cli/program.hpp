#pragma once

#include <exception>
#include <string>
#include <vector>

#include "cli/flags/command.hpp"

namespace tourloop::cli {

enum ExitStatus : int {
  exit_done = 0,
  exit_failed = 1,
  exit_bad_input = 2,
  exit_past_limit = 3,
  exit_policy_failed = 4,
  exit_interrupted = 130,
};

struct Failure {
  int status = exit_failed;
  std::string message;
};

/// The one place where errors become exit statuses.
Failure failure_of(const std::exception_ptr& error);

/// Runs the one of `commands` that the command line names, reports any failure, and returns the exit status.
int run_program(const std::vector<Command>& commands, int argc, const char* const* argv);

}  // namespace tourloop::cli
