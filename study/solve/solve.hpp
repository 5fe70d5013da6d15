#pragma once

#include <optional>
#include <string>

#include "study/solve/solution.hpp"
#include "tourloop/study.hpp"

namespace tourloop {

/// The flags of `tourloop solve`, as written.
struct SolveQuestion {
  std::optional<std::string> policy = {};
  std::optional<std::string> traffic = {};
  std::optional<std::string> visited = {};
  std::optional<std::string> time = {};
  std::optional<std::string> travelled = {};
  std::optional<std::string> vehicle = {};
  UserPolicies user_policies = {};
  Listener listener = {};
};

Solution answer_question(const Source& source, const SolveQuestion& question, const Registry& policies = {});

}  // namespace tourloop
