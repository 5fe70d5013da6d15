#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <tuple>
#include <vector>

#include "policies/solvers/evaluation/sample_days.hpp"
#include "policies/solvers/queues/docked_fleet.hpp"

// Sample days for several vehicles at once, by Latin hypercube sampling with common random numbers.
// Invariant: the vehicles share each day's factor, and all else is independent between them.

namespace tourloop {

/// As in SampleDays, each quantity takes every slice of its distribution once, and all legs into a stop share theirs.
/// Slices are paired at random: a queue depends on the differences between vehicles, which would be distorted if each
/// took the same Sobol points. Rows are made when first asked for, so each thread needs its own.
class FleetSample {
 public:
  using Row = std::vector<double>;

  struct Leg : SampleDays::Leg {
    const SpeedProfile* speed = nullptr;  ///< Null without windows.

    [[nodiscard]] const SampleDays::Leg& rows() const { return *this; }
  };

  /// `size` is a multiple of 64. `fleet` must outlive it.
  FleetSample(const DockedFleet& fleet, std::size_t size, std::uint64_t stream);

  [[nodiscard]] std::size_t size() const { return ones_.size(); }
  /// 1 where all days are the same, and the sample only as large as a row must be.
  [[nodiscard]] std::size_t distinct_days() const { return is_random_ ? size() : 1; }
  [[nodiscard]] const Row& start_delays(std::size_t vehicle) const { return start_delays_[vehicle]; }
  [[nodiscard]] Leg no_leg() const { return {{0, ones_.data()}}; }
  const Leg& leg(std::size_t vehicle, int from, int to) {
    Leg& known = legs_[vehicle][fleet_.rounds[vehicle].round.leg(from, to)];
    return known.factors != nullptr ? known : known = make_leg(vehicle, from, to);
  }

 private:
  enum class Quantity { start_delay, noise, incident, stay, vehicle_day, shared_stays };
  struct Slices {
    Quantity quantity;
    Incidents distribution;  ///< With a probability of 1 for all but incidents.
    Row means;
  };

  Leg make_leg(std::size_t vehicle, int from, int to);
  /// `kind` tells the distributions of one quantity in a vehicle apart.
  const Row& row_of(Quantity quantity, const Incidents& distribution, std::size_t vehicle, int kind, int stop);
  const Row& slices_of(Quantity quantity, const Incidents& distribution);

  const DockedFleet& fleet_;
  std::uint64_t key_;
  bool is_random_;
  Row ones_;
  std::vector<Row> day_factors_;   ///< By vehicle, as are the next two.
  std::vector<Row> shared_stays_;  ///< Over their mean.
  std::vector<Row> start_delays_;
  std::deque<Slices> slices_;
  std::map<std::tuple<Quantity, std::size_t, int, int>, Row> rows_;
  std::vector<std::vector<Leg>> legs_;
};

}  // namespace tourloop
