// Writes the man page and the bash completion from the commands' tables, as a step of the build.

#include <fmt/format.h>

#include <cstdio>
#include <fstream>

#include "cli/commands/commands.hpp"
#include "cli/flags/help.hpp"
#include "cli/flags/parser.hpp"
#include "tourloop/registry.hpp"

namespace tourloop::cli {
namespace {

/// One line of text that roff prints as it is.
std::string roff_line(std::string_view text) {
  std::string line = "\\&";
  for (const char letter : text) {
    if (letter == '-') {
      line += "\\-";
    } else if (letter == '\\') {
      line += "\\e";
    } else {
      line += letter;
    }
  }
  return line + "\n";
}

std::string roff_entry(std::string_view term, std::string_view description) {
  return ".TP\n.B " + roff_line(term) + roff_line(description);
}

constexpr std::string_view man_opening = R"(.SH SYNOPSIS
.B tourloop
.I COMMAND
.RI [ ARGUMENTS ]
.SH DESCRIPTION
tourloop reads a delivery round and its traffic from a scenario file, solves routing policies for it,
and simulates them on the same days.
Results go to standard output; progress, warnings and errors go to standard error.
.SH COMMANDS
)";

constexpr std::string_view man_closing = R"(.SH EXIT STATUS
.TP
.B 0
Done.
.TP
.B 1
An output could not be written, or tourloop is at fault.
.TP
.B 2
Bad input or usage.
.TP
.B 3
Past a limit of size or memory.
.TP
.B 4
A plug\-in or an external policy failed.
.TP
.B 130
Interrupted.
.SH FILES
Under the prefix of the installation, which is /usr for the Debian package:
.TP
.I share/tourloop/scenarios/
Example scenarios.
.TP
.I share/tourloop/examples/
A plug\-in, an external policy, and programs that use the library.
.TP
.I share/tourloop/scenario.schema.json
The JSON Schema of a scenario file, for editors.
.TP
.I share/doc/tourloop/
The manual.
.SH EXAMPLES
.nf
tourloop run /usr/share/tourloop/scenarios/genova.yaml \-\-out genova
tourloop solve /usr/share/tourloop/scenarios/genova.yaml \-\-visited Milano \-\-time 10:05
.fi
)";

std::string man_page() {
  std::string page = ".TH TOURLOOP 1 \"\" \"tourloop " TOURLOOP_VERSION "\" \"User Commands\"\n";
  page += fmt::format(".SH NAME\ntourloop \\- {}\n{}", program_summary, man_opening);
  for (const Command& command : commands()) {
    page += ".SS " + roff_line(command_synopsis(command)) + roff_line(command.summary);
    for (const Flag& flag : command.flags) page += roff_entry(flag_synopsis(flag), flag_description(flag));
  }
  page += ".SH POLICIES\n";
  const Registry registry;
  for (const PolicyEntry& entry : registry.entries()) {
    page += roff_entry(entry.name, entry.summary) + ".RS\n";
    for (const PolicyOption& option : entry.options) page += roff_entry(option.name + "=" + option.values, option.help);
    page += ".RE\n";
  }
  return page.append(man_closing);
}

/// The words that a flag takes, where they are known ahead.
std::string value_words(const Flag& flag) {
  std::string words;
  if (flag.name == "--policy" || flag.name == "--baseline") {
    const Registry registry;
    for (const PolicyEntry& entry : registry.entries()) words += entry.name + " ";
  } else if (flag.value.find('|') != std::string::npos) {
    for (const char letter : flag.value) words += letter == '|' ? ' ' : letter;
  }
  return words;
}

std::string bash_completion() {
  std::string names;
  std::string flag_cases;
  std::string value_cases;
  for (const Command& command : commands()) {
    names += command.name + " ";
    std::string flags;
    for (const Flag& flag : command.flags) {
      if (!is_positional(flag)) flags += flag.name + " ";
      if (const std::string words = value_words(flag); !words.empty()) {
        value_cases += fmt::format("      '{} {}') words='{}' ;;\n", command.name, flag.name, words);
      }
    }
    flag_cases += fmt::format("      {}) words='{}--help' ;;\n", command.name, flags);
  }
  return fmt::format(R"bash(# Bash completion for tourloop. Where it offers nothing, bash offers file names.
_tourloop() {{
  local current=${{COMP_WORDS[COMP_CWORD]}} words=
  if ((COMP_CWORD == 1)); then
    words='{}--help --version'
  elif [[ $current == -* ]]; then
    case ${{COMP_WORDS[1]}} in
{}    esac
  else
    case "${{COMP_WORDS[1]}} ${{COMP_WORDS[COMP_CWORD - 1]}}" in
{}    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}}
complete -o default -F _tourloop tourloop
)bash",
                     names, flag_cases, value_cases);
}

}  // namespace
}  // namespace tourloop::cli

int main(int argc, char** argv) {  // NOLINT(bugprone-exception-escape): a failure should stop the build.
  if (argc != 3) {
    std::fputs("usage: tourloop_manuals MAN_PAGE COMPLETION\n", stderr);
    return 2;
  }
  const bool written = (std::ofstream(argv[1]) << tourloop::cli::man_page()).flush() &&
                       (std::ofstream(argv[2]) << tourloop::cli::bash_completion()).flush();
  return written ? 0 : 1;
}
