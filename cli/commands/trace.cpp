#include "study/trace/trace.hpp"

#include "cli/commands/commands.hpp"
#include "cli/flags/arguments.hpp"
#include "cli/flags/policy_flags.hpp"
#include "cli/flags/scenario_flags.hpp"
#include "cli/output.hpp"
#include "cli/progress_line.hpp"

namespace tourloop::cli {
namespace {

int run_trace(const Arguments& arguments) {
  apply_threads_argument(arguments);
  ProgressLine line;
  const RunOptions options{.policies = arguments.all("--policy"),
                           .traffics = arguments.all("--traffic"),
                           .cv = cv_argument(arguments),
                           .seed = seed_argument(arguments),
                           .user_policies = user_policies_from(arguments),
                           .listener = line.listener()};
  const std::int64_t day = integer_argument(arguments, "--day", 0, std::int64_t{1} << 53U).value_or(0);
  const Traces traces = trace(source_from(arguments), options, day);
  line.clear();
  print(arguments.has("--json") ? traces_json(traces) : traces_text(traces));
  return 0;
}

}  // namespace

Command trace_command() {
  const std::vector<Flag> own{
      scenario_flag(),
      {"--day", "N", "The day, numbered from 0 as in a run. Default: 0."},
      {"--policy", "P", "A policy, as NAME or NAME:KEY=VALUE. Default: those of a run.", true},
      {"--traffic", "T", "A traffic of the scenario, or nominal. Default: the scenario's first.", true},
      cv_flag(),
      set_flag(),
      seed_flag(),
      threads_flag(),
      json_flag(),
  };
  return {"trace", "Play one day on SimGrid, event by event: what each policy saw, chose and paid.",
          join_flags({own, policy_flags()}), run_trace};
}

}  // namespace tourloop::cli
