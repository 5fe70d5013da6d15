#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "cli/flags/command.hpp"

namespace tourloop::cli {

inline constexpr std::string_view program_summary =
    "what a delivery round costs under uncertain traffic, and what deciding on the road saves";

/// What a command line asks for: a command to run, or else a text to print (help, the version).
struct Invocation {
  const Command* command = nullptr;
  Arguments arguments;
  std::string text;
};

inline bool is_positional(const Flag& flag) { return !flag.name.starts_with('-'); }

/// `words` follow the program's name. Throws InputError for bad usage.
Invocation parse_command_line(const std::vector<Command>& commands, const std::vector<std::string>& words);

}  // namespace tourloop::cli
