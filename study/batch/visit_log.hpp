#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "analysis/report/csv.hpp"
#include "study/batch/solved_case.hpp"

namespace tourloop {

/// The most rows of one visits.csv, which Python holds in memory.
inline constexpr std::int64_t most_visits = 20'000'000;

/// Throws LimitError where the whole run, of which `experiment` may be a shard, could have more than `most_visits`.
void check_visit_count(const Experiment& experiment);

/// One policy's rows of visits.csv, on one thread.
///
/// The engines keep only totals, so a chunk of days is stepped through once more for its visits. A policy that might
/// then decide otherwise isn't asked again: its decisions are noted as the engine plays, and are repeated.
class VisitLog {
 public:
  /// For chunks of `chunk` days, counted from day 0. `solved` must outlive it.
  VisitLog(const SolvedCase& solved, std::size_t policy, int chunk);

  /// What the policy's engine must play.
  [[nodiscard]] const FleetPlay& counted() const { return counted_; }
  /// Appends to the rows of each of `days`, which the engine has just played.
  void add_rows(DayRange days, std::span<std::string> rows) const;

 private:
  FleetPlay counted_;
  FleetPlay repeated_;
  std::vector<VisitRows> writers_;  ///< In step with the rounds.
};

}  // namespace tourloop
