#pragma once

#include <optional>
#include <string>
#include <vector>

#include "scenarios/document.hpp"
#include "scenarios/read/stop_names.hpp"
#include "scenarios/read/time_reader.hpp"
#include "scenarios/tree/field.hpp"
#include "tourloop/scenario.hpp"

// The readers of a scenario's sections. Each reports its faults and goes on, so what it gives counts only without any.
// `origin` is null for stops that are listed in the scenario itself.

namespace tourloop {

/// Whether this key of a stop is about its service, which the depot doesn't have.
bool is_service_key(std::string_view key);
std::vector<Stop> read_stops(const Field& root, const TimeReader& times, const StopsOrigin* origin);
/// Warns where the stops' bare numbers look like something other than they are read as. For a scenario without faults.
void warn_of_lookalikes(const Field& stops, const Scenario& scenario, const StopsOrigin* origin);

std::vector<std::vector<double>> read_travel(const Field& field, const Scenario& scenario, const Document& document,
                                             const StopsOrigin* origin);

/// What a distribution is drawn for, which sets its range and whether its mean can be left out.
enum class Quantity { factor, delay, start_delay };
std::optional<Distribution> read_distribution(const Field& field, Quantity quantity, Unit unit);
/// A number, or a percentage such as "5%".
std::optional<double> read_share(const Field& field, Range range);

std::vector<Traffic> read_traffics(const Field& field, const Scenario& scenario, const TimeReader& times,
                                   const StopNames& names);

/// What the traffics of a scenario ask of memory and time, so far.
struct TrafficLoad {
  std::size_t matched_legs = 0;
  std::size_t windows = 0;
};
/// Checks the windows that meet on each leg, and adds to `load`. Throws LimitError.
void check_legs(const Field& field, const Traffic& traffic, const Scenario& scenario, TrafficLoad& load);

}  // namespace tourloop
