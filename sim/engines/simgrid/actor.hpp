#pragma once

#include <functional>
#include <vector>

#include "sim/traffic/speed_profile.hpp"

namespace tourloop {

/// A SimGrid actor. Its calls take simulated time.
class VehicleActor {
 public:
  using OnSpeedChange = std::function<void(const SpeedProfile::Change&)>;

  virtual ~VehicleActor() = default;

  /// Covers `work` on a road whose speed follows `speed`, and returns the arrival that SimGrid worked out.
  /// `on_change`, unless empty, is told of each change that the vehicle meets on the way.
  virtual double drive(double departure, double work, const SpeedProfile& speed, const OnSpeedChange& on_change) = 0;
  virtual void stay(double duration) = 0;
};

/// A SimGrid actor among others. Times are those of SimGrid's own clock.
class FleetActor {
 public:
  virtual ~FleetActor() = default;

  [[nodiscard]] virtual double now() const = 0;
  virtual void sleep_until(double time) = 0;
  /// Waits, first come first served, for one of the docks of a place.
  virtual void take_dock(std::size_t place) = 0;
  virtual void free_dock(std::size_t place) = 0;
  /// Returns once every vehicle has called it.
  virtual void wait_for_all() = 0;
};

}  // namespace tourloop

/// Runs `script` as the vehicle of a SimGrid simulation, and throws what it throws.
/// SimGrid allows one simulation in the life of a process, so call this in a child.
/// It and the next are the entries of a module that is loaded on first use.
extern "C" [[gnu::visibility("default")]] void tourloop_simulate_vehicle(
    const std::function<void(tourloop::VehicleActor&)>& script);

/// Likewise for a fleet, with the number of docks at each place. `script` runs for each vehicle, and must not throw.
extern "C" [[gnu::visibility("default")]] void tourloop_simulate_fleet(
    int vehicles, const std::vector<int>& docks, std::size_t stack_bytes,
    const std::function<void(int, tourloop::FleetActor&)>& script);
