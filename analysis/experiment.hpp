#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "sim/engine.hpp"
#include "sim/progress.hpp"
#include "tourloop/results.hpp"
#include "tourloop/scenario.hpp"

namespace tourloop {

/// The most days of one case.
inline constexpr std::int64_t most_days = 1'000'000'000'000;

/// One traffic of a scenario, at one point of a sweep.
struct Case {
  std::shared_ptr<const Scenario> scenario;
  std::string traffic;
  std::vector<SweepSetting> sweep = {};
};

/// An engine, and what an experiment must know of it.
struct EngineKind {
  std::string name = "direct";
  std::function<std::unique_ptr<Engine>(const World&, const Strategy&, std::string policy)> make = make_direct_engine;
  int chunk_factor = 1;  ///< Above 1 for an engine whose every call is dear: it is given that many times the days.
};

/// Part `index`, from 1, of `count` parts of the days.
struct Shard {
  int index = 1;
  int count = 1;
  bool operator==(const Shard&) const = default;
};

/// Every policy in every case, on the same days.
struct Experiment {
  using Solver = std::function<std::shared_ptr<const Strategy>(const std::shared_ptr<const Scenario>&,
                                                               const Traffic& simulated, const std::string& policy)>;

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
  Progress progress = {};  ///< Where it throws Interrupted, the results are those so far.
};

/// The cases of a scenario: its traffics in order, or `nominal` where it has none.
std::vector<Case> cases_of(const std::shared_ptr<const Scenario>& scenario);

/// Solves and simulates on all threads. The results have the same bits whatever their number.
/// Throws InputError for an experiment that makes no sense, and what solving and the engine throw.
Results run_experiment(const Experiment& experiment);

}  // namespace tourloop
