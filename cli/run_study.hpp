#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "analysis/record.hpp"
#include "cli/command.hpp"
#include "policies/planner.hpp"

namespace tourloop::cli {

/// The experiment that the flags of `run` ask for, and what it needs to stay alive.
class Study {
 public:
  /// Loads the scenario and checks every policy under every traffic. Throws InputError or LimitError.
  Study(const Arguments& arguments, const Progress& progress);

  [[nodiscard]] const Experiment& experiment() const { return experiment_; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

  /// Of all that the scenarios of the cases say, but for the policies, days and seed.
  [[nodiscard]] std::uint64_t scenario_checksum() const;
  /// Fills in what a result folder keeps so that the run can be repeated.
  void describe_repeat(RunPlan& plan) const;

 private:
  void load_cases();
  void choose_days();
  void choose_policies();
  void check_policies() const;
  /// `scenario` without the traffics that the run doesn't use.
  [[nodiscard]] Scenario trimmed(Scenario scenario) const;
  /// Whether the sweep gives the same scenarios from `yaml`. A resolved file has lost keys such as `travel.speed_kmh`.
  [[nodiscard]] bool sweeps_alike(const std::string& yaml) const;

  Arguments arguments_;
  Registry registry_;
  Planner planner_;
  Experiment experiment_;
  std::vector<std::string> traffics_;
  std::vector<std::string> warnings_;
};

}  // namespace tourloop::cli
