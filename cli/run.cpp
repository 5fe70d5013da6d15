#include "cli/run.hpp"

#include <fmt/core.h>

#include "analysis/json_summary.hpp"
#include "analysis/statistics.hpp"
#include "analysis/text_summary.hpp"
#include "cli/arguments.hpp"
#include "cli/commands.hpp"
#include "cli/cv_flag.hpp"
#include "cli/output.hpp"
#include "cli/policy_flags.hpp"
#include "cli/progress_line.hpp"
#include "cli/run_signals.hpp"
#include "cli/run_study.hpp"
#include "cli/scenario_flags.hpp"
#include "tourloop/error.hpp"

namespace tourloop::cli {
namespace {

OutFolder::IfUsed checked_folder_flags(const Arguments& arguments) {
  for (const auto* flag : {"--days", "--resume", "--overwrite"}) {
    if (arguments.has(flag) && !arguments.has("--out")) throw InputError(fmt::format("{} needs --out DIR", flag));
  }
  if (arguments.has("--resume") && arguments.has("--overwrite")) {
    throw InputError("--resume keeps what was saved and --overwrite discards it; give one of them");
  }
  if (arguments.has("--resume")) return OutFolder::IfUsed::resume;
  return arguments.has("--overwrite") ? OutFolder::IfUsed::overwrite : OutFolder::IfUsed::refuse;
}

}  // namespace

Flag overwrite_flag() { return {"--overwrite", "", "Replace the results that the folder of --out holds already."}; }

void publish(const Arguments& arguments, const RunRecord& record, OutFolder* folder,
             std::optional<std::int64_t> resumed_days) {
  const Results results = results_of(record);
  const std::string json = summary_json(record, results, resumed_days);
  if (folder != nullptr) folder->write_results(record, results, json);
  if (arguments.has("--json")) {
    print(json);
    return;
  }
  print(summary_text(record, results));
  if (folder != nullptr) print(fmt::format("\nReport: {}\n", folder->report_path()));
}

int run_study(const Arguments& arguments, Leader* leader) {
  const OutFolder::IfUsed if_used = checked_folder_flags(arguments);
  ProgressLine line;
  const Study study(arguments, [&line](std::string_view task, double done) {
    throw_if_asked_to_stop();
    line.show(task, done);
  });
  print_warnings(study.warnings());

  RunRecord record = new_record(study.experiment());
  const auto out = arguments.text("--out");
  if (out || leader != nullptr) record.plan.scenario_checksum = study.scenario_checksum();
  catch_stop_signals();
  std::optional<OutFolder> kept;
  if (out) {
    record.plan.day_rows = arguments.has("--days");
    study.describe_repeat(record.plan);
    kept.emplace(*out, if_used, record);
  } else if (record.plan.shard.count > 1) {
    print_warning("without --out DIR, this shard leaves nothing for `tourloop merge`");
  }
  OutFolder* folder = kept ? &*kept : nullptr;
  const auto resumed_days = arguments.has("--resume") ? std::optional(record.days()) : std::nullopt;

  advance(study.experiment(), record, folder, leader);
  line.clear();
  publish(arguments, record, folder, resumed_days);
  if (record.finished()) return 0;
  flush_output();
  if (out) print_warning("the run is unfinished; the same command with --resume goes on with it");
  throw Interrupted();
}

Command run_command() {
  const std::vector<Flag> own{
      scenario_flag(),
      {"--policy", "P", "A policy, as NAME or NAME:KEY=VALUE. Default: the scenario's, or a set that suits its size.",
       true},
      {"--traffic", "T", "A traffic of the scenario, or nominal. Default: all of the scenario's.", true},
      cv_flag(),
      {"--replications", "N", "The days to simulate for each traffic. Default: the scenario's.", false, "-n"},
      {"--precision", "X%",
       "Stop once each difference from the baseline is known to this share of the baseline's mean. -n is the cap "
       "(default: 10 million)."},
      {"--baseline", "P", "The policy that the others are compared with. Default: fixed, or else the first."},
      {"--sweep", "PATH=A,B,C", "Run for each value of a key of the scenario, on the same days. Several make a grid.",
       true},
      set_flag(),
      seed_flag(),
      {"--engine", "direct|simgrid", "What works out the arrivals. Default: direct, which is far faster."},
      threads_flag(),
      json_flag(),
      {"--out", "DIR", "Write the report, the summaries and the scenario here, and save the state while working."},
      {"--days", "", "Also write every day to days.csv."},
      {"--resume", "", "Go on from the state that is saved in the folder of --out."},
      overwrite_flag(),
      {"--shard", "I/N", "Simulate only part I of N of the days, for `tourloop merge` to join."},
  };
  return {"run", "Simulate every policy under every traffic, and compare their costs.",
          join_flags({own, policy_flags()}), [](const Arguments& arguments) { return run_study(arguments, nullptr); }};
}

}  // namespace tourloop::cli
