#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "sim/model/planned_start.hpp"
#include "tourloop/policy.hpp"
#include "tourloop/scenario.hpp"

namespace tourloop {

/// One vehicle of a fleet as a round of its own, so that every policy and engine serves it unchanged.
struct VehicleRound {
  /// Time 0 is `leave`. Stop 0 is the depot on leaving; its due date and the legs to it are those of the end.
  Scenario round;
  std::shared_ptr<const Scenario> fleet;
  int index = 0;
  std::vector<int> stops;  ///< The fleet's number of each stop of `round`: the depot's, then ascending.
  int end = 0;             ///< The fleet's number of the stop where the return ends.
  double leave = 0;

  /// The fleet's number of the stop that a leg to `stop` reaches.
  [[nodiscard]] int reached(int stop) const { return stop == 0 ? end : stops[stop]; }
  /// The number in `round` of one of the vehicle's stops; -1 for any other.
  [[nodiscard]] int own_number(int fleet_stop) const;
  /// `round` for a reader: on the fleet's clock, with the end as stop 0, and with no traffics.
  [[nodiscard]] Scenario shown() const;
};

using VehicleRounds = std::vector<std::shared_ptr<const VehicleRound>>;

/// `fleet` must be valid.
std::shared_ptr<const VehicleRound> round_of(const std::shared_ptr<const Scenario>& fleet, int vehicle);
VehicleRounds rounds_of(const std::shared_ptr<const Scenario>& fleet);

/// Throws InputError, with the names that exist, for one that doesn't.
int vehicle_index(const Scenario& fleet, std::string_view name);

/// These move times from a vehicle's clock to the fleet's.
void delay(std::vector<Visit>& visits, double leave);
void delay(DecisionTable& table, double leave);

}  // namespace tourloop
