#pragma once

#include <string>

#include "policies/solvers/recursion/state_graph.hpp"
#include "tourloop/listener.hpp"

// A shortcut for `dp`: a first backward induction on bounds, in floats, finds the states that an optimal policy can
// enter. It assumes that costs are continuous and never fall with time.
// Invariant: the exact recursion decides on the states that are kept as it does on all.

namespace tourloop {

/// `graph` without states that the exact strategy surely never enters, from any first stop and whatever the times of
/// its day. Where no quick bounds hold, `graph` whole.
StateGraph with_useful_states(const Round& round, StateGraph graph, const std::string& task, const Progress& progress);

/// About the most bytes that it holds.
double useful_states_memory(const Round& round, int width);

}  // namespace tourloop
