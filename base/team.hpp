#pragma once

#include <string>
#include <vector>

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

}  // namespace tourloop
