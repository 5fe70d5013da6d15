#pragma once

#include <string>

#include "tourloop/registry.hpp"

// What `tourloop policies` prints.

namespace tourloop {

std::string policies_text(const Registry& registry);
std::string policies_json(const Registry& registry);

}  // namespace tourloop
