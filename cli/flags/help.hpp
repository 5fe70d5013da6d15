#pragma once

#include <string>
#include <vector>

#include "cli/flags/command.hpp"

namespace tourloop::cli {

/// "-n, --replications N", or "DIR..." for a positional argument.
std::string flag_synopsis(const Flag& flag);

/// Its help, with a note where it may be repeated.
std::string flag_description(const Flag& flag);

/// "tourloop solve SCENARIO [OPTIONS]".
std::string command_synopsis(const Command& command);

std::string program_help(const std::vector<Command>& commands);
std::string command_help(const Command& command);

}  // namespace tourloop::cli
