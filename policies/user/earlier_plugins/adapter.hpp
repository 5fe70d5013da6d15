#pragma once

#include <cstddef>

#include "tourloop/plugin.hpp"

namespace tourloop::earlier_plugins {

/// What a plug-in of `version` reports as its `entry_size`, if it has our standard library.
std::size_t entry_size(int version);

/// Adds the policies of a plug-in of any version up to ours. Those of an earlier one are handed copies in its layouts,
/// which lack all that was added since.
void add_policies(const Plugin& plugin, Registry& registry);

}  // namespace tourloop::earlier_plugins
