#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "analysis/runs/record.hpp"

namespace tourloop {

class Leader;

/// Where a run keeps what it has done.
class Keeper {
 public:
  virtual ~Keeper() = default;

  /// The next rows of days.csv. Returns the checksum of that file so far, where one is kept.
  virtual std::optional<std::uint64_t> append_rows(std::string_view rows) = 0;
  /// Makes the record of one case, and all rows so far, outlast a kill.
  virtual void save(const RunRecord& record, std::size_t case_index) = 0;
  /// Drops the rows past those that the cases of `record` own.
  virtual void trim_rows(const RunRecord& record) = 0;
};

/// Who else has a part in a run.
struct RunContext {
  Keeper* keeper = nullptr;  ///< Saves every second. It needs `for_report`.
  Leader* leader = nullptr;  ///< Shares the days with its team.
  bool for_report = false;   ///< Whether to gather exhibits and fingerprints.
  WarningSink warn = {};
};

/// Takes `record` on from where it is, to its end or until the experiment's progress throws Interrupted. Where a
/// policy now solves to another strategy than the record's, the days of that case are played again, with a warning.
/// Returns how many of the days that the record came with were kept.
std::int64_t advance(const Experiment& experiment, RunRecord& record, const RunContext& context = {});

}  // namespace tourloop
