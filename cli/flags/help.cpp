#include "cli/flags/help.hpp"

#include <fmt/core.h>

#include "base/format.hpp"
#include "cli/flags/parser.hpp"

namespace tourloop::cli {
namespace {

std::string help_entry(const std::string& term, std::string_view description, std::size_t column) {
  const bool fits = term.size() + 4 <= column;
  const std::string lead = fmt::format("  {:{}}", fits ? term : "", column - 2);
  return (fits ? "" : "  " + term + "\n") + wrapped(description, lead);
}

}  // namespace

std::string flag_synopsis(const Flag& flag) {
  if (is_positional(flag)) return flag.name + (flag.repeatable ? "..." : "");
  return (flag.short_name.empty() ? "" : flag.short_name + ", ") + flag.name +
         (flag.value.empty() ? "" : " " + flag.value);
}

std::string flag_description(const Flag& flag) {
  if (!flag.repeatable || is_positional(flag)) return flag.help;
  return flag.help + " Repeatable.";
}

std::string command_synopsis(const Command& command) {
  std::string synopsis = "tourloop " + command.name;
  for (const Flag& flag : command.flags) {
    if (is_positional(flag)) synopsis += " " + flag_synopsis(flag);
  }
  return synopsis + " [OPTIONS]";
}

std::string program_help(const std::vector<Command>& commands) {
  std::string help = fmt::format("tourloop: {}\n\nUsage: tourloop COMMAND [ARGUMENTS]\n\n", program_summary);
  for (const Command& command : commands) help += help_entry(command.name, command.summary, 12);
  return help + "\n`tourloop COMMAND --help` lists a command's options. `tourloop --version` prints the version.\n";
}

std::string command_help(const Command& command) {
  std::string help = fmt::format("{}\nUsage: {}\n\n", wrapped(command.summary), command_synopsis(command));
  for (const bool positional : {true, false}) {
    for (const Flag& flag : command.flags) {
      if (is_positional(flag) == positional) help += help_entry(flag_synopsis(flag), flag_description(flag), 29);
    }
  }
  return help;
}

}  // namespace tourloop::cli
