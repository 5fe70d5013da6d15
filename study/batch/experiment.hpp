#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "analysis/runs/record.hpp"
#include "sim/engines/fleet_engine.hpp"
#include "study/batch/case_scenario.hpp"
#include "tourloop/listener.hpp"
#include "tourloop/scenario.hpp"

namespace tourloop {

/// One traffic of a scenario, at one point of a sweep.
struct Case {
  CaseScenario scenario;
  std::string traffic;
  std::vector<SweepSetting> sweep = {};
  std::optional<std::int64_t> days = {};  ///< In place of the experiment's, for a traffic with `days`.
  std::optional<std::size_t> repeats =
      {};  ///< The first case that is the same but for its `sweep`, if that is earlier.
};

/// The days that a run of `days` plays under a traffic with `days` of its own: each of those once, and fewer only
/// where a number `was_asked` for or the scenario has `replications`. Empty under any other traffic.
std::optional<std::int64_t> given_days_to_play(const Scenario& scenario, const std::string& traffic, std::int64_t days,
                                               bool was_asked);

/// An engine, and what an experiment must know of it. A fleet with docks has one of its own, whatever `make` is.
struct EngineKind {
  std::string name = "direct";
  std::function<std::unique_ptr<Engine>(const World&, const Strategy&, std::string policy)> make = make_direct_engine;
  int chunk_factor = 1;  ///< Above 1 for an engine whose every call is dear: it is given that many times the days.
  /// For a fleet whose vehicles are called in the order of the clock.
  std::function<std::unique_ptr<Engine>(FleetPlay)> make_for_fleet = make_direct_fleet_engine;
};

/// What is known of a policy before it is solved.
struct PolicyOrigin {
  int revision = 1;
  bool built_in = false;
};

/// Every policy in every case, on the same days.
struct Experiment {
  /// As FleetPlanner::solve.
  using Solver = std::function<FleetStrategy(const std::shared_ptr<const Scenario>&, const VehicleRounds&,
                                             const std::string& simulated, const std::string& policy)>;

  std::vector<Case> cases;
  std::vector<std::string> policies;
  Solver solve;
  std::int64_t days = 10000;  ///< For each case; the cap where there is a `precision`.
  std::uint64_t seed = 1;
  std::string baseline = {};  ///< One of `policies`. Empty: `fixed` where it is one, else the first.
  /// Ends a case once each difference from the baseline is known to this share of the baseline's mean.
  std::optional<double> precision = {};
  Shard shard = {};
  EngineKind engine = {};
  Progress progress = {};                  ///< Where it throws Interrupted, the results are those so far.
  std::vector<PolicyOrigin> origins = {};  ///< By policy; the default for those that it doesn't reach.
  /// The traffic that a policy plans for. Empty: the simulated one.
  std::function<const Traffic&(const Scenario&, const Traffic& simulated, const std::string& policy)> belief = {};
  /// Told as each step of a case begins: solving each policy, and as the last, simulating.
  std::function<void(std::size_t case_index, std::size_t step)> on_step = {};
  double promise = default_promise;  ///< The share of days that a promised window holds.

  [[nodiscard]] std::int64_t days_of(const Case& one) const { return one.days.value_or(days); }
  [[nodiscard]] PolicyOrigin origin(std::size_t policy) const {
    return policy < origins.size() ? origins[policy] : PolicyOrigin{};
  }
};

/// The record of `experiment` before any work. Throws InputError for an experiment that makes no sense.
RunRecord new_record(const Experiment& experiment);

}  // namespace tourloop
