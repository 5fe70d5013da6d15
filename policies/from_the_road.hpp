#pragma once

#include <string>
#include <vector>

#include "tourloop/registry.hpp"

namespace tourloop {

/// A request whose belief has learnt from the legs before its start.
class LearntRequest {
 public:
  /// Those legs began when the policy meant to leave, and had its stopovers between them. Where that matters, `solve`
  /// is asked for its strategy from the depot. Without it, they are taken to begin at 0, with full stopovers.
  explicit LearntRequest(const PolicyRequest& asked, const decltype(PolicyEntry::solve)& solve = {});
  LearntRequest(const LearntRequest&) = delete;
  LearntRequest& operator=(const LearntRequest&) = delete;

  [[nodiscard]] const PolicyRequest& request() const { return request_; }
  /// A sentence on what was learnt, or none.
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }

 private:
  Traffic belief_;
  PolicyRequest request_;
  std::vector<std::string> notes_;
};

}  // namespace tourloop
