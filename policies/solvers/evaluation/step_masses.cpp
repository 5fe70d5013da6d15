#include "policies/solvers/evaluation/step_masses.hpp"

#include <array>
#include <cstdint>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "policies/solvers/evaluation/step_masses.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace tourloop::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

constexpr double negligible_chance = 1e-15;
constexpr std::size_t masses_at_once = 64;
using MassRow = std::array<double, masses_at_once>;

/// Some times of leaving, each with the speed that it meets first and second, and the work that each speed covers.
struct alignas(64) Departures {
  MassRow times;
  MassRow chances;
  MassRow first_speeds;
  MassRow first_works;
  MassRow changes;  ///< The time at which the first speed ends.
  MassRow second_speeds;
  MassRow second_works;

  void set(std::size_t i, PointMass mass, const SpeedProfile* speed) {
    times[i] = mass.value;
    chances[i] = mass.chance;
    if (speed == nullptr) return;
    const std::size_t count = speed->changes().size();
    const std::size_t next = speed->next_change(mass.value);
    changes[i] = next < count ? speed->changes()[next].time : never;
    first_speeds[i] = speed->speed_before(next);
    first_works[i] = (changes[i] - mass.value) * first_speeds[i];
    second_speeds[i] = speed->speed_before(std::min(next + 1, count));
    second_works[i] = next + 1 < count ? (speed->changes()[next + 1].time - changes[i]) * second_speeds[i] : never;
  }
};

/// SpeedProfile::arrival for the vector of departures from `i` on. Few legs meet a third speed.
template <class Tag>
HWY_INLINE auto arrivals_of(Tag tag, const Departures& from, std::size_t i, const SpeedProfile& speed, double work) {
  const auto at = [&](const MassRow& row) { return hn::Load(tag, &row[i]); };
  const auto whole = hn::Set(tag, work);
  const auto left = hn::Sub(whole, at(from.first_works));
  if (HWY_UNLIKELY(!hn::AllTrue(tag, hn::Le(left, at(from.second_works))))) {
    alignas(64) MassRow arrivals;  // NOLINT(*-member-init)
    for (std::size_t lane = 0; lane < hn::Lanes(tag); ++lane)
      arrivals[lane] = speed.arrival(from.times[i + lane], work);
    return hn::Load(tag, arrivals.data());
  }
  const auto is_short = hn::Le(whole, at(from.first_works));
  return hn::Add(hn::IfThenElse(is_short, at(from.times), at(from.changes)),
                 hn::Div(hn::IfThenElse(is_short, whole, left),
                         hn::IfThenElse(is_short, at(from.first_speeds), at(from.second_speeds))));
}

/// MomentBins::Layout::bin_of.
template <class Tag, class Vector>
HWY_INLINE auto bins_of(Tag tag, const MomentBins::Layout& layout, Vector values) {
  const auto all = [&](double value) { return hn::Set(tag, value); };
  const auto off = hn::Sub(values, all(layout.centre));
  const auto root = hn::Sub(hn::Sqrt(hn::Add(hn::Abs(off), all(layout.spread))), all(layout.root_of_spread));
  const auto index = hn::Mul(hn::Sub(hn::CopySign(root, off), all(layout.first)), all(layout.bins_a_unit));
  return hn::DemoteTo(hn::Rebind<std::int32_t, Tag>(), hn::Min(hn::Max(index, hn::Zero(tag)), all(layout.last_bin)));
}

// The times are the inner loop, as one after another they reach different bins, whose sums needn't wait for each other.
MassMeans step_mass_lanes(const MassStep& step, MomentBins& gathered) {
  const hn::CappedTag<double, 8> tag;
  const auto all = [&](double value) { return hn::Set(tag, value); };
  const MomentBins::Layout layout = gathered.layout();
  const auto ready = all(step.stop.ready);
  const auto due = all(step.stop.due);
  const auto grace = all(step.stop.grace());
  const auto stay = all(step.stay);
  const auto negligible = all(negligible_chance);
  const bool stay_counts = step.stop.stay_counts();
  auto road_time = hn::Zero(tag);
  auto tardiness = hn::Zero(tag);
  auto late_share = hn::Zero(tag);
  Departures from;                                            // NOLINT(*-member-init)
  alignas(64) MassRow values;                                 // NOLINT(*-member-init)
  alignas(64) MassRow chances;                                // NOLINT(*-member-init)
  alignas(64) std::array<std::int32_t, masses_at_once> bins;  // NOLINT(*-member-init)
  for (std::size_t first = 0; first < step.times.size(); first += masses_at_once) {
    const std::size_t count = std::min(step.times.size() - first, masses_at_once);
    for (std::size_t i = 0; i < hwy::RoundUpTo(count, hn::Lanes(tag)); ++i)
      from.set(i, i < count ? step.times[first + i] : PointMass{step.times.back().value, 0}, step.speed);
    for (const PointMass work : step.works) {
      std::size_t end = count;
      while (end > 0 && from.chances[end - 1] * work.chance < negligible_chance) --end;
      for (std::size_t i = 0; i < end; i += hn::Lanes(tag)) {
        const auto time = hn::Load(tag, &from.times[i]);
        const auto arrival =
            step.speed == nullptr ? hn::Add(time, all(work.value)) : arrivals_of(tag, from, i, *step.speed, work.value);
        const auto product = hn::Mul(hn::Load(tag, &from.chances[i]), all(work.chance));
        const auto chance = hn::IfThenZeroElse(hn::Lt(product, negligible), product);
        const auto begin = hn::Max(arrival, ready);
        const auto departure = hn::Add(begin, stay);
        const auto clock = stay_counts ? departure : begin;
        const auto overrun = hn::Sub(clock, due);
        const auto is_late = hn::Gt(overrun, hn::Max(hn::Mul(all(4e-15), hn::Abs(clock)), grace));
        road_time = hn::Add(road_time, hn::Mul(chance, hn::Sub(arrival, time)));
        tardiness = hn::Add(tardiness, hn::Mul(chance, hn::IfThenElseZero(is_late, overrun)));
        late_share = hn::Add(late_share, hn::IfThenElseZero(is_late, chance));
        hn::Store(departure, tag, &values[i]);
        hn::Store(chance, tag, &chances[i]);
        hn::Store(bins_of(tag, layout, departure), hn::Rebind<std::int32_t, decltype(tag)>(), &bins[i]);
      }
      for (std::size_t i = 0; i < end; ++i) gathered.add_to(bins[i], values[i], chances[i]);
    }
  }
  return {hn::GetLane(hn::SumOfLanes(tag, road_time)), hn::GetLane(hn::SumOfLanes(tag, tardiness)),
          hn::GetLane(hn::SumOfLanes(tag, late_share))};
}

}  // namespace tourloop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tourloop {

HWY_EXPORT(step_mass_lanes);

MassMeans step_masses(const MassStep& step, MomentBins& departures) {
  return HWY_DYNAMIC_DISPATCH(step_mass_lanes)(step, departures);
}

}  // namespace tourloop
#endif
