#include "cli/commands.hpp"

namespace tourloop::cli {

std::vector<Command> commands() {
  std::vector<Command> all;
  return all;
}

}  // namespace tourloop::cli
