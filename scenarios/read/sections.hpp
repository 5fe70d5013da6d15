#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "scenarios/tree/field.hpp"
#include "tourloop/scenario.hpp"

// The readers of a scenario's sections. Each reports its faults and goes on, so what it gives counts only without any.

namespace tourloop {

/// Finds stops by name.
class StopNames {
 public:
  explicit StopNames(const std::vector<Stop>& stops);

  [[nodiscard]] const std::vector<std::string>& all() const { return names_; }
  /// For a name in a data file: failing an exact match, the only one that is just spelt another way.
  [[nodiscard]] std::optional<int> match(std::string_view name) const;
  /// For a name in the scenario; reports one that is not a stop's.
  [[nodiscard]] std::optional<int> read(const Field& field) const;

 private:
  std::vector<std::string> names_;
  std::map<std::string, int, std::less<>> exact_;
  std::map<std::string, std::optional<int>, std::less<>> folded_;
};

/// Whether the value is written as a clock time.
bool is_clock(const Field& field);
/// A clock time in seconds after midnight; reports a scenario without `start`.
std::optional<double> read_clock(const Field& field, const Scenario& scenario);
/// A number, or a clock time placed on its day.
std::optional<double> read_time(const Field& field, const Scenario& scenario);
std::optional<Unit> read_unit(const Field& field);

/// Whether this key of a stop is about its service, which the depot doesn't have.
bool is_service_key(std::string_view key);
/// Where the scenario's `stops` names a file, puts that file's rows in its place. May throw InputError.
void inline_stops_file(Node& root, const std::string& folder, Report& report);
std::vector<Stop> read_stops(const Field& root, const Scenario& scenario);

std::vector<std::vector<double>> read_travel(const Field& field, const Scenario& scenario, const std::string& folder);

/// What a distribution is drawn for, which sets its range and whether its mean can be left out.
enum class Quantity { factor, delay, start_delay };
std::optional<Distribution> read_distribution(const Field& field, Quantity quantity);

std::vector<Traffic> read_traffics(const Field& field, const Scenario& scenario, const StopNames& names);

/// What the traffics of a scenario ask of memory and time, so far.
struct TrafficLoad {
  std::size_t matched_legs = 0;
  std::size_t windows = 0;
};
/// Checks the windows that meet on each leg, and adds to `load`. Throws LimitError.
void check_legs(const Field& field, const Traffic& traffic, const Scenario& scenario, TrafficLoad& load);

}  // namespace tourloop
