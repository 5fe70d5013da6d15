#include "study/run/out_folder.hpp"

#include <fmt/core.h>

#include <array>

#include "analysis/report/csv.hpp"
#include "analysis/report/report.hpp"
#include "analysis/runs/saved_state.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

constexpr std::array result_files{"summary.json", "summary.csv",   "stops.csv",    "schedule.csv", "report.html",
                                  "days.csv",     "scenario.yaml", "vehicles.csv", "docks.csv"};

/// Adds the remedy to a failure to write in the middle of a run.
template <class Write>
void write_or_advise(Write write) {
  try {
    write();
  } catch (const Error& error) {
    throw Error(std::string(error.what()) + "; once that is mended, add --resume to go on from what was saved");
  }
}

}  // namespace

OutFolder::OutFolder(std::string path, IfUsed if_used, RunRecord& record) : path_(std::move(path)) {
  if (path_.empty()) throw InputError("--out needs the name of a folder");
  while (path_.size() > 1 && path_.ends_with('/')) path_.pop_back();
  if (if_used != IfUsed::overwrite && !has_saved_state(path_)) refuse_if_used();
  claim();
  if (if_used == IfUsed::resume && has_saved_state(path_)) {
    resume(record);
    return;
  }
  if (if_used != IfUsed::overwrite) refuse_if_used();
  begin(record.plan);
}

void OutFolder::claim() {
  try {
    make_folders(state_folder(path_));
    lock_.emplace(state_folder(path_) + "/lock", File::Mode::write);
  } catch (const Error& error) {
    throw InputError(fmt::format("--out: {}; name a folder that you can write to", error.what()));
  }
  if (!lock_->try_lock()) {
    throw InputError(fmt::format("--out: another run is working in {}; give each run and shard its own folder", path_));
  }
}

void OutFolder::refuse_if_used() const {
  if (has_saved_state(path_)) {
    const RunRecord saved = load_state(path_);
    if (saved.finished() && path_exists(path_ + "/summary.json")) {
      throw InputError(fmt::format("{} holds a finished run; name another folder, or add --overwrite", path_));
    }
    if (saved.days() == 0) return;
    throw InputError(fmt::format("{} holds an unfinished run; add --resume to go on with it, or --overwrite", path_));
  }
  for (const auto* name : result_files) {
    if (!path_exists(path_ + "/" + name)) continue;
    throw InputError(fmt::format("{}/{} exists already; name another folder, or add --overwrite", path_, name));
  }
}

void OutFolder::begin(const RunPlan& plan) {
  for (const auto* name : result_files) remove_file(path_ + "/" + name);
  discard_state(path_);
  remove_file(unfinished_rows_path());
  save_plan(path_, plan);
  write_whole(path_ + "/scenario.yaml", plan.scenario_yaml, state_folder(path_));
  if (!plan.day_rows) return;
  rows_.emplace(unfinished_rows_path(), File::Mode::write);
  rows_->append(day_rows_heading(plan));
}

void OutFolder::resume(RunRecord& record) {
  RunRecord saved = load_state(path_);
  // A later version may go on: the runner checks each strategy once it is solved.
  std::string difference = difference_of(record.plan, saved.plan);
  if (difference.empty() && record.plan.shard != saved.plan.shard) {
    difference = fmt::format("the folder holds shard {}/{}", saved.plan.shard.index, saved.plan.shard.count);
  }
  if (!difference.empty()) {
    throw InputError(fmt::format(
        "can't resume the run in {}: {}\nrepeat the command that began it, name another folder, or use --overwrite",
        path_, difference));
  }
  if (saved.days() == 0) {
    begin(record.plan);
    return;
  }
  if (!saved.finished()) {
    saved.plan.version = record.plan.version;
    write_or_advise([&] { save_plan(path_, saved.plan); });
  }
  record = std::move(saved);
  if (!record.plan.day_rows || (record.finished() && path_exists(path_ + "/days.csv"))) return;
  rows_.emplace(unfinished_rows_path(), File::Mode::write);
  trim_rows(record);  // Rows written since the last save will come again.
}

void OutFolder::trim_rows(const RunRecord& record) {
  if (!rows_) return;
  auto saved_size = std::ssize(day_rows_heading(record.plan));
  for (const CaseRecord& one : record.cases) saved_size += one.row_bytes;
  if (rows_->size() < saved_size) {
    throw InputError(fmt::format("can't resume: {} has lost rows; use --overwrite", unfinished_rows_path()));
  }
  rows_->truncate(saved_size);
}

std::string OutFolder::unfinished_rows_path() const { return state_folder(path_) + "/days.csv.part"; }

void OutFolder::append_rows(std::string_view rows) {
  if (rows_) write_or_advise([&] { rows_->append(rows); });
}

void OutFolder::save(const RunRecord& record, std::size_t case_index) {
  write_or_advise([&] {
    if (rows_) rows_->sync();
    save_case(path_, record, case_index);
  });
}

void OutFolder::write_results(const RunRecord& record, const Results& results, const std::string& json) {
  const auto write = [&](const std::string& name, const std::string& bytes) {
    write_or_advise([&] { write_whole(path_ + "/" + name, bytes, state_folder(path_)); });
  };
  if (rows_ && record.finished()) {
    rows_.reset();
    move_file(unfinished_rows_path(), path_ + "/days.csv");
  }
  write("summary.csv", summary_csv(record.plan, results));
  write("stops.csv", stops_csv(record.plan, results));
  write("schedule.csv", schedule_csv(record, results));
  if (!record.cases.front().vehicles.empty()) write("vehicles.csv", vehicles_csv(record.plan, results));
  if (!record.round().docks.empty()) write("docks.csv", docks_csv(record.plan, results));
  write("report.html", report_html(record, results));
  write("summary.json", json);
}

}  // namespace tourloop
