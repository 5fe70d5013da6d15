#pragma once

#include <vector>

#include "cli/command.hpp"

namespace tourloop::cli {

// Each is defined in the source file of its name.
Command policies_command();
Command solve_command();
Command trace_command();

/// Every command, in the order that help shows them.
std::vector<Command> commands();

}  // namespace tourloop::cli
