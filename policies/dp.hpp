#pragma once

#include <string>
#include <vector>

#include "policies/solvers/recursion/policy_table.hpp"
#include "tourloop/registry.hpp"

namespace tourloop {

/// The exact recursion over `graph` on the mean work of the request's belief. Adds to `notes` what it leaves out.
PolicyTable exact_table(const PolicyRequest& request, StateGraph graph, const std::string& task,
                        std::vector<std::string>& notes);

/// About the most bytes that `exact_table` holds.
double exact_table_memory(const PolicyRequest& request, int width);

}  // namespace tourloop
