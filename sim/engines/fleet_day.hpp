#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <queue>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "sim/engines/driver.hpp"
#include "sim/model/docks.hpp"

namespace tourloop {

class KnownQueues;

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
  KnownQueues* known_queues = nullptr;  ///< Where given, it may spare the docked engine work. It changes no result.

  [[nodiscard]] const Scenario& scenario() const { return worlds.front().fleet(); }
};

/// The tours of one day on a plain list of events. A single round counts as one vehicle. Its queues at docks are those
/// of the SimGrid engine, so that planners and timetables can foresee them without a child process.
class FleetDay {
 public:
  explicit FleetDay(FleetPlay fleet);

  /// As the engines do. A `factor` replaces the day factor that is drawn.
  void play(std::int64_t day, std::optional<double> factor = {});
  /// The trial on which every leg takes its mean work on `roads`, which are by vehicle, and every stay its mean. With
  /// docks, so does each queue: `queues` has their means, by the fleet's stop numbers.
  void play_mean(std::span<const Roads> roads, std::span<const double> queues);

  /// By vehicle, each on its own clock.
  [[nodiscard]] const std::vector<Tour>& tours() const { return tours_; }
  /// The day that was last played.
  [[nodiscard]] const DrawnDay& drawn(std::size_t vehicle) const { return drawn_[vehicle]; }
  /// By stop: the time that the vehicle queued there.
  [[nodiscard]] const std::vector<double>& queues(std::size_t vehicle) const { return dockings_[vehicle].queues; }

 private:
  /// A time on the fleet's clock, and a vehicle.
  using Turn = std::pair<double, std::size_t>;
  /// One vehicle's dealings with docks.
  struct Docking {
    enum class Stage : std::uint8_t { away, in_line, at_dock };
    std::vector<int> docks;  ///< By stop.
    std::vector<double> queues;
    Stage stage = Stage::away;
  };
  /// The docks of one place.
  struct Bay {
    std::vector<double> free_from;
    /// Those who have yet to pick their stopover. Only the first has a dock, as it decides when that is free again.
    std::deque<std::size_t> line = {};
  };

  /// `begin(vehicle)` begins that vehicle's tour, and returns the source of its day.
  template <class Begin>
  void drive_all(const Begin& begin, std::span<const double> mean_queues = {});
  [[nodiscard]] bool must_join(std::size_t vehicle) const;
  [[nodiscard]] Turn turn_of(std::size_t vehicle) const;
  /// Whether the vehicle's policy may be called now. Where it is due at a dock, it joins the queue in its turn.
  bool takes_turn(std::size_t vehicle, std::span<const double> mean_queues);
  void dock(std::size_t vehicle, double queue);
  void dock_first_of(const Bay& bay);
  void leave_dock(std::size_t vehicle, bool frees_it);

  FleetPlay fleet_;
  std::deque<Driver> drivers_;
  std::vector<Tour> tours_;
  std::vector<DrawnDay> drawn_;
  DockTicks ticks_;
  std::vector<Docking> dockings_;
  std::vector<Bay> bays_;
  std::priority_queue<Turn, std::vector<Turn>, std::greater<>> waiting_;
};

}  // namespace tourloop
