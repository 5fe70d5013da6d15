// The command with one shortcut of the solvers left out: `without_shortcut NAME run ...`. The name `none` keeps all.

#include <cstdio>
#include <map>
#include <string_view>

#include "cli/commands/commands.hpp"
#include "cli/program.hpp"
#include "policies/solvers/shortcuts.hpp"

int main(int argc, char** argv) {
  using enum tourloop::Shortcut;
  const std::map<std::string_view, tourloop::Shortcut> shortcuts{{"none", none},
                                                                 {"useful_states", useful_states},
                                                                 {"leg_screening", leg_screening},
                                                                 {"narrowed_days", narrowed_days},
                                                                 {"time_ranges", time_ranges},
                                                                 {"lockstep_table", lockstep_table},
                                                                 {"known_queues", known_queues},
                                                                 {"deadline_bound", deadline_bound},
                                                                 {"latest_departures", latest_departures},
                                                                 {"delayed_free_plans", delayed_free_plans},
                                                                 {"grid_screening", grid_screening},
                                                                 {"coarse_to_fine", coarse_to_fine},
                                                                 {"stand_in_plans", stand_in_plans},
                                                                 {"trinomial_pruning", trinomial_pruning},
                                                                 {"agreeing_restarts", agreeing_restarts},
                                                                 {"edge_assembly", edge_assembly},
                                                                 {"ruin_and_recreate", ruin_and_recreate},
                                                                 {"averaged_hours", averaged_hours}};
  const auto named = shortcuts.find(argc < 2 ? "" : argv[1]);
  if (named == shortcuts.end()) {
    std::fputs("the first word must name a shortcut\n", stderr);
    return 2;
  }
  tourloop::shortcut_left_out() = named->second;
  return tourloop::cli::run_program(tourloop::cli::commands(), argc - 1, argv + 1);
}
