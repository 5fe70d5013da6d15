#include "policies/solvers/evaluation/step_days.hpp"

#include <cmath>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "policies/solvers/evaluation/step_days.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace tourloop::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// SpeedProfile::arrival for four vectors of days: all pass the same changes, each using up its work as it goes. What
/// work is then left goes at a speed of 1.
template <class Tag, class Vector>
HWY_INLINE void drive_through(Tag tag, const SpeedProfile& speed, std::size_t next, Vector& time_0, Vector& work_0,
                              Vector& time_1, Vector& work_1, Vector& time_2, Vector& work_2, Vector& time_3,
                              Vector& work_3) {
  using Real = hn::TFromD<Tag>;
  for (; next < speed.changes().size(); ++next) {
    const double changes_at = speed.changes()[next].time;
    const auto pace = hn::Set(tag, static_cast<Real>(1 / speed.speed_before(next)));
    // Mostly all arrive well before the change, which is far quicker to tell than which do.
    const auto end_0 = hn::MulAdd(work_0, pace, time_0);
    const auto end_1 = hn::MulAdd(work_1, pace, time_1);
    const auto end_2 = hn::MulAdd(work_2, pace, time_2);
    const auto end_3 = hn::MulAdd(work_3, pace, time_3);
    const auto well_before = hn::Set(tag, static_cast<Real>(changes_at - 1e-5 * std::abs(changes_at)));
    if (hn::AllTrue(tag, hn::Lt(hn::Max(hn::Max(end_0, end_1), hn::Max(end_2, end_3)), well_before))) {
      time_0 = end_0;
      time_1 = end_1;
      time_2 = end_2;
      time_3 = end_3;
      work_0 = work_1 = work_2 = work_3 = hn::Zero(tag);
      return;
    }
    const auto change = hn::Set(tag, static_cast<Real>(changes_at));
    const auto rate = hn::Set(tag, static_cast<Real>(speed.speed_before(next)));
    const auto drive = [&](Vector& time, Vector& work) {
      const auto end = hn::Max(change, time);
      const auto covered = hn::Mul(hn::Sub(end, time), rate);
      const auto arrives = hn::Le(work, covered);
      time = hn::IfThenElse(arrives, hn::MulAdd(work, pace, time), end);
      work = hn::IfThenZeroElse(arrives, hn::Sub(work, covered));
      return arrives;
    };
    if (hn::AllTrue(tag, hn::And(hn::And(drive(time_0, work_0), drive(time_1, work_1)),
                                 hn::And(drive(time_2, work_2), drive(time_3, work_3)))))
      return;
  }
}

/// No day leaves before the change that precedes `next_change`.
template <bool FindsEarliest, class Real>
HWY_INLINE void step_lanes(const PackedStep<Real>& step, std::size_t next_change, const Real* before, Real* after,
                           std::size_t days, DaySums& sums) {
  const hn::CappedTag<Real, 64 / sizeof(Real)> tag;
  const std::size_t lanes = hn::Lanes(tag);
  const Real* factors = step.factors;
  const Real* delays = step.delays;
  const Real* stays = step.stays;
  const SpeedProfile* speed = step.speed;
  const bool stay_counts = step.stay_counts;
  const auto travel = hn::Set(tag, step.travel);
  const auto ready = hn::Set(tag, step.ready);
  const auto stopover = hn::Set(tag, step.stopover);
  const auto due = hn::Set(tag, step.due);
  const auto grace = hn::Set(tag, step.grace);
  const auto zero = hn::Zero(tag);
  auto arrivals = zero;
  auto departures = zero;
  auto tardiness = zero;
  auto earliest = hn::Set(tag, static_cast<Real>(never));
  std::size_t late_days = 0;
  const auto work_of = [&](std::size_t day) {
    const auto work = hn::Mul(travel, hn::LoadU(tag, factors + day));
    return delays == nullptr ? work : hn::Add(work, hn::LoadU(tag, delays + day));
  };
  const auto serve = [&](std::size_t day, auto arrival) {
    const auto begin = hn::Max(arrival, ready);
    auto departure = hn::Add(begin, stopover);
    auto clock = departure;
    if (HWY_UNLIKELY(stays != nullptr)) {
      departure = hn::MulAdd(stopover, hn::LoadU(tag, stays + day), begin);
      clock = stay_counts ? departure : clock;
    }
    hn::StoreU(departure, tag, after + day);
    const auto late = hn::Max(hn::Sub(clock, due), zero);
    arrivals = hn::Add(arrivals, arrival);
    departures = hn::Add(departures, departure);
    tardiness = hn::Add(tardiness, late);
    late_days += hn::CountTrue(tag, hn::Gt(late, grace));
    if constexpr (FindsEarliest) earliest = hn::Min(earliest, departure);
  };
  for (std::size_t day = 0; day < days; day += 4 * lanes) {
    auto time_0 = hn::LoadU(tag, before + day);
    auto time_1 = hn::LoadU(tag, before + day + lanes);
    auto time_2 = hn::LoadU(tag, before + day + 2 * lanes);
    auto time_3 = hn::LoadU(tag, before + day + 3 * lanes);
    auto work_0 = work_of(day);
    auto work_1 = work_of(day + lanes);
    auto work_2 = work_of(day + 2 * lanes);
    auto work_3 = work_of(day + 3 * lanes);
    if (FindsEarliest && speed != nullptr)
      drive_through(tag, *speed, next_change, time_0, work_0, time_1, work_1, time_2, work_2, time_3, work_3);
    serve(day, hn::Add(time_0, work_0));
    serve(day + lanes, hn::Add(time_1, work_1));
    serve(day + 2 * lanes, hn::Add(time_2, work_2));
    serve(day + 3 * lanes, hn::Add(time_3, work_3));
  }
  sums.arrival = hn::GetLane(hn::SumOfLanes(tag, arrivals));
  sums.departure = hn::GetLane(hn::SumOfLanes(tag, departures));
  sums.tardiness = hn::GetLane(hn::SumOfLanes(tag, tardiness));
  sums.late_days = static_cast<int>(late_days);
  sums.earliest = FindsEarliest ? hn::GetLane(hn::MinOfLanes(tag, earliest)) : never;
}

DaySums step_doubles(const DayStep& step, const double* before, double* after, std::size_t days) {
  DaySums sums;
  step_lanes<true>(PackedStep<double>(step.leg, step.speed, step.stop, step.stop.min_stopover),
                   step.speed == nullptr ? 0 : step.speed->next_change(step.earliest), before, after, days, sums);
  return sums;
}

void step_floats(std::span<const PackedStep<float>* const> steps, const float* before, float* after, std::size_t days,
                 DaySums* sums) {
  for (const PackedStep<float>* step : steps) {
    step_lanes<false>(*step, 0, before, after, days, *sums++);
    before = std::exchange(after, after + days);
  }
}

void step_floats_at_speeds(std::span<const PackedStep<float>* const> steps, double earliest, const float* before,
                           float* after, std::size_t days, DaySums* sums) {
  // Most legs share their changes, and the clock only goes on, so the next change is seldom searched for.
  std::span<const SpeedProfile::Change> changes;
  std::size_t next = 0;
  for (const PackedStep<float>* step : steps) {
    if (step->speed != nullptr && step->speed->changes().data() != changes.data()) {
      changes = step->speed->changes();
      next = step->speed->next_change(earliest);
    }
    while (next < changes.size() && changes[next].time <= earliest) ++next;
    step_lanes<true>(*step, next, before, after, days, *sums);
    earliest = sums++->earliest;
    before = std::exchange(after, after + days);
  }
}

}  // namespace tourloop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tourloop {

HWY_EXPORT(step_doubles);
HWY_EXPORT(step_floats);
HWY_EXPORT(step_floats_at_speeds);

DaySums step_days(const DayStep& step, std::span<const double> before, std::span<double> after) {
  return HWY_DYNAMIC_DISPATCH(step_doubles)(step, before.data(), after.data(), before.size());
}

void step_days(std::span<const PackedStep<float>* const> steps, std::optional<double> earliest,
               std::span<const float> before, float* after, DaySums* sums) {
  if (!earliest) return HWY_DYNAMIC_DISPATCH(step_floats)(steps, before.data(), after, before.size(), sums);
  HWY_DYNAMIC_DISPATCH(step_floats_at_speeds)(steps, *earliest, before.data(), after, before.size(), sums);
}

DaySums step_days_plainly(const DayStep& step, std::span<const double> before, std::span<double> after,
                          const std::function<double(double)>& pace) {
  DaySums sums;
  for (std::size_t day = 0; day < before.size(); ++day) {
    const double work = step.leg.work(day);
    const double arrival = step.speed == nullptr ? before[day] + work : step.speed->arrival(before[day], work);
    const double stay = step.stop.min_stopover * (step.leg.stays == nullptr ? 1 : step.leg.stays[day]);
    const Service service = step.stop.serve(arrival, pace ? stay * pace(arrival) : stay);
    after[day] = service.completion;
    sums.arrival += arrival;
    sums.departure += service.completion;
    sums.tardiness += service.tardiness;
    sums.late_days += service.tardiness > 0 ? 1 : 0;
    sums.earliest = std::min(sums.earliest, service.completion);
  }
  return sums;
}

}  // namespace tourloop
#endif
