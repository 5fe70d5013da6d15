#pragma once

#include <cstddef>

#include "sim/lockstep.hpp"

// The service of one stop on each day of a batch, in columns that the compiler turns into vectors.

namespace tourloop {

/// What the rules read of a Stop.
struct Terms {
  double due = never;
  double ready = -never;
  double weight = 0;
  double stopover = 0;
  double stopover_cost = 0;
};

/// The terms of each day's own stop.
struct TermColumns {
  DayBatch::Column<double> due = {};
  DayBatch::Column<double> ready = {};
  DayBatch::Column<double> weight = {};
  DayBatch::Column<double> stopover = {};
  DayBatch::Column<double> stopover_cost = {};

  void set(std::size_t day, const Terms& terms) {
    due[day] = terms.due;
    ready[day] = terms.ready;
    weight[day] = terms.weight;
    stopover[day] = terms.stopover;
    stopover_cost[day] = terms.stopover_cost;
  }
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

/// Moves each day's time from its arrival to its completion.
void serve_days(const TermColumns& stops, const DayBatch::Column<double>& stays, DueAt due_at, DayBatch& batch,
                Accounts& accounts);
void serve_days(const Terms& stop, const DayBatch::Column<double>& stays, DueAt due_at, DayBatch& batch,
                Accounts& accounts);

/// Of the first `size`.
double sum_of(const DayBatch::Column<double>& values, std::size_t size);

}  // namespace tourloop
