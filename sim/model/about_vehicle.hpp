#pragma once

#include <string>

#include "sim/model/vehicle_round.hpp"
#include "tourloop/error.hpp"

namespace tourloop {

/// Runs `work`, and says in any fault which vehicle it is about. `vehicle` is null outside a fleet.
template <class Work>
auto about_vehicle(const VehicleRound* vehicle, const Work& work) {
  if (vehicle == nullptr) return work();
  const auto named = [&](const Error& error) { return "vehicle \"" + vehicle->round.name + "\": " + error.what(); };
  try {
    return work();
  } catch (const InputError& error) {
    throw InputError(named(error));
  } catch (const LimitError& error) {
    throw LimitError(named(error));
  } catch (const PolicyError& error) {
    throw PolicyError(named(error));
  }
}

}  // namespace tourloop
