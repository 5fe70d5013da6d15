#include "policies/solvers/exact/time_ranges.hpp"

#include "policies/solvers/shortcuts.hpp"
#include "policies/solvers/tuning.hpp"
#include "sim/traffic/distribution.hpp"

namespace tourloop {
namespace {

/// The start, each departure, and the end.
std::vector<double> departures_of(const Round& round, const Plan& plan) {
  PlannedDay day(round, plan.start);
  std::vector<double> times{day.time()};
  for (const int next : plan.order) {
    day.visit(next, plan.stopovers[next]);
    times.push_back(day.time());
  }
  times.push_back(day.arrival_at(0));
  return times;
}

}  // namespace

bool TimeRanges::are_needed(const Round& round, int width) {
  return takes(Shortcut::time_ranges) && round.has_timed_travel() &&
         round.size() > tuning.exact.most_stops_for_all_times && width < round.size();
}

TimeRanges TimeRanges::between(const Round& round, const Plan& early, const Plan& late) {
  TimeRanges ranges;
  ranges.from_ = departures_of(round, early);
  ranges.to_ = departures_of(round, late);
  ranges.slope_after_ = round.duration_cost + round.travel_cost + round.total_weight();
  ranges.jump_after_ = round.total_late_cost();
  return ranges;
}

TimeRanges TimeRanges::along(const Round& round, const Order& order) {
  Plan hurried{order, {}};
  Plan unhurried{.order = order, .stopovers = {}, .start = round.useful_leeway()};
  for (const StopTerms& stop : round.stops) {
    hurried.stopovers.push_back(stop.min_stopover);
    unhurried.stopovers.push_back(stop.stopover);
  }
  TimeRanges ranges = between(round, hurried, unhurried);
  // So that rounding never puts a vehicle outside.
  const double slack = 1e-6 * (ranges.to_.back() - ranges.from_.front());
  for (double& time : ranges.from_) time -= slack;
  for (double& time : ranges.to_) time += slack;
  return ranges;
}

TimeRanges TimeRanges::around(const Round& round, const Plan& plan, int width) {
  constexpr double rare = 1e-4;
  TimeRanges ranges = between(round, plan, plan);
  const double start = ranges.from_.front();
  const double hop = (ranges.to_.back() - start) / (round.size() + 1);
  const double early_start = std::min(quantile_of(round.roads->start_delay(), rare), 0.0);
  const double late_start = std::max(quantile_of(round.roads->start_delay(), 1 - rare), 0.0);
  for (std::size_t visited = 0; visited < ranges.from_.size(); ++visited) {
    const double room = (2 + width / 2.0) * hop + (ranges.from_[visited] - start) / 20;
    ranges.from_[visited] += early_start - room;
    ranges.to_[visited] += late_start + room;
  }
  return ranges;
}

Curve TimeRanges::trimmed(Curve arriving, int visited, CurveBuilder& out) const {
  if (hold_all_times()) return arriving;
  const double first = from(visited - 1);
  const double last = until(visited - 1);
  std::size_t i = piece_at(arriving, first);
  out.begin(arriving[i].at(first));
  out.add({first, arriving[i].at(first), arriving[i].slope});
  for (++i; arriving[i].from < last; ++i) out.add(arriving[i]);
  out.add({last, arriving[i - 1].at(last) + jump_after_, std::max(slope_after_, arriving[i - 1].slope)});
  return out.finish();
}

}  // namespace tourloop
