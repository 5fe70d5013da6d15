#include "policies/solvers/evaluation/step_days.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "policies/solvers/evaluation/step_days.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace tourloop::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Doubles = hn::CappedTag<double, 8>;
using Times = hn::Vec<Doubles>;

/// SpeedProfile::arrival in every lane: all lanes pass the same changes, each using up its work as it goes.
HWY_INLINE Times arrivals_through(const SpeedProfile& speed, std::size_t next, Times time, Times work) {
  const Doubles tag;
  for (; next < speed.changes().size(); ++next) {
    const Times end = hn::Max(hn::Set(tag, speed.changes()[next].time), time);
    const Times covered = hn::Mul(hn::Sub(end, time), hn::Set(tag, speed.speed_before(next)));
    const auto arrives = hn::Le(work, covered);
    time = hn::IfThenElse(arrives, hn::MulAdd(work, hn::Set(tag, 1 / speed.speed_before(next)), time), end);
    if (hn::AllTrue(tag, arrives)) return time;
    work = hn::IfThenZeroElse(arrives, hn::Sub(work, covered));
  }
  return hn::Add(time, work);
}

DaySums step_lanes(const DayStep& step, const double* before, double* after, std::size_t days) {
  const Doubles tag;
  const StopTerms& stop = step.stop;
  const double* factors = step.leg.factors;
  const double* delays = step.leg.delays;
  const double* stays = step.leg.stays;
  const bool at_arrival = !stop.stay_counts();
  const SpeedProfile* speed = step.speed;
  const std::size_t next_change = speed == nullptr ? 0 : speed->next_change(step.earliest);
  const Times travel = hn::Set(tag, step.leg.travel);
  const Times ready = hn::Set(tag, stop.ready);
  const Times stopover = hn::Set(tag, stop.min_stopover);
  const Times due = hn::Set(tag, stop.due_on_leaving(stop.min_stopover));
  const Times grace = hn::Set(tag, stop.grace());
  const Times zero = hn::Zero(tag);
  Times arrivals = zero;
  Times departures = zero;
  Times tardiness = zero;
  Times late_days = zero;
  Times earliest = hn::Set(tag, never);
  for (std::size_t day = 0; day < days; day += hn::Lanes(tag)) {
    Times work = hn::Mul(travel, hn::LoadU(tag, factors + day));
    if (delays != nullptr) work = hn::Add(work, hn::LoadU(tag, delays + day));
    const Times left = hn::LoadU(tag, before + day);
    const Times arrival = speed == nullptr ? hn::Add(left, work) : arrivals_through(*speed, next_change, left, work);
    const Times begin = hn::Max(arrival, ready);
    Times departure = hn::Add(begin, stopover);
    Times clock = departure;
    if (stays != nullptr) {
      departure = hn::MulAdd(stopover, hn::LoadU(tag, stays + day), begin);
      clock = at_arrival ? clock : departure;
    }
    hn::StoreU(departure, tag, after + day);
    const Times late = hn::Max(hn::Sub(clock, due), zero);
    arrivals = hn::Add(arrivals, arrival);
    departures = hn::Add(departures, departure);
    tardiness = hn::Add(tardiness, late);
    late_days = hn::Add(late_days, hn::IfThenElseZero(hn::Gt(late, grace), hn::Set(tag, 1.0)));
    earliest = hn::Min(earliest, departure);
  }
  return {hn::GetLane(hn::SumOfLanes(tag, arrivals)), hn::GetLane(hn::SumOfLanes(tag, departures)),
          hn::GetLane(hn::SumOfLanes(tag, tardiness)), hn::GetLane(hn::SumOfLanes(tag, late_days)),
          hn::GetLane(hn::MinOfLanes(tag, earliest))};
}

}  // namespace tourloop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tourloop {

HWY_EXPORT(step_lanes);

DaySums step_days(const DayStep& step, std::span<const double> before, std::span<double> after) {
  return HWY_DYNAMIC_DISPATCH(step_lanes)(step, before.data(), after.data(), before.size());
}

DaySums step_days_plainly(const DayStep& step, std::span<const double> before, std::span<double> after) {
  DaySums sums;
  for (std::size_t day = 0; day < before.size(); ++day) {
    const double work = step.leg.work(day);
    const double arrival = step.speed == nullptr ? before[day] + work : step.speed->arrival(before[day], work);
    const double stay = step.stop.min_stopover * (step.leg.stays == nullptr ? 1 : step.leg.stays[day]);
    const Service service = step.stop.serve(arrival, stay);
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
