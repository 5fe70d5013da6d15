#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "policies/solver_context.hpp"
#include "sim/model/vehicle_round.hpp"
#include "tourloop/listener.hpp"
#include "tourloop/registry.hpp"

namespace tourloop {

/// Where a strategy will be asked for decisions.
enum class Asked {
  anywhere,
  on_its_way,  ///< Only where its own decisions lead, at any times. That can be far quicker to solve for.
};

/// Turns policies as written (`name` or `name:key=value,key=value`) into strategies, and solves each once wherever
/// its inputs are the same. No policy is given a traffic's `days`, and a user's can `simulate`. For one thread at a
/// time; solving itself uses all. The registry must outlive it.
class Planner {
 public:
  /// It keeps strategies for later in this `share` of the memory that planners may fill.
  explicit Planner(const Registry& registry, Progress progress = {}, Asked asked = Asked::anywhere, double share = 1);
  Planner(const Planner&) = delete;
  Planner& operator=(const Planner&) = delete;
  ~Planner();

  /// `simulated` is the traffic that the strategy will meet. The strategy keeps `scenario` alive.
  std::shared_ptr<const Strategy> solve(const std::shared_ptr<const Scenario>& scenario, const Traffic& simulated,
                                        const std::string& policy, const Start& start = {});

  /// The same for one vehicle of a fleet, under the traffic of this name.
  std::shared_ptr<const Strategy> solve(const std::shared_ptr<const VehicleRound>& vehicle,
                                        const std::string& simulated, const std::string& policy,
                                        const Start& start = {});

  /// Throws, without solving, the InputError or LimitError that `solve` would.
  /// Else a sentence on what solving will need, or "" where that is next to nothing.
  [[nodiscard]] std::string check(const Scenario& scenario, const Traffic& simulated, const std::string& policy,
                                  const Start& start = {}) const;

  struct Needs {
    std::string sentence;
    double bytes = 0;
  };
  [[nodiscard]] Needs check(const VehicleRound& vehicle, const std::string& simulated, const std::string& policy) const;

  /// The traffic that `policy` plans for when it will meet `simulated`.
  [[nodiscard]] const Traffic& belief(const Scenario& scenario, const Traffic& simulated,
                                      const std::string& policy) const;

  /// What its built-in policies share, and how they are to solve.
  [[nodiscard]] SolverContext& context() { return *context_; }

  /// What the last policy that learnt from the legs before its start came to believe.
  [[nodiscard]] const std::optional<Traffic>& learnt() const;

  /// How many strategies were solved, not counting those that were used again.
  [[nodiscard]] int solved() const { return solved_; }

 private:
  struct Kept;

  std::shared_ptr<const Strategy> solve_for(const VehicleRound* vehicle,
                                            const std::shared_ptr<const Scenario>& scenario, const Traffic& simulated,
                                            const std::string& policy, const Start& start);
  std::string check_in(SolverContext* context, const Scenario& scenario, const Traffic& simulated,
                       const std::string& policy, const Start& start) const;
  /// Drops the strategies used longest ago while those kept take too much memory. Superseded ones get little.
  void make_room();

  const Registry* registry_;
  std::unique_ptr<SolverContext> context_;
  std::vector<Kept> kept_;  ///< The one used last comes first.
  Asked asked_;
  double share_;
  int solved_ = 0;
};

}  // namespace tourloop
