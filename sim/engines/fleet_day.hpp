#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "sim/engines/driver.hpp"

namespace tourloop {

/// One policy's strategies, by vehicle.
using FleetStrategy = std::vector<std::shared_ptr<const Strategy>>;

/// One policy in every vehicle of a fleet. What it refers to must outlive it.
struct FleetPlay {
  std::span<const World> worlds;  ///< By vehicle.
  FleetStrategy strategies;
  std::string policy;  ///< For messages.
  /// A user's vehicles can tell each other what they have met. So they are called in the order of the fleet's clock,
  /// and at one time in that of the vehicles. Otherwise a vehicle may run ahead of the others, which is quicker.
  bool in_clock_order = false;
  DayPurpose purpose = DayPurpose::counted;

  [[nodiscard]] const Scenario& scenario() const { return worlds.front().fleet(); }
};

/// The tours of one day, without queues at docks. A single round counts as one vehicle.
class FleetDay {
 public:
  explicit FleetDay(FleetPlay fleet);

  /// As the direct engine does.
  void play(std::int64_t day);
  /// The trial on which every leg takes its mean work on `roads`, which are by vehicle, and every stay its mean.
  void play_mean(std::span<const Roads> roads);

  /// By vehicle, each on its own clock.
  [[nodiscard]] const std::vector<Tour>& tours() const { return tours_; }

 private:
  /// `begin(vehicle)` begins that vehicle's tour, and returns the source of its day.
  template <class Begin>
  void drive_all(const Begin& begin);

  FleetPlay fleet_;
  std::deque<Driver> drivers_;
  std::vector<Tour> tours_;
};

}  // namespace tourloop
