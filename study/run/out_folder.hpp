#pragma once

#include <optional>
#include <string>

#include "analysis/runs/runner.hpp"
#include "base/files.hpp"
#include "tourloop/study.hpp"

namespace tourloop {

/// The folder of `--out`: a run's saved state while it works, and its files when it ends.
/// Nothing else in the folder is touched. One process at a time can have it.
class OutFolder : public Keeper {
 public:
  /// Makes the folder ready for `record`, which becomes the saved one where the run is resumed.
  /// Throws InputError, before it removes anything, where the folder can't be written or mustn't be.
  OutFolder(std::string path, IfUsed if_used, RunRecord& record);

  void append_rows(std::string_view rows) override;
  void save(const RunRecord& record, std::size_t case_index) override;
  void trim_rows(const RunRecord& record) override;

  /// Writes the summaries and the report, and days.csv once the run is finished. summary.json comes last.
  void write_results(const RunRecord& record, const Results& results, const std::string& json);

 private:
  void claim();
  void refuse_if_used() const;
  void begin(const RunPlan& plan);
  void resume(RunRecord& record);
  [[nodiscard]] std::string unfinished_rows_path() const;

  std::string path_;
  std::optional<File> lock_;
  std::optional<File> rows_;
};

}  // namespace tourloop
