#pragma once

#include <cstdint>
#include <functional>
#include <memory>

#include "tourloop/scenario.hpp"

namespace tourloop {

/// The scenario of a case, and what a run must know of it before it comes to that case. A sweep of large scenarios
/// holds only the one that is in use. Copies share what they hold, and are for one thread at a time.
class CaseScenario {
 public:
  using Shared = std::shared_ptr<const Scenario>;

  /// Holds `scenario`.
  CaseScenario(Shared scenario);  // NOLINT(*-explicit-*)
  /// Lets go of it, and calls `load` whenever it is needed and no one else holds it. The points of a sweep share
  /// `latest`, which holds the one that was loaded last.
  CaseScenario(const Shared& scenario, std::function<Shared()> load, std::shared_ptr<Shared> latest);

  /// Throws InputError where it is loaded again, and a file of it has changed.
  [[nodiscard]] Shared get() const { return get_(); }
  [[nodiscard]] bool has_docks() const { return has_docks_; }
  [[nodiscard]] bool has_duration_cost() const { return has_duration_cost_; }
  /// At most, of one policy.
  [[nodiscard]] std::int64_t visits_a_day() const { return visits_a_day_; }

 private:
  bool has_docks_;
  bool has_duration_cost_;
  std::int64_t visits_a_day_;
  std::function<Shared()> get_;
};

/// About what `scenario` takes in memory.
double bytes_held_by(const Scenario& scenario);

}  // namespace tourloop
