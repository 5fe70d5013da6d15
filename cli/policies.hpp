#pragma once

#include <string>

#include "tourloop/registry.hpp"

namespace tourloop::cli {

std::string policies_json(const Registry& registry);

}  // namespace tourloop::cli
