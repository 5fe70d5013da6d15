#pragma once

#include <memory>
#include <string>

#include "sim/engine.hpp"

namespace tourloop {

/// The engine in which SimGrid works out each arrival. `policy_name` is for messages.
/// Each `run` forks a child, which makes its own policy: that costs some milliseconds, so ask for hundreds of days.
std::unique_ptr<Engine> make_simgrid_engine(const World& world, const Strategy& strategy, std::string policy_name);

}  // namespace tourloop
