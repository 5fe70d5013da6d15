#pragma once

#include <deque>
#include <functional>
#include <string>

#include "policies/solvers/planning/plan.hpp"
#include "tourloop/listener.hpp"
#include "tourloop/registry.hpp"

namespace tourloop {

/// All that a built-in solver's answer depends on.
struct SolverInputs {
  /// Leaves out of `scenario` what only says how to run it: its traffics, policies, days and seed.
  SolverInputs(std::string what, const Scenario& scenario, Traffic believed, Start from);

  std::string solver;
  Scenario round;
  Traffic belief;
  Start start;

  bool operator==(const SolverInputs&) const = default;
};

/// What the built-in policies of one Planner share: where to report progress, and the plans that several build on.
class Workshop {
 public:
  explicit Workshop(Progress progress) : progress_(std::move(progress)) {}

  /// These two also serve a request that came with no workshop.
  static Progress progress_of(const PolicyRequest& request);
  /// The result of `make`, which is called only if no plan with these inputs was made lately.
  static Plan shared_plan(const PolicyRequest& request, SolverInputs inputs, const std::function<Plan()>& make);

 private:
  Progress progress_;
  std::deque<std::pair<SolverInputs, Plan>> plans_;
};

}  // namespace tourloop
