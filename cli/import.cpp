#include "scenarios/import.hpp"

#include "cli/arguments.hpp"
#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "cli/scenario_flags.hpp"
#include "scenarios/limits.hpp"
#include "tourloop/error.hpp"

namespace tourloop::cli {
namespace {

int run_import(const Arguments& arguments) {
  Report report;
  ImportOptions options{.travel = arguments.text("--travel"), .overrides = arguments.all("--set")};
  if (const auto route = integer_argument(arguments, "--route", 1, limits::instance_places))
    options.route = static_cast<int>(*route);
  const TextFile file = read_text_file(arguments.text("FILE").value_or("-"), limits::file_bytes, report);
  if (const auto path = arguments.text("--solution"))
    options.solution = read_text_file(*path, limits::file_bytes, report);
  std::string yaml;
  try {
    yaml = import_scenario(file, options, report);
  } catch (const InputError&) {
    print_warnings(report.warnings());  // They often hold the cause.
    throw;
  }
  print_warnings(report.warnings());
  print(yaml);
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
