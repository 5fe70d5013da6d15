#pragma once

#include <functional>

#include "sim/speed_profile.hpp"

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

}  // namespace tourloop

/// Runs `script` as the vehicle of a SimGrid simulation, and throws what it throws.
/// SimGrid allows one simulation in the life of a process, so call this in a child.
/// It is the one entry of a module that is loaded on first use.
extern "C" [[gnu::visibility("default")]] void tourloop_simulate_vehicle(
    const std::function<void(tourloop::VehicleActor&)>& script);
