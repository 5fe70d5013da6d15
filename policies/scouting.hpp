#pragma once

#include "policies/solvers/recursion/state_graph.hpp"
#include "tourloop/registry.hpp"

// A day factor multiplies the work of every state, and few states are ever worth being in. So scouts go first: quick
// solves of the whole graph, each for one factor on a coarse grid. `sdp` then solves only the nodes that they use.

namespace tourloop {

/// Whether `sdp` takes scouts on a graph of this width. It doesn't where a `window` is asked for.
bool sends_scouts(const PolicyRequest& request, int width);

/// About the most bytes that a scout holds, which is more than the solve that follows.
double scout_memory(const PolicyRequest& request, int width);

/// `graph` with the nodes that scouts use at any time, and those of a narrow corridor round its order.
StateGraph scouted(const PolicyRequest& request, const StateGraph& graph);

}  // namespace tourloop
