#pragma once

#include <string>

#include "policies/user/watchdog.hpp"
#include "tourloop/registry.hpp"

namespace tourloop {

/// Throws the exception being handled again, as a PolicyError that begins with `place`.
[[noreturn]] void blame_policy(const std::string& place);

/// Calls a user's code. However it fails, the message begins with `place()`.
template <class Place, class Call>
auto guarded(double time_limit, const Place& place, const Call& call) {
  try {
    const WatchedCall watched(time_limit, place);
    return call();
  } catch (...) {
    blame_policy(place());
  }
}

/// The same policy, with every call into it guarded. From `solve` and `check`, InputError and LimitError pass.
PolicyEntry guarded_entry(const PolicyEntry& entry, double time_limit);

}  // namespace tourloop
