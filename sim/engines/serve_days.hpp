#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "sim/engines/lockstep.hpp"
#include "sim/model/stop_terms.hpp"

// The leg to one stop and its service on each day of a batch, in columns that the compiler turns into vectors.

namespace tourloop {

/// The terms of each day's own stop.
class TermColumns {
 public:
  /// Of the stops that a day may be at, numbered from 1.
  explicit TermColumns(std::span<const StopTerms> stops);

  void set(std::span<const int> stops);
  [[nodiscard]] StopTerms of_day(std::size_t day) const {
    // Field by field, since a loop over `terms` keeps the compiler from making vectors.
    return {.due = by_day_[0][day],
            .ready = by_day_[1][day],
            .weight = by_day_[2][day],
            .stopover = by_day_[3][day],
            .stopover_cost = by_day_[4][day],
            .late_cost = by_day_[5][day]};
  }

 private:
  /// Those that a service reads.
  static constexpr std::array terms{&StopTerms::due,      &StopTerms::ready,         &StopTerms::weight,
                                    &StopTerms::stopover, &StopTerms::stopover_cost, &StopTerms::late_cost};

  std::array<std::vector<double>, terms.size()> by_stop_;  ///< Empty for a term that all stops share.
  std::array<DayBatch::Column<double>, terms.size()> by_day_ = {};
};

struct Accounts {
  /// Of the day so far.
  DayBatch::Column<double> tardiness_cost = {};
  DayBatch::Column<double> stopover_cost = {};
  DayBatch::Column<double> travel_cost = {};
  DayBatch::Column<double> late_stops = {};
  /// Of the last service.
  DayBatch::Column<double> tardiness = {};
  DayBatch::Column<double> is_late = {};
  DayBatch::Column<double> wait = {};
};

/// `speed.arrival` for each day of `batch`, to the same bits. `legs` holds their work, and is left with their arrivals.
void end_legs_at_speed(const SpeedProfile& speed, const DayBatch& batch, DayBatch::Column<double>& legs);

/// Moves each day's time from its arrival to its completion.
void serve_days(const TermColumns& stops, const DayBatch::Column<double>& stays, DueAt due_at, DayBatch& batch,
                Accounts& accounts);
void serve_days(const StopTerms& stop, const DayBatch::Column<double>& stays, DueAt due_at, DayBatch& batch,
                Accounts& accounts);

/// Of the first `size`.
double sum_of(const DayBatch::Column<double>& values, std::size_t size);

}  // namespace tourloop
