#include "policies/solvers/exact/latest_departures.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "policies/solvers/tuning.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "policies/solvers/exact/latest_departures.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace tourloop::HWY_NAMESPACE {

/// `ways` has a row for each stop: the leg to it from each place, and its stopover. The row of no open stop is given.
void fill_latest_departures(const std::int16_t* ways, const std::int16_t* dues, int stops, std::int16_t* table) {
  namespace hn = hwy::HWY_NAMESPACE;
  constexpr std::size_t row = LatestDepartures::lanes;
  const hn::CappedTag<std::int16_t, row> tag;
  // Four sets that differ only in the first two stops are worked together.
  for (std::size_t open = 0; open < std::size_t{1} << stops; open += 4) {
    std::int16_t* const own = table + open * row;
    for (std::size_t part = 0; part < row; part += hn::Lanes(tag)) {
      auto b = hn::Set(tag, INT16_MIN);
      auto c = b;
      auto d = b;
      auto a = open == 0 ? hn::LoadU(tag, own + part) : b;
      for (std::size_t left = open; left != 0; left &= left - 1) {
        const auto bit = static_cast<std::size_t>(std::countr_zero(left));
        const std::int16_t* const onward = own - (row << bit) + bit + 1;
        const auto way = hn::LoadU(tag, ways + bit * row + part);
        a = hn::Max(a, hn::SaturatedSub(hn::Set(tag, onward[0]), way));
        b = hn::Max(b, hn::SaturatedSub(hn::Set(tag, onward[row]), way));
        c = hn::Max(c, hn::SaturatedSub(hn::Set(tag, onward[2 * row]), way));
        d = hn::Max(d, hn::SaturatedSub(hn::Set(tag, onward[3 * row]), way));
      }
      // The first two stops' lanes lie in the first part of any real vector, so they are written in time.
      const auto by = [&](std::size_t bit, std::size_t set) HWY_ATTR {
        return hn::SaturatedSub(hn::Set(tag, own[set * row + bit + 1]), hn::LoadU(tag, ways + bit * row + part));
      };
      const auto due = hn::LoadU(tag, dues + part);
      hn::StoreU(hn::Min(a, due), tag, own + part);
      hn::StoreU(hn::Min(hn::Max(b, by(0, 0)), due), tag, own + row + part);
      hn::StoreU(hn::Min(hn::Max(c, by(1, 0)), due), tag, own + 2 * row + part);
      hn::StoreU(hn::Min(hn::Max(d, hn::Max(by(0, 2), by(1, 1))), due), tag, own + 3 * row + part);
    }
  }
}

}  // namespace tourloop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tourloop {

HWY_EXPORT(fill_latest_departures);

bool LatestDepartures::suit(const Round& round) {
  static const bool has_vectors = (hwy::SupportedTargets() & HWY_TARGETS & ~HWY_SCALAR) != 0;
  return has_vectors && round.size() >= tuning.exact.least_stops_for_latest_departures && round.size() < lanes &&
         round.top_speed() == 1 && !round.rules->binds() && round.latest_end(round.time) > round.time;
}

// No tour ends after the last step, so a due date that is brought forward to it changes nothing.
LatestDepartures::LatestDepartures(const Round& round)
    : origin_(round.time),
      unit_((round.latest_end(round.time + round.leeway) - origin_) / (INT16_MAX - 1)),
      steps_(new std::int16_t[std::size_t{lanes} << round.size()]) {
  const auto steps_of = [](double steps) {
    return static_cast<std::int16_t>(std::clamp<double>(steps, INT16_MIN, INT16_MAX));
  };
  const auto due_steps = [&](const StopTerms& stop) {
    return std::min<double>(std::ceil((stop.due_on_leaving(stop.stopover) - origin_) / unit_), INT16_MAX);
  };
  std::array<std::int16_t, std::size_t{lanes} * lanes> ways{};
  std::fill_n(steps_.get(), lanes, 0);
  for (int from = 0; from <= round.size(); ++from) {
    dues_[from] = steps_of(due_steps(round.stops[from]));
    steps_[from] = steps_of(due_steps(round.stops[0]) - std::floor(round.work(from, 0) / unit_));
    for (int to = 1; to <= round.size(); ++to)
      ways[(to - 1) * lanes + from] = steps_of(std::floor((round.work(from, to) + round.stops[to].stopover) / unit_));
  }
  HWY_DYNAMIC_DISPATCH(fill_latest_departures)(ways.data(), dues_.data(), round.size(), steps_.get());
}

}  // namespace tourloop
#endif
