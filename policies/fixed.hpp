#pragma once

#include "policies/solvers/planning/plan.hpp"
#include "tourloop/registry.hpp"

namespace tourloop {

/// The plan of `fixed` for the request's belief and start, made once however many policies build on it.
Plan fixed_plan(const PolicyRequest& request, bool always_search = false, double effort = 1);

}  // namespace tourloop
