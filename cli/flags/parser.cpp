#include "cli/flags/parser.hpp"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

#include "base/names.hpp"
#include "cli/flags/help.hpp"
#include "tourloop/error.hpp"

namespace tourloop::cli {
namespace {

const Command& find_command(const std::vector<Command>& commands, const std::string& name) {
  std::vector<std::string> names;
  for (const Command& command : commands) {
    if (command.name == name) return command;
    names.push_back(command.name);
  }
  throw InputError(unknown_name("command", name, names));
}

CLI::Option* declare_flag(CLI::App& app, const Flag& flag) {
  if (is_positional(flag)) {
    CLI::Option* positional = app.add_option(flag.name);
    return flag.repeatable ? positional->expected(1, -1)->allow_extra_args()->take_all() : positional;
  }
  const std::string names = flag.short_name.empty() ? flag.name : flag.short_name + "," + flag.name;
  if (flag.value.empty()) return app.add_flag(names)->disable_flag_override();
  return app.add_option(names)->take_all();
}

[[noreturn]] void refuse_usage(const Command& command, const std::string& fault) {
  throw InputError(fmt::format("{}; see `tourloop {} --help`", fault, command.name));
}

std::string describe_extra_word(const Command& command, const std::string& word) {
  if (!word.starts_with('-') || word == "-") return fmt::format("unexpected argument \"{}\"", word);
  std::vector<std::string> names;
  for (const Flag& flag : command.flags) {
    if (!is_positional(flag)) names.push_back(flag.name);
  }
  return unknown_name("option", word.substr(0, word.find('=')), names);
}

Invocation parse_command(const Command& command, const std::vector<std::string>& words) {
  CLI::App app;
  app.allow_extras();
  std::vector<const CLI::Option*> options;
  options.reserve(command.flags.size());
  for (const Flag& flag : command.flags) options.push_back(declare_flag(app, flag));
  try {
    app.parse(std::vector<std::string>(words.rbegin(), words.rend() - 1));
  } catch (const CLI::CallForHelp&) {
    return {nullptr, {}, command_help(command)};
  } catch (const CLI::ParseError& error) {
    refuse_usage(command, error.what());
  }
  for (const std::string& word : app.remaining()) {
    if (word != "--") refuse_usage(command, describe_extra_word(command, word));
  }

  Arguments arguments{.given = {}, .command_line = words};
  for (std::size_t index = 0; index < options.size(); ++index) {
    const Flag& flag = command.flags[index];
    const std::vector<std::string>& values = options[index]->results();
    if (values.empty()) {
      if (is_positional(flag)) refuse_usage(command, flag.name + " is missing");
    } else if (!is_positional(flag) && flag.value.empty()) {
      arguments.given[flag.name] = {};
    } else if (values.size() > 1 && !flag.repeatable) {
      refuse_usage(command, flag.name + " may be given only once");
    } else {
      arguments.given[flag.name] = values;
    }
  }
  return {&command, arguments, ""};
}

}  // namespace

Invocation parse_command_line(const std::vector<Command>& commands, const std::vector<std::string>& words) {
  if (words.empty()) throw InputError("no command given; `tourloop --help` lists them");
  const std::string& first = words.front();
  if (first == "--version") return {nullptr, {}, "tourloop " TOURLOOP_VERSION "\n"};
  if (first == "--help" || first == "-h" || first == "help") {
    return {nullptr, {}, words.size() > 1 ? command_help(find_command(commands, words[1])) : program_help(commands)};
  }
  return parse_command(find_command(commands, first), words);
}

}  // namespace tourloop::cli
