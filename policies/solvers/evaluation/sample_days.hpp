#pragma once

#include <boost/align/aligned_allocator.hpp>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "policies/solvers/evaluation/sample_slices.hpp"
#include "sim/model/tour.hpp"
#include "sim/traffic/leg_work.hpp"

// Scenarios for sample average approximation, by Latin hypercube sampling with common random numbers.
// Invariant: each quantity has the belief's mean over the sample, where slices count as their means.

namespace tourloop {

/// A value for each day. It is aligned, as a vector that straddles two cache lines takes twice as long to move.
template <class Real>
using DayRow = std::vector<Real, boost::alignment::aligned_allocator<Real, 64>>;

/// A planner's own days under the round's belief, which owe nothing to the seed of a run.
///
/// Every quantity takes each of `size` equally likely slices of its distribution once, paired up by a Sobol sequence
/// for the first few and at random for the rest. All legs into a stop share their slices: a tour drives just one of
/// them, so each tour still meets independent legs, and two orders are compared on the same random numbers.
///
/// Rows are made when first asked for, so each thread needs its own. A search takes floats, of which a vector holds
/// twice as many.
template <class Real>
class BasicSampleDays {
 public:
  struct Leg {
    double travel = 0;
    const Real* factors = nullptr;  ///< Day factor × noise, by day.
    const Real* delays = nullptr;   ///< By day; null on a leg without incidents.
    const Real* stays = nullptr;    ///< The stay at its end over its mean, by day; null where that is certain.

    [[nodiscard]] double work(std::size_t day) const {
      return leg_work(travel, factors[day], 1, delays == nullptr ? 0 : delays[day]);
    }
  };

  /// One of the days as a DaySource, for a tour in the scenario's numbers.
  struct Source {
    BasicSampleDays& days;
    std::size_t day = 0;

    [[nodiscard]] const Roads& roads() const { return *days.round_.roads; }
    [[nodiscard]] double work(const Tour& now) const {
      return days.leg(days.round_.places[now.at()], days.round_.places[now.heading()]).work(day);
    }
    [[nodiscard]] double stay_factor(const Tour& now) const {
      const Real* stays = days.stays(days.round_.places[now.at()]);
      return roads().mean_stay_factor(now.at()) * roads().stay_pace(now.at(), now.time()) *
             (stays == nullptr ? 1 : stays[day]);
    }
  };

  BasicSampleDays(std::shared_ptr<const SampleSlices> slices, std::uint64_t stream);
  /// With slices of its own.
  BasicSampleDays(const Round& round, std::optional<double> time, std::size_t size, std::uint64_t stream,
                  std::optional<double> along = {})
      : BasicSampleDays(std::make_shared<SampleSlices>(round, time, size, along), stream) {}

  [[nodiscard]] std::size_t size() const { return starts_.size(); }
  [[nodiscard]] std::span<const Real> starts() const { return starts_; }
  Leg leg(int from, int to) { return round_.is_driven(to) ? leg(round_.road(from, to), to) : no_leg(); }
  /// `road` ends at `to`.
  Leg leg(const Roads::Leg& road, int to) {
    const Into& last = into_[to];
    if (last.noise != road.noise || last.incidents != road.incidents) find_rows(road, to);
    return {road.travel, last.rows.factors, last.rows.delays, last.rows.stays};
  }
  /// The end of a tour that doesn't return.
  [[nodiscard]] Leg no_leg() const { return {0, day_factors_.data()}; }
  /// As in each leg into `place`.
  const Real* stays(int place);

 private:
  using Quantity = SampleSlices::Quantity;
  using Row = DayRow<Real>;
  /// The rows of the legs into a place.
  struct Into {
    int noise = -1;  ///< These three are of the last leg that was asked for.
    int incidents = -1;
    Leg rows;
    std::map<int, Row> factors;  ///< By noise.
    std::map<int, Row> delays;   ///< By incidents.
    Row stays;
  };

  void find_rows(const Roads::Leg& road, int to);
  /// `slices` in the order that quantity number `dimension` takes them.
  [[nodiscard]] Row permuted(const std::vector<double>& slices, std::size_t dimension) const;

  std::shared_ptr<const SampleSlices> slices_;
  const Round& round_;
  std::uint64_t stream_;
  Row starts_;
  Row day_factors_;
  Row shared_stays_;  ///< Over their mean; empty where stays share nothing.
  std::vector<Into> into_;
};

using SampleDays = BasicSampleDays<double>;

extern template class BasicSampleDays<double>;
extern template class BasicSampleDays<float>;

}  // namespace tourloop
