#include "cli/commands/commands.hpp"
#include "cli/program.hpp"

int main(int argc, char** argv) { return tourloop::cli::run_program(tourloop::cli::commands(), argc, argv); }
