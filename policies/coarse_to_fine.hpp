#pragma once

#include "policies/solvers/recursion/state_graph.hpp"
#include "tourloop/registry.hpp"

// A day factor multiplies the work of every state, and few states are ever worth being in. So prunes go first: quick
// solves of the whole graph, each for one factor on a coarse grid. `sdp` then solves only the nodes that they use.

namespace tourloop {

/// Whether `sdp` takes prunes on a graph of this width. It doesn't where a `window` is asked for.
bool prunes_coarse_to_fine(const PolicyRequest& request, int width);

/// About the most bytes that a scout holds, which is more than the solve that follows.
double coarse_solve_memory(const PolicyRequest& request, int width);

/// `graph` with the nodes that prunes use at any time, and those of a narrow corridor round its order.
StateGraph pruned_coarse_to_fine(const PolicyRequest& request, const StateGraph& graph);

}  // namespace tourloop
