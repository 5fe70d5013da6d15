#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "analysis/record.hpp"
#include "analysis/simulator.hpp"

namespace tourloop {

/// Processes that share one run, such as MPI's ranks. Every member makes each call, in the same order.
class Team {
 public:
  virtual ~Team() = default;

  /// 0 for the leader.
  [[nodiscard]] virtual int rank() const = 0;
  [[nodiscard]] virtual int size() const = 0;
  /// Gives every member the leader's `bytes`.
  virtual std::string broadcast(const std::string& bytes) = 0;
  /// Gives the leader every member's `bytes`, by rank, and the others nothing.
  virtual std::vector<std::string> gather(const std::string& bytes) = 0;
};

/// Rank 0's side: it deals out the days, takes a share itself, and lets the others go when it is destroyed.
class Leader {
 public:
  explicit Leader(Team& team) : team_(&team) {}
  Leader(const Leader&) = delete;
  Leader& operator=(const Leader&) = delete;
  ~Leader();

  /// Sets the others solving a case, while the leader does so too.
  void begin_case(const RunPlan& plan, std::size_t index);
  /// Like Simulator::run, over as many of `days` as the team does in about half a second. Throws any member's error.
  Stretch run(Simulator& simulator, DayRange days, Tally& tally);

 private:
  Team* team_;
  std::int64_t chunks_each_ = 1;
};

/// The other ranks' side: works until the leader is done. Errors go to the leader, those of `make_experiment` too.
/// That is handed the leader's checksum of the scenario, to make sure that it has read the same.
void serve(Team& team, const std::function<Experiment(std::uint64_t scenario_checksum)>& make_experiment);

}  // namespace tourloop
