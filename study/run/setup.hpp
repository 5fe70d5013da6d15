#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "policies/fleet_planner.hpp"
#include "study/batch/experiment.hpp"
#include "study/run/run_progress.hpp"
#include "tourloop/study.hpp"

namespace tourloop {

/// The experiment that a run's options ask for, with every default decided, and what it needs to stay alive.
class RunSetup {
 public:
  enum class Purpose : std::uint8_t { run, stress };

  /// Loads the scenario and checks every policy under every traffic. Throws InputError or LimitError.
  RunSetup(const Source& source, RunOptions options, const Registry& registry, Purpose purpose = Purpose::run);

  [[nodiscard]] const RunOptions& options() const { return options_; }
  [[nodiscard]] const Experiment& experiment() const { return experiment_; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

  /// Of all that the scenarios of the cases say, but for the policies, days and seed.
  [[nodiscard]] std::uint64_t scenario_checksum() const;
  /// Fills in what a result folder keeps so that the run can be repeated. `more_flags` end its command.
  void describe_repeat(RunPlan& plan, const std::vector<std::string>& more_flags = {}) const;

 private:
  /// Builds each point once, and lets go of it unless all fit in little memory.
  void add_points(const Source& source, const std::vector<std::string>& user_policies);
  [[nodiscard]] CaseScenario::Shared with_user_traffics(Scenario scenario) const;
  /// These two go by the first point.
  void choose_days(const Scenario& scenario);
  void choose_policies(const Scenario& scenario, std::size_t points, const std::vector<std::string>& user_policies);
  [[nodiscard]] std::optional<std::int64_t> given_days(const Scenario& scenario, const std::string& traffic) const;
  /// The faults of the policies under one traffic.
  [[nodiscard]] std::vector<std::string> policy_faults(const CaseScenario::Shared& scenario,
                                                       const std::string& traffic) const;
  /// `scenario` without the traffics that the run doesn't use, and without those of users' code.
  [[nodiscard]] Scenario trimmed(Scenario scenario) const;
  /// The command that repeats the run from `scenario`, saved as scenario.yaml.
  [[nodiscard]] std::vector<std::string> repeat_command(const Scenario& scenario) const;
  /// Whether the sweep gives the same scenarios from `yaml`. A resolved file has lost keys such as `travel.speed_kmh`.
  [[nodiscard]] bool sweeps_alike(const Source& written) const;

  Purpose purpose_;
  RunOptions options_;
  Registry registry_;
  Experiment experiment_;
  RunProgress progress_;
  FleetPlanner planner_;
  std::vector<std::string> traffics_;
  std::vector<std::string> warnings_;
};

}  // namespace tourloop
