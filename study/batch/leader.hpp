#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "base/team.hpp"
#include "study/batch/simulator.hpp"

namespace tourloop {

/// Rank 0's side: it shares out the days, and takes a share itself.
class Leader {
 public:
  explicit Leader(Team& team) : team_(&team) {}

  /// Sets the others solving a case, while the leader does so too.
  void begin_case(const RunPlan& plan, std::size_t index);
  /// Like Simulator::run, over as many of `days` as the team does in about half a second. Throws any member's error.
  Stretch run(Simulator& simulator, DayRange days, Tally& tally);

 private:
  Team* team_;
  std::int64_t chunks_each_ = 1;
};

/// Rank 0's last call, however its work ended.
void dismiss(Team& team);

/// The other ranks' side: works until it is dismissed. Errors go to the leader, those of `make_experiment` too.
/// That is handed the leader's checksum of the scenario, to make sure that it has read the same.
void serve(Team& team, const std::function<Experiment(std::uint64_t scenario_checksum)>& make_experiment);

}  // namespace tourloop
