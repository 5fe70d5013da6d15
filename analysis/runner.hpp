#pragma once

#include <string_view>

#include "analysis/record.hpp"

namespace tourloop {

class Leader;

/// Where a run keeps what it has done.
class Keeper {
 public:
  virtual ~Keeper() = default;

  /// The next rows of days.csv.
  virtual void append_rows(std::string_view rows) = 0;
  /// Makes the record of one case, and all rows so far, outlast a kill.
  virtual void save(const RunRecord& record, std::size_t case_index) = 0;
};

/// Takes `record` on from where it is, to its end or until the experiment's progress throws Interrupted.
/// With a `keeper`, it gathers the report's exhibits, and saves every second. With a `leader`, the team shares the
/// days.
void advance(const Experiment& experiment, RunRecord& record, Keeper* keeper = nullptr, Leader* leader = nullptr);

}  // namespace tourloop
