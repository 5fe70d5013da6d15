#pragma once

#include <functional>
#include <memory>

#include "base/team.hpp"
#include "tourloop/study.hpp"

// `run` in its parts, for fronts that need more than the installed function.

namespace tourloop {

class RunSetup;

/// A run whose input has been read and checked, and whose warnings have been told.
class ReadyRun {
 public:
  ReadyRun(const Source& source, const RunOptions& options, const Registry& registry = {});

  /// With a `team`, this process is its rank 0, and the others share the days.
  [[nodiscard]] Study carry_out(Team* team = nullptr) const;

  /// The other ranks' side: works until `dismiss_team`. `prepare` must make the run that rank 0 has; what it throws
  /// goes there.
  static void follow(Team& team, const std::function<ReadyRun()>& prepare);

 private:
  std::shared_ptr<const RunSetup> setup_;
};

/// Rank 0's last call, whether or not a run came about.
void dismiss_team(Team& team);

}  // namespace tourloop
