#include "cli/commands/commands.hpp"
#include "cli/flags/arguments.hpp"
#include "cli/flags/scenario_flags.hpp"
#include "cli/output.hpp"
#include "tourloop/data.hpp"

namespace tourloop::cli {
namespace {

int run_import(const Arguments& arguments) {
  ImportOptions options{.travel = arguments.text("--travel"),
                        .solution = arguments.text("--solution"),
                        .overrides = arguments.all("--set"),
                        .listener = {.warn = print_warning}};
  if (const auto route = integer_argument(arguments, "--route", 1, std::numeric_limits<int>::max())) {
    options.route = static_cast<int>(*route);
  }
  print_made_scenario(import_file(arguments.text("FILE").value_or("-"), options));
  return 0;
}

}  // namespace

Command import_command() {
  return {
      "import",
      "Turn a file of another format into a scenario, on standard output.",
      {{"FILE", "", "A CSV file of stops, or a TSPTW, TSPLIB, VRPLIB, Solomon or VROOM file; - for standard input."},
       {"--travel", "FILE", "Travel times: a CSV matrix, a from,to,time list, or a reply of OSRM or Valhalla."},
       {"--solution", "FILE",
        "A .sol file or VROOM's output. One route's stops are kept, and its order as the schedule \"planned\"."},
       {"--route", "N", "Which route of the solution, from 1."},
       set_flag()},
      run_import};
}

}  // namespace tourloop::cli
