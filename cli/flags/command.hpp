#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace tourloop::cli {

/// A flag or a positional argument. Help, the man page and completion are made from these.
struct Flag {
  std::string name;   ///< "--seed", or "SCENARIO" for a positional argument.
  std::string value;  ///< What it takes, for help: "N", "direct|simgrid". Empty for a switch and a positional.
  std::string help;
  bool repeatable = false;
  std::string short_name = {};  ///< "-n"
};

/// What was typed, by Flag::name. Positional arguments are required, so they are always here.
struct Arguments {
  std::map<std::string, std::vector<std::string>> given;
  std::vector<std::string> command_line;  ///< Every word after the program's name.

  [[nodiscard]] bool has(const std::string& flag) const { return given.contains(flag); }
  [[nodiscard]] std::vector<std::string> all(const std::string& flag) const {
    return has(flag) ? given.at(flag) : std::vector<std::string>{};
  }
  [[nodiscard]] std::optional<std::string> text(const std::string& flag) const {
    if (!has(flag) || given.at(flag).empty()) return std::nullopt;
    return given.at(flag).back();
  }
};

struct Command {
  std::string name;
  std::string summary;
  std::vector<Flag> flags;
  /// Returns the exit status, or throws an Error, which main turns into one.
  int (*run)(const Arguments&) = nullptr;
};

}  // namespace tourloop::cli
