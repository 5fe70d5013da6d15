#pragma once

#include <string>

#include "policies/solvers/recursion/state_graph.hpp"
#include "tourloop/listener.hpp"

namespace tourloop {

/// `graph` without nodes that the exact strategy surely never enters, from any first stop and whatever the times of its
/// day. Where no quick bounds hold, `graph` whole.
StateGraph with_useful_nodes(const Round& round, StateGraph graph, const std::string& task, const Progress& progress);

/// About the most bytes that it holds.
double useful_nodes_memory(const Round& round, int width);

}  // namespace tourloop
