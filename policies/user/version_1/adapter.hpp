#pragma once

#include <cstddef>

#include "tourloop/plugin.hpp"

namespace tourloop::version_1 {

/// What such a plug-in reports as its `entry_size`, if it has our standard library.
std::size_t entry_size();

/// Adds the policies of a plug-in of version 1 to `registry`. They are handed copies in the old layouts, which lack
/// all that was added since.
void add_policies(const Plugin& plugin, tourloop::Registry& registry);

}  // namespace tourloop::version_1
