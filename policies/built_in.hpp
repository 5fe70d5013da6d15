#pragma once

#include <vector>

#include "tourloop/registry.hpp"

namespace tourloop {

// Each is defined in the source file of its name.
PolicyEntry dp_entry();
PolicyEntry sdp_entry();
PolicyEntry fixed_entry();
PolicyEntry robust_entry();
PolicyEntry reopt_entry();
PolicyEntry edd_entry();
PolicyEntry nearest_entry();
PolicyEntry atcs_entry();
PolicyEntry hindsight_entry();

/// In the order in which they are listed to users.
const std::vector<PolicyEntry>& built_in_policies();

/// Whether `entry`, one of the registry's own, came with it. The rest are users' code, which is trusted with less.
bool is_built_in(const Registry& registry, const PolicyEntry& entry);

}  // namespace tourloop
