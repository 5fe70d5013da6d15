#pragma once

#include <stdexcept>

#include "tourloop/policy.hpp"

namespace tourloop {

/// One call of a policy that lives in another language's runtime.
struct HostCall {
  /// `open` makes a copy of the policy and answers with its number. After `close`, that number may be given out again.
  enum class Kind { open, begin_day, next_stop, stopover, end_day, close };

  Kind kind = Kind::open;
  int copy = 0;
  Situation now = {};  ///< At the beginning and the end of a day, only its `day`.
  double cost = 0;     ///< For `end_day`.
};

/// How a hosted policy failed, as the end of a sentence about it: "raised KeyError: 7".
class HostFault : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The copies of such a policy, for one round and traffic.
class PolicyHost {
 public:
  /// The calls that it has no use for are spared.
  struct Traits {
    bool hears_begin_day = true;
    bool hears_end_day = true;
    bool picks_stopovers = true;  ///< Else it stays for the full ones.
    double planned_start = start_as_planned;
    Frozen frozen = Frozen::nothing;
  };

  virtual ~PolicyHost() = default;

  [[nodiscard]] virtual Traits traits() const = 0;
  /// Called from any thread, but one call at a time, and only in the process that made the host. Throws HostFault.
  virtual double answer(const HostCall& call) = 0;
};

}  // namespace tourloop
