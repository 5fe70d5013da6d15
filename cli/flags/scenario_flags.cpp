#include "cli/flags/scenario_flags.hpp"

#include "cli/flags/arguments.hpp"

namespace tourloop::cli {

Flag scenario_flag() { return {.name = "SCENARIO", .value = "", .help = "A scenario file, or - for standard input."}; }

Flag set_flag() {
  return {.name = "--set",
          .value = "PATH=YAML",
          .help = "Override a key of the scenario, such as stops.Bakery.due=170 or stops.*.weight=2.",
          .repeatable = true};
}

Flag cv_flag() {
  return {"--cv", "X", "Run under lognormal noise with this coefficient of variation, as the traffic cv."};
}

Source source_from(const Arguments& arguments) {
  return {.path = arguments.text("SCENARIO").value_or("-"), .overrides = arguments.all("--set")};
}

std::optional<double> cv_argument(const Arguments& arguments) { return number_argument(arguments, "--cv", 0); }

}  // namespace tourloop::cli
